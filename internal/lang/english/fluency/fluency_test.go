package fluency

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon/lexicontest"
	"github.com/emend-nlp/emend/internal/ml/ngram"
)

// The model is the one whose probabilities ngram's tests work out by hand.
func TestReplaceSplitsTheGain(t *testing.T) {
	model := ngram.Train([]int32{0, 1, 2, 0, 1, 2, 0, 1, 0}, nil, ngram.Params{Vocabulary: 3, Order: 2})
	var s Sentence
	s.Score(model, []int32{2, 2, ngram.Boundary})
	got := s.Replace(0, 1, []int32{1})
	const oneFirst, twoFirst, twoAfterOne, twoAfterTwo = 0.636, 0.136, 0.273, 0.232
	const rounding = 0.1 // nats, over a few stored probabilities
	for name, c := range map[string][2]float64{
		"inside": {float64(got.Inside), oneFirst},
		"after":  {float64(got.After), twoAfterOne / twoAfterTwo},
		"gain":   {float64(got.Gain), oneFirst * twoAfterOne / twoFirst / twoAfterTwo},
		"second": {float64(s.LogProb(1, 2)), twoAfterTwo},
	} {
		if math.Abs(c[0]-math.Log(c[1])) > rounding {
			t.Errorf("%s is %.3f, want %.3f", name, c[0], math.Log(c[1]))
		}
	}
	if got.Matched != 2 || s.Matched(1) != 1 {
		t.Errorf("1 2 matched %d words, and 2 2 matched %d", got.Matched, s.Matched(1))
	}
}

func TestReplaceAgreesWithScoringAfresh(t *testing.T) {
	const vocabulary = 6
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(count int) (words []int32) {
		for range count {
			words = append(words, 1+random.Int32N(vocabulary-1))
		}
		return words
	}
	text := []int32{ngram.Boundary}
	for range 80 {
		text = append(append(text, draw(6)...), ngram.Boundary)
	}
	model := ngram.Train(text, nil, ngram.Params{Vocabulary: vocabulary, Order: ngram.MaxOrder})
	var s Sentence
	for range 500 {
		words, with := draw(random.IntN(9)), draw(random.IntN(3))
		from := random.IntN(len(words) + 1)
		to := min(from+random.IntN(3), len(words))
		s.Score(model, append(slices.Clone(words), ngram.Boundary))
		want := model.Sentence(slices.Concat(words[:from], with, words[to:])) - model.Sentence(words)
		if got := s.Replace(from, to, with).Gain; math.Abs(float64(got-want)) > 1e-4 {
			t.Fatalf("%v with %v at %d:%d gains %v, want %v", words, with, from, to, got, want)
		}
	}
}

func TestTrainedModelComesBackFromItsFolder(t *testing.T) {
	words := lexicontest.New(t, "the cat dog sleeps sleep")
	job := lexicontest.Job(t, map[string]string{
		"text":  strings.Repeat("The cat sleeps. ", 5),
		"pairs": "the cat 3000\nThe cat 1000\nthe dog 512000\nthe zork 9000\n",
	})
	trained, err := Train(job, Recipe{BookPairs: "pairs"}, words, []edited.Source{{File: "text", Weight: 1}})
	if err != nil {
		t.Fatal(err)
	}
	mended := corrected.Sentence{
		Tokens: strings.Fields("the dog sleep"), Edits: []corrected.Edit{{Start: 2, End: 3, To: []string{"sleeps"}}},
	}
	trained = trained.WithLearner(Recipe{}, words, []corrected.Essay{{Sentences: []corrected.Sentence{mended}}})
	dir := t.TempDir()
	if err := errors.Join(trained.Save(dir), trained.SaveLearner(dir)); err != nil {
		t.Fatal(err)
	}
	m, err := Load(os.DirFS(dir))
	if err != nil {
		t.Fatal(err)
	}
	the, cat, dog, sleeps := words.ID("the"), words.ID("cat"), words.ID("dog"), words.ID("sleeps")
	// 3 log2(4,000 / 500) and 3 log2(512,000 / 500).
	if got := []float32{m.Pair(the, cat), m.Pair(the, dog), m.Pair(cat, the)}; !slices.Equal(got, []float32{9, 30, 0}) {
		t.Errorf("the pairs have %v", got)
	}
	matched := func(model *ngram.Model, ids ...int32) int {
		var s Sentence
		s.Score(model, append(ids, ngram.Boundary))
		return s.Matched(len(ids) - 1)
	}
	got := []int{
		matched(m.Native, the, cat, sleeps), matched(m.Native, the, dog, sleeps),
		matched(m.Learner, the, dog, sleeps), matched(m.Learner, the, dog, words.ID("sleep")),
	}
	if !slices.Equal(got, []int{3, 1, 3, 1}) {
		t.Errorf("the known n-grams have the lengths %v", got)
	}
}
