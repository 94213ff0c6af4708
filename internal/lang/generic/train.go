package generic

import (
	"fmt"
	"math/bits"
	"os"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/boundary"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

const (
	// Each fold of the treebank is described with what the other folds showed, so that
	// training meets unseen words as often as use does.
	foldCount = 8
	// The treebank is dealt out in this many runs of neighbouring sentences, which share their names and topics.
	runs = 120
	// With no held_out file, one run in this many is kept for measuring.
	heldOutPeriod = 15
	tuningFolds   = 3
	minSentences  = 20
)

// Material is what a model learns from, besides the plain files of its recipe.
type Material struct {
	Recipe
	Family    string
	Knowledge Knowledge
	// Sentences and HeldOut are those of the recipe's treebanks.
	Sentences, HeldOut []conllu.Sentence
	// Corrected is learners' text. Without it the speller learns from made-up slips.
	Corrected []respell.Corrected
	// Own lists the family's own components, which it has trained already.
	Own []string
}

// Train trains a model of the treebank family.
func Train(job recipe.Job) error {
	material := Material{Family: Family}
	if err := job.Decode(&material.Recipe); err != nil {
		return err
	}
	if err := material.Check(job); err != nil {
		return err
	}
	if err := material.ReadTreebanks(job); err != nil {
		return err
	}
	return material.Train(job)
}

// ReadTreebanks sets Sentences and HeldOut.
func (m *Material) ReadTreebanks(job recipe.Job) (err error) {
	names := slices.Clone(m.Own)
	for _, c := range components {
		names = append(names, c.name)
	}
	for _, name := range job.Only {
		if !slices.Contains(names, name) {
			return fmt.Errorf("this model has no component %q; give some of: %s", name, strings.Join(names, ", "))
		}
	}
	if m.Sentences, err = readTreebanks(job, m.Treebank); err != nil {
		return err
	}
	if len(m.Sentences) < minSentences {
		return fmt.Errorf("%s: the treebank has %d sentences; training needs %d, and a useful model a thousand",
			job.File, len(m.Sentences), minSentences)
	}
	if m.HeldOut, err = readTreebanks(job, m.Recipe.HeldOut); err != nil || len(m.HeldOut) > 0 {
		return err
	}
	all := m.Sentences
	m.Sentences = nil
	for i, s := range all {
		if i*min(runs, len(all))/len(all)%heldOutPeriod == heldOutPeriod/2 {
			m.HeldOut = append(m.HeldOut, s)
		} else {
			m.Sentences = append(m.Sentences, s)
		}
	}
	return nil
}

type trainer struct {
	*Model
	material  *Material
	job       recipe.Job
	sentences []sentence
	words     int
	madeFolds []fold
}

type fold struct {
	sentences []sentence
	observed  *morph.Observed
}

// Train writes the components that the job asks for, and reports the model's accuracy on HeldOut.
func (m *Material) Train(job recipe.Job) error {
	t := &trainer{Model: &Model{Knowledge: m.Knowledge}, material: m, job: job}
	for i := range m.Sentences {
		t.sentences = append(t.sentences, prepare(&m.Sentences[i]))
		t.words += len(m.Sentences[i].Words)
	}
	job.Logf("treebank: %d sentences and %d words to learn from, %d sentences held out",
		len(t.sentences), t.words, len(m.HeldOut))
	for step, c := range components {
		if c.isForTrees() && !t.Parses {
			continue
		}
		if job.Wants(c.name) {
			job.Logf("%s: training (step %d of %d)", c.name, step+1, len(components))
			w := modelfile.NewWriter(version)
			if err := c.train(t, w); err != nil {
				return err
			}
			if err := w.Save(job.Out, c.name); err != nil {
				return err
			}
		}
		if err := t.read(os.DirFS(job.Out), c); err != nil {
			return err
		}
	}
	if err := modelfile.WriteInfo(job.Out, m.Language, m.Family); err != nil {
		return err
	}
	return m.report(job)
}

// isTuning tells whether sentence i is kept out of the language models, for the speller to learn from.
// Where the treebank is the only text, the language models need most of it.
func (t *trainer) isTuning(i int) bool {
	return t.foldOf(i) == 0 || len(t.material.Text) > 0 && t.foldOf(i) < tuningFolds
}

// foldOf deals sentence i to its fold.
func (t *trainer) foldOf(i int) int {
	return i * min(runs, len(t.sentences)) / len(t.sentences) % foldCount
}

func (t *trainer) folds() []fold {
	if t.madeFolds != nil {
		return t.madeFolds
	}
	t.madeFolds = make([]fold, foldCount)
	for n := range t.madeFolds {
		f := &t.madeFolds[n]
		var others []morph.Example
		for i, s := range t.sentences {
			if t.foldOf(i) == n {
				f.sentences = append(f.sentences, s)
			} else {
				others = append(others, t.examples(s)...)
			}
		}
		f.observed = morph.Observe(others, t.tags)
	}
	return t.madeFolds
}

func (t *trainer) examples(s sentence) []morph.Example {
	examples := make([]morph.Example, len(s.words))
	for i, w := range s.words {
		examples[i] = morph.Example{Form: w.Form, Lemma: w.Lemma, Tag: t.tags.Add(tagOf(w))}
	}
	return examples
}

// bits sizes a table of weights to the treebank.
func (t *trainer) bits() int { return min(bits.Len(uint(t.words))+4, 21) }

// epochs gives a small treebank more passes.
func (t *trainer) epochs() int { return min(max(2_000_000/t.words, 5), 10) }

func (t *trainer) trainTagger(w *modelfile.Writer) error {
	var folds []disambig.Fold
	for _, f := range t.folds() {
		fold := disambig.Fold{Analyser: t.analyser(f.observed)}
		for _, s := range f.sentences {
			fold.Sentences = append(fold.Sentences, t.examples(s))
		}
		folds = append(folds, fold)
	}
	trained, err := disambig.Train(folds, t.counts, tagger.Settings{Bits: t.bits(), Epochs: t.epochs(), Log: t.job.Logf})
	if err == nil {
		trained.Put(w)
	}
	return err
}

func (t *trainer) trainSentences(w *modelfile.Writer) error {
	material := boundary.Material{Documents: boundary.Documents(t.material.Sentences, 0)}
	for _, name := range t.material.Text {
		material.TextFiles = append(material.TextFiles, t.job.Path(name))
	}
	trained, err := boundary.Train(&t.Rules, material)
	if err == nil {
		trained.Put(w)
	}
	return err
}
