package choice

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/ml/classify"
)

// Recipe is the [choices] section of an English recipe. A zero field takes its default.
type Recipe struct {
	// Thinning sets how much native text is read: of a source with weight w, one passage in Thinning/w.
	Thinning float64 `toml:"thinning"`
	// Inflation, if set, trains on artificial errors with the written word as a feature: it is the share
	// of right uses that stay right. Otherwise the perceptrons see only the context, and learners' error
	// rates are added to their scores, which docs/learners.md shows to work better.
	Inflation float64 `toml:"inflation"`
}

const defaultThinning = 24

// Reader tags and parses plain tokens, for training and measuring.
type Reader struct {
	*Sentence
	analyser *syntax.Analyser
	tagged   []essay.Word
	sites    []Site
}

// NewReader needs a syntax model that was loaded with its parser.
func NewReader(words *lexicon.Lexicon, model *syntax.Model) *Reader {
	return &Reader{Sentence: NewSentence(words, model.Clusters()), analyser: model.Analyser()}
}

// Read moves on to a sentence and returns its sites, which are valid until the next call.
func (r *Reader) Read(tokens []string) []Site {
	r.tagged = r.tagged[:0]
	for _, token := range tokens {
		r.tagged = append(r.tagged, essay.Word{Norm: token})
	}
	r.analyser.Tag(r.tagged)
	r.analyser.Parse(r.tagged)
	r.Reset(r.tagged)
	r.sites = r.Sites(r.sites[:0])
	return r.sites
}

// Right returns the class that a corrected sentence's edits give to one of its sites.
func (r *Reader) Right(site Site, gold *corrected.Sentence) int {
	if first, second, isPair := site.Task.Parts(); isPair {
		a, _ := r.Site(first, site.At)
		b, _ := r.Site(second, site.Partner)
		return Pair(r.Right(a, gold), r.Right(b, gold))
	}
	end := site.At + 1
	if site.Task.Shape().Optional && site.Written == None {
		end = site.At
	}
	for _, edit := range gold.Edits {
		if edit.Start > site.At || edit.End < end || edit.Type == essay.TypeUnknown {
			continue
		}
		for _, step := range gold.Steps(edit) {
			if step.Start == site.At && step.End == end {
				if class := r.Class(site, strings.ToLower(strings.Join(step.To, " "))); class >= 0 {
					return class
				}
			}
		}
	}
	return site.Written
}

// Confusions holds each task's error statistics.
type Confusions [Tasks]*classify.Confusion

// CountConfusions finds what learners write for each class.
func CountConfusions(r *Reader, essays []corrected.Essay) *Confusions {
	var c Confusions
	for task := range Tasks {
		c[task] = classify.NewConfusion(task.Shape().Classes)
	}
	// A few hundred thousand words settle the rates.
	const enough = 1500
	for chunk := range slices.Chunk(essays, 1+len(essays)/enough) {
		e := chunk[0]
		for i := range e.Sentences {
			for _, site := range r.Read(e.Sentences[i].Tokens) {
				c[site.Task].Add(r.Right(site, &e.Sentences[i]), site.Written)
			}
		}
	}
	return &c
}

// Sample returns shuffled sentences of one part of the native text, each as tokens with spaces between.
func Sample(job recipe.Job, sources []edited.Source, part edited.Part, thinning float64) ([]string, error) {
	const minTokens, maxTokens = 4, 60
	var sentences []string
	for _, source := range sources {
		step := max(1, int(math.Round(thinning/cmp.Or(source.Weight, 1))))
		err := edited.Sentences(job.Path(source.File), part, step, orthography.Rules, func(words []string) {
			// Headings and lists, which leave out articles, have no closing mark.
			if n := len(words); n >= minTokens && n <= maxTokens && strings.ContainsAny(words[n-1], `.?!"`) {
				sentences = append(sentences, strings.Join(words, " "))
			}
		})
		if err != nil {
			return nil, err
		}
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(sentences), func(i, j int) {
		sentences[i], sentences[j] = sentences[j], sentences[i]
	})
	return sentences, nil
}

// NewTrainer starts a perceptron of the task's size.
func (t Task) NewTrainer() *classify.Trainer { return classify.NewTrainer(t.Shape(), tasks[t].bits) }

// Train learns the perceptrons from native text, and adapts them to the errors of the essays.
// The essays give only the rate of each confusion, so a ranker may learn from the scores of these same essays.
func Train(job recipe.Job, r Recipe, reader *Reader, text []edited.Source, essays []corrected.Essay) (*Model, error) {
	sentences, err := Sample(job, text, edited.Train, cmp.Or(r.Thinning, defaultThinning))
	if err != nil {
		return nil, err
	}
	confusions := CountConfusions(reader, essays)
	m, random := new(Model), rand.New(rand.NewPCG(3, 4))
	var trainers [Tasks]*classify.Trainer
	for task := range Tasks {
		m.templates[task], trainers[task] = task.Rich(), task.NewTrainer()
	}
	for i, sentence := range sentences {
		if i%200000 == 0 {
			job.Logf("choices: sentence %d of %d", i, len(sentences))
		}
		for _, site := range reader.Read(strings.Fields(sentence)) {
			features := reader.Features(site, m.templates[site.Task])
			if r.Inflation > 0 {
				features = WithWritten(features, site.Task, confusions[site.Task].Corrupt(site.Written, r.Inflation, random))
			}
			trainers[site.Task].Learn(features, site.Written)
		}
	}
	for task, trainer := range trainers {
		m.perceptrons[task] = trainer.Perceptron()
		if r.Inflation <= 0 {
			m.errors[task] = confusions[task].LogErrors()
		}
	}
	return m, nil
}
