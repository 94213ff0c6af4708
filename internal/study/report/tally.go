package report

import (
	"math"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/output"
)

// The layers that lexical diversity is measured on.
const (
	writtenLayer = iota
	respeltLayer
	lemmaLayer
	layers
)

// diversityScale turns an MTLD into the integer that is summed.
const diversityScale = 100

// allTypes is the key under which the edits of every type are counted together.
const allTypes = ""

// measures is what one essay adds to its groups.
type measures struct {
	words  int64
	errors map[string]int64
	// diversity is nil for a short essay.
	diversity *[layers]int64
}

func measure(d *output.Document) measures {
	m := measures{errors: map[string]int64{}}
	for i := range d.Edits {
		if d.Edits[i].Applied {
			m.errors[d.Edits[i].Type]++
			m.errors[allTypes]++
		}
	}
	var words [layers][]string
	for i := range d.Tokens {
		if t := &d.Tokens[i]; isWord(t) {
			m.words++
			for layer, word := range [layers]string{t.Form, t.Norm, t.Lemma} {
				if word = strings.TrimSpace(word); word != "" {
					words[layer] = append(words[layer], letters.Fold(word))
				}
			}
		}
	}
	if m.words >= minDiversityWords {
		m.diversity = &[layers]int64{}
		for layer := range words {
			m.diversity[layer] = int64(math.Round(mtld(words[layer]) * diversityScale))
		}
	}
	return m
}

// tally sums the essays of one group.
type tally struct {
	essays, longEssays int64
	words              moments
	errors             map[string]moments
	diversity          [layers]moments
}

func newTally() *tally { return &tally{errors: map[string]moments{}} }

func (t *tally) add(m measures) {
	t.essays++
	t.words.add(m.words, m.words)
	for name, count := range m.errors {
		sums := t.errors[name]
		sums.add(count, m.words)
		t.errors[name] = sums
	}
	if m.diversity != nil {
		t.longEssays++
		for layer, value := range m.diversity {
			t.diversity[layer].add(value, 0)
		}
	}
}

func (t *tally) subtract(other *tally) {
	t.essays, t.longEssays = t.essays-other.essays, t.longEssays-other.longEssays
	t.words.subtract(other.words)
	for name, taken := range other.errors {
		sums := t.errors[name]
		sums.subtract(taken)
		t.errors[name] = sums
	}
	for layer := range t.diversity {
		t.diversity[layer].subtract(other.diversity[layer])
	}
}

// group is the figures of the essays that share a metadata value, or of the whole run.
type group struct {
	Name   string `json:"name"`
	Essays int64  `json:"essays"`
	Words  int64  `json:"words"`
	// Rates follows the order of the page's types.
	Rates []rate `json:"rates"`
	// Diversity is the mean MTLD of the LongEssays, on each layer.
	LongEssays int64            `json:"longEssays"`
	Diversity  [layers]estimate `json:"diversity"`
}

func (t *tally) group(name string, types []errorType) group {
	g := group{Name: name, Essays: t.essays, Words: t.words.sum, LongEssays: t.longEssays}
	for _, kind := range types {
		g.Rates = append(g.Rates, ratePer1000(t.errors[kind.Code], t.words, t.essays))
	}
	for layer, sums := range t.diversity {
		g.Diversity[layer] = meanOf(sums, t.longEssays, diversityScale)
	}
	return g
}
