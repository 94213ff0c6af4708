package grammar

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
	"github.com/emend-nlp/emend/internal/nlp/encoder/trainset"
)

const (
	// The encoder's edits can put in so many of the commonest words. Rarer ones are reached by inflecting.
	replacementWords = 6000
	// At most so many native sentences get artificial errors. They are as short as learners' own, and come in runs.
	spoiltSentences, maxSpoiltSentence, spoiltRun = 20_000, 25, 5
	artificialCorpus                              = "artificial"
)

// WriteTrainset writes what the encoder's adapter learns from. corpora names each corpus of the essays.
func (t *Trainer) WriteTrainset(code string, corpora []string) error {
	r, err := loadReader(os.DirFS(t.Job.Out), t.Analyser)
	if err != nil {
		return fmt.Errorf("train %s first: %w", edittagger.Component, err)
	}
	l := newLanguage(r.tables)
	var documents []trainset.Document
	add := func(e *corrected.Essay, corpus string, heldOut bool) {
		written, document := e.AsWritten(), trainset.Document{Corpus: encoder.CorpusOf(code, corpus), HeldOut: heldOut}
		t.Fold(e.Fold).Normalize(written)
		for i := range written.Sentences {
			units := l.Units(written.Text, &written.Sentences[i])
			document.Sentences = append(document.Sentences, trainset.FromCorrected(&e.Sentences[i], units, l))
		}
		documents = append(documents, document)
	}
	for _, e := range t.Essays {
		add(&e, corpora[e.Corpus], e.HeldOut)
	}
	seen := slices.DeleteFunc(slices.Clone(t.Essays), func(e corrected.Essay) bool { return e.HeldOut })
	spoilt := edittagger.Spoil(l, l.Word, seen, sampleToSpoil(t.Native))
	for _, e := range corrected.Runs(spoilt) {
		add(&e, artificialCorpus, false)
	}
	t.Job.Logf("trainset: %d essays to learn from, %d held out, and %d sentences with artificial errors",
		len(seen), len(t.Essays)-len(seen), len(spoilt))
	return trainset.Write(filepath.Join(t.Job.Out, encoder.TrainsetFolder), documents, l.replacements())
}

// sampleToSpoil draws evenly on all the text.
func sampleToSpoil(native [][]string) (sample [][]string) {
	short := slices.DeleteFunc(slices.Clone(native), func(s []string) bool {
		return len(s) < minSentence || len(s) > maxSpoiltSentence
	})
	period := 1 + len(short)/spoiltSentences
	for i, sentence := range short {
		if i/spoiltRun%period == 0 {
			sample = append(sample, sentence)
		}
	}
	return sample
}

// Form names what FormBetween numbers.
func (l language) Form(from, to string) (string, bool) {
	form, related := l.FormBetween(l.ID(from), l.ID(to))
	if !related {
		return "", false
	}
	return l.nameOf(l.Forms[form]), true
}

// Listed returns a word as it is usually written inside a sentence, with its space.
func (l language) Listed(word string) string {
	if id := l.ID(word); id >= token.FirstWord {
		word = l.Cased(id)
	}
	return l.Spaced([]string{word})[0]
}

func (l language) Moves() bool { return l.Sizes().Moves }

// replacements lists the commonest words that an edit may put in.
func (l language) replacements() (words []string) {
	for id := token.FirstWord; int(id) < l.words.Len() && len(words) < replacementWords; id++ {
		if class := l.ClassOf(id); class.IsMark() || class != correct.Bracket && l.Entry(id).IsWord {
			words = append(words, l.Listed(l.Word(id)))
		}
	}
	return words
}

// TrainBest fits the ranker and the detector of the best quality, on the essays that the adapter has not learned from.
func (t *Trainer) TrainBest(e *encoder.Model) error {
	model := os.DirFS(t.Job.Out)
	r, err := loadReader(model, t.Analyser)
	if err != nil {
		return fmt.Errorf("train %s first: %w", edittagger.Component, err)
	}
	h := t.heldOut(func(e *corrected.Essay) bool { return e.HeldOut })
	if !slices.ContainsFunc(h.Essays, func(e corrected.Essay) bool { return !e.Native }) {
		return fmt.Errorf("%s: no writer is held out for fitting the best quality; add essays by more writers", t.Job.File)
	}
	dealNative(h.Essays, t.Essays)
	if h.Model, err = Load(model, t.Analyser); err != nil {
		return fmt.Errorf("train %s first: %w", correct.Component, err)
	}
	h.Fold = t.foldMaker(r)(corrected.HeldOutFold)
	t.Job.Logf("best: reading %d held-out texts", len(h.Essays))
	return h.TrainBest(e, func(written *essay.Essay) []encoder.Sentence {
		h.Fold.Parse(written)
		return nil
	})
}

// dealNative deals the edited texts among the corpora, in proportion to their essays. The ranker is told each text's corpus,
// and judges as for the first. If edited text swamped that one's few held-out essays, it would learn that edits are seldom right.
func dealNative(texts, essays []corrected.Essay) {
	var native []*corrected.Essay
	for i := range texts {
		if texts[i].Native {
			native = append(native, &texts[i])
		}
	}
	for i, text := range native {
		text.Corpus = essays[i*len(essays)/len(native)].Corpus
	}
}
