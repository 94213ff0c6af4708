package spelling

import (
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon/lexicontest"
	"github.com/emend-nlp/emend/internal/ml/boost/boosttest"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

const tinyWords = `the:255 we:255 would:255 n't:255 library:255 live:255 with:255 out:255 without:255 water:255 form:255 from:255
	farm:9 in:255 on:255 hear:255 here:255 colour:255:british color:255:american swimming:255 pool:255 teach:255 taught:255
	teaching teaches child:255 children:255 letter:255 letters:255 photograph:255 Paris:255 our:255 's:255
	and of to is my you it that was are have this for they`

func tinyTrainer(t *testing.T) (*Trainer, *fluency.Model) {
	t.Helper()
	words := lexicontest.New(t, tinyWords, "teach V: taught  teaching  teaches", "child N: children", "letter N: letters")
	job := lexicontest.Job(t, map[string]string{
		"text": strings.Repeat("We live without water. ", 9), "pairs": "swimming pool 9000\n",
		"sounds": "hear HH IY1 R\nhere HH IY1 R\n", "empty": "",
	})
	counts, err := fluency.Train(job, fluency.Recipe{BookPairs: "pairs"}, words, []edited.Source{{File: "text", Weight: 1}})
	if err != nil {
		t.Fatal(err)
	}
	counts.Learner = counts.Native
	trainer, err := NewTrainer(job, Recipe{Misspellings: "empty", Pronunciations: "sounds"}, words)
	if err != nil {
		t.Fatal(err)
	}
	return trainer, counts
}

// tiny returns a speller for which every slip of one letter costs 9 nats. Correctors mended "watter" and "with out"
// three times each. A non-word's first reading has the probability 0.6, and a run of words is joined with 0.9.
func tiny(t *testing.T) *Model {
	t.Helper()
	trainer, counts := tinyTrainer(t)
	seen := map[string]uint32{"watter": 3, "with out": 3}
	corrections := map[string]map[string]uint32{"watter": {"water": 3}, "with out": {"without": 3}}
	nonWords := boosttest.Stump{Feature: "rank without context", Threshold: 0.5, Above: 0.1, Otherwise: 0.6}
	realWords := boosttest.Stump{Feature: "tokens", Threshold: 1.5, Above: 0.9, Otherwise: 0.01}
	m := &Model{
		words: trainer.words, fluency: counts, targets: trainer.targets,
		habits:   newHabits(errormodel.Train(nil), seen, seen, corrections),
		nonWords: nonWords.Forest(t, featureNames[:]), realWords: realWords.Forest(t, featureNames[:]), plainShare: 0.5,
	}
	return m.withCache()
}
