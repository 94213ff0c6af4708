// Package disambigtest builds tiny readers of words for tests.
package disambigtest

import (
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// Reader knows entries written like "teed/tee/NOUN", and how often running text has each form.
// It finds all of a word's readings equally likely, and guesses that any other word is its own lemma, tagged X.
func Reader(t testing.TB, entries string, uses map[string]float64) *disambig.Reader {
	t.Helper()
	tags := morph.NewTagset([]morph.Tag{{UPOS: "X"}})
	var lexicon morph.Builder
	for entry := range strings.FieldsSeq(entries) {
		cells := strings.Split(entry, "/")
		lexicon.Add(cells[0], cells[1], tags.Add(morph.Tag{UPOS: cells[2]}))
	}
	counts := map[uint64]float64{}
	for form, count := range uses {
		counts[morph.OfForm.Key(form)] = count
	}
	treebank := []morph.Example{{Form: "xxx", Lemma: "xxx"}}
	analyser := &morph.Analyser{Tags: tags, Observed: morph.Observe(treebank, tags), Lexicon: lexicon.Build()}
	folds := []disambig.Fold{{Analyser: analyser, Sentences: [][]morph.Example{treebank}}}
	m, err := disambig.Train(folds, nil, tagger.Settings{Bits: 10, Epochs: 1})
	if err != nil {
		t.Fatal(err)
	}
	return m.Reader(analyser, morph.NewCounts(counts))
}
