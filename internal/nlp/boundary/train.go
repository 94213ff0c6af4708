package boundary

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/ml/linear"
)

const (
	tableBits = 19
	epochs    = 4
	rate      = 0.06
	dropout   = 0.2
	// Each treebank document is read as it stands, and as so many careless typists would write it.
	typists = 2
)

// example is a gap that is in doubt.
type example struct {
	features []uint32
	domain   uint32
	prior    float32
	ends     bool
}

// Material is what a model learns from.
type Material struct {
	// Documents show where sentences end.
	Documents []Document
	// TextFiles hold edited text, which shows the habits of words. Without any, the documents do.
	TextFiles []string
	// Abbreviations lists those of a dictionary, without their stops, for the ones that edited text avoids.
	Abbreviations []string
}

// Train learns where sentences end.
func Train(rules *tokenize.Rules, material Material) (*Model, error) {
	words, documents := survey{}, material.Documents
	for _, word := range material.Abbreviations {
		words.of(word).listed = true
	}
	for _, path := range material.TextFiles {
		if err := edited.Passages(path, edited.Train, 1, words.addPassage); err != nil {
			return nil, err
		}
	}
	if len(material.TextFiles) == 0 {
		for _, d := range documents {
			for _, s := range d.Sentences {
				words.addParagraph(s.Text)
			}
		}
	}
	m := &Model{rules: rules, habits: words.habits(documents)}
	m.fit(documents)
	return m, nil
}

func (m *Model) fit(documents []Document) {
	m.templates = linear.MustCompile(templates, atomNames)
	source := rand.NewPCG(1, 2)
	random, r := rand.New(source), &reader{model: m}
	initials := initialsOf(documents)
	var examples []example
	for i := range documents {
		d := &documents[i]
		examples = r.appendExamples(examples, d, faithful)
		for n := 0; n < typists && !d.Essay; n++ {
			examples = r.appendExamples(examples, d, drawTypist(random, initials))
		}
	}
	learner := linear.NewAdaGrad(tableBits, rate)
	var features []uint32
	var score [1]float32
	for range epochs {
		for _, i := range random.Perm(len(examples)) {
			e := &examples[i]
			features = linear.Drop(append(features[:0], e.features...), dropout, source)
			if e.domain != 0 { // features of the domain's own take up what is peculiar to it
				for _, feature := range features {
					features = append(features, linear.Mix(feature, e.domain))
				}
			}
			learner.Score(features, oneClass, score[:])
			score[0] = float32(1/(1+math.Exp(-float64(score[0]+e.prior)))) - float32(bit(e.ends))
			learner.Step(features, oneClass, score[:])
		}
	}
	m.table = learner.Table(1 - dropout)
}

func (r *reader) appendExamples(examples []example, d *Document, t typist) []example {
	text, starts := t.write(d)
	r.read(text)
	r.walk(func(next int, features []uint32) bool {
		after := &r.tokens[next]
		ends := starts[after.Start]
		if !d.Essay || !ends && !after.byRule && !r.tokens[next-1].shape.isDotted() {
			e := example{features: slices.Clone(features), domain: d.Domain, prior: after.prior(), ends: ends}
			examples = append(examples, e)
		}
		return ends
	}, func(int, int) {})
	return examples
}
