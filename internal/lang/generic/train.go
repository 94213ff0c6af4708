package generic

import (
	"cmp"
	"fmt"
	"math/bits"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/boundary"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/morph/fullform"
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
	// Where nouns have capitals, the tagger sees one in this many without, as learners write them.
	smallNounPeriod = 25
)

// Material is what a model learns from, besides the plain files of its recipe.
type Material struct {
	Recipe
	Family    string
	Knowledge Knowledge
	// Sentences and HeldOut are those of the recipe's treebanks.
	Sentences, HeldOut []conllu.Sentence
	// Corrected is learners' text. Without it the speller learns from made-up slips.
	// Train adds that of the recipe's corrected files, once it has the rules for tokens.
	Corrected []corrected.Essay
	// Own lists the family's own components, which it has trained already.
	Own []string

	retag map[string][]string
	// corpora names each corpus of Corrected.
	corpora []string
	// OwnCorpora were read by the family. They come after the recipe's, whose first sets the standard of correction.
	OwnCorpora []Corpus
}

// Train trains a model of the treebank family.
func Train(job recipe.Job) error {
	var keys struct {
		Recipe
		LexiconKeys
	}
	if err := job.Decode(&keys); err != nil {
		return err
	}
	if err := cmp.Or(keys.Check(job, keys.Forms...), keys.check(job)); err != nil {
		return err
	}
	material := Material{Recipe: keys.Recipe, Family: Family, Own: []string{fullform.Component}}
	if err := material.ReadTreebanks(job); err != nil {
		return err
	}
	if err := material.trainForms(job, &keys.LexiconKeys); err != nil {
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
	names = slices.Concat(names, grammarComponents, encoderSteps)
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
	t := &trainer{Model: &Model{Knowledge: m.Knowledge, workers: new(sync.Pool)}, material: m, job: job}
	for i := range m.Sentences {
		t.sentences = append(t.sentences, prepare(&m.Sentences[i]))
		t.words += len(m.Sentences[i].Words)
	}
	job.Logf("treebank: %d sentences and %d words to learn from, %d sentences held out",
		len(t.sentences), t.words, len(m.HeldOut))
	if splitFused(t.sentences, m.Fused); t.forms != nil {
		if err := t.harmonize(); err != nil {
			return err
		}
	}
	rules := learnRules(t.sentences)
	if err := m.readCorrected(job, &rules); err != nil {
		return err
	}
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
			save := (*modelfile.Writer).Save
			if t.forms != nil {
				save = savePacked
			}
			if err := save(w, job.Out, c.name); err != nil {
				return err
			}
		}
		if err := t.read(os.DirFS(job.Out), c); err != nil {
			return err
		}
	}
	if err := t.trainGrammar(); err != nil {
		return err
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

// bitsFor sizes a table of weights to the words that it learns from.
func bitsFor(words int) int { return min(bits.Len(uint(words))+4, 21) }

// epochsFor gives a small treebank more passes.
func epochsFor(words int) int { return min(max(2_000_000/words, 5), 10) }

func (t *trainer) taggerFolds() (folds []disambig.Fold) {
	nouns := 0
	for _, f := range t.folds() {
		fold := disambig.Fold{Analyser: t.analyser(f.observed)}
		for _, s := range f.sentences {
			examples := t.examples(s)
			for i, w := range s.words {
				if t.capitalNouns() && w.UPOS == "NOUN" {
					if nouns++; nouns%smallNounPeriod == 0 {
						examples[i].Form = letters.Uncapitalize(w.Form)
					}
				}
			}
			fold.Sentences = append(fold.Sentences, examples)
		}
		folds = append(folds, fold)
	}
	return folds
}

func (t *trainer) trainTagger(w *modelfile.Writer) error {
	settings := tagger.Settings{Bits: bitsFor(t.words), Epochs: epochsFor(t.words), Log: t.job.Logf}
	trained, err := disambig.Train(t.taggerFolds(), t.counts, settings)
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
