package grammar

import (
	"fmt"
	"os"
	"slices"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
)

const (
	// The reader reads the native text at most so many times.
	maxTextPasses = 4
	// Native sentences of these lengths, in tokens, are read.
	minSentence, maxSentence = 3, 60
	maxLearnerNgrams         = 150_000
	// The ranker sees edited text so many times, since it has far less of that than of learners'.
	cleanWeight = 3
)

var tuning = edittagger.Tuning{Passes: 2, Rate: 0.001, Whole: true}

// Trainer writes the components: first the reader, and then the grammar with its detector and estimates.
type Trainer struct {
	Job      recipe.Job
	Analyser Analyser
	// Native is the edited text that may be learned from, and Clean some that no component has read, dealt into folds.
	Native        [][]string
	Essays, Clean []corrected.Essay
	// Fold gives Normalize and Parse by a model that has not learned from one fold of the essays.
	Fold func(without int) correct.Fold
	// Correctors says who corrected the essays, in words for a report.
	Correctors string
}

func (t *Trainer) material(v *vocabulary) (m edittagger.Material, tokens int) {
	for _, sentence := range t.Native {
		if len(sentence) < minSentence || len(sentence) > maxSentence {
			continue
		}
		words := make([]edittagger.Word, len(sentence))
		for i, word := range sentence {
			words[i] = v.NewWord(word)
		}
		m.Native, tokens = append(m.Native, words), tokens+len(words)
	}
	m.Essays = t.Essays
	return m, tokens
}

// TrainReader counts the tables, and lets the network read at most so many tokens of native text with artificial errors.
func (t *Trainer) TrainReader(most int) error {
	tables := countTables(t.Analyser, t.Native, t.Essays)
	tables.Agreeing = findAgreement(tables, t.Essays, t.Fold(0))
	t.Job.Logf("reader: %d inflections have labels; agreement of determiners, adjectives before and after, and subjects: %v",
		len(tables.Forms), tables.Agreeing)
	v, w := newVocabulary(tables), modelfile.NewWriter(readerVersion)
	material, tokens := t.material(v)
	edittagger.Train(t.Job, v, material, min(most, maxTextPasses*tokens)).Put(w)
	tables.put(w)
	return w.Save(t.Job.Out, edittagger.Component)
}

// TrainGrammar tunes the reader and fits the rankers.
func (t *Trainer) TrainGrammar() error {
	r, err := loadReader(os.DirFS(t.Job.Out), t.Analyser)
	if err != nil {
		return fmt.Errorf("train %s first: %w", edittagger.Component, err)
	}
	heldOut, prepare := t.heldOut(func(e *corrected.Essay) bool { return e.Fold == corrected.HeldOutFold }), t.foldMaker(r)
	heldOut.Model = correct.Train(t.Job, t.Essays, t.Clean, cleanWeight, func(without int) correct.Fold {
		fold := prepare(without)
		if without == corrected.HeldOutFold {
			heldOut.Fold = fold
		}
		return fold
	})
	w := heldOut.Model.Writer()
	heldOut.Model.Learner.Put(w, "learner")
	if err := w.Save(t.Job.Out, correct.Component); err != nil {
		return err
	}
	return heldOut.TrainDetector()
}

// foldMaker returns what builds the components that have not learned from a fold.
func (t *Trainer) foldMaker(r reader) func(without int) correct.Fold {
	v := newVocabulary(r.tables)
	material, _ := t.material(v)
	return func(without int) correct.Fold {
		fold := t.Fold(max(without, 0))
		material.Essays = corrected.Outside(t.Essays, without)
		tuned := edittagger.Tagger{Model: r.network, Lexicon: v}.Tune(material, tuning)
		fold.Parts = r.parts(tuned, v.learnerModel(material.Essays))
		return fold
	}
}

// heldOut chooses some of the held-out fold's essays and clean text. Its Model and its Fold are left to the caller.
func (t *Trainer) heldOut(chosen func(e *corrected.Essay) bool) *correct.HeldOut {
	return &correct.HeldOut{
		Job: t.Job, Correctors: t.Correctors, OwnTypes: true, Seen: corrected.Outside(t.Essays, corrected.HeldOutFold),
		Essays: slices.DeleteFunc(slices.Concat(t.Essays, t.Clean), func(e corrected.Essay) bool { return !chosen(&e) }),
	}
}

// learnerModel counts the corrected side of some essays. Trigrams are too short to give away anyone's sentences.
func (v *vocabulary) learnerModel(essays []corrected.Essay) *ngram.Model {
	text := []int32{ngram.Boundary}
	for _, e := range essays {
		for i := range e.Sentences {
			for _, word := range e.Sentences[i].Corrected() {
				text = append(text, v.entry(v.NewWord(word).Token).Item)
			}
			text = append(text, ngram.Boundary)
		}
	}
	return ngram.Train(text, nil, ngram.Params{Vocabulary: v.analyser.Ngrams().Len(), Order: 3, MaxNgrams: maxLearnerNgrams})
}
