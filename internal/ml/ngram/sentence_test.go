package ngram

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The model is the one whose probabilities the other tests work out by hand.
func TestReplaceSplitsTheGain(t *testing.T) {
	model := Train([]int32{0, 1, 2, 0, 1, 2, 0, 1, 0}, nil, Params{Vocabulary: 3, Order: 2})
	var s Sentence
	s.Score(model, []int32{2, 2, Boundary})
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
	text := []int32{Boundary}
	for range 80 {
		text = append(append(text, draw(6)...), Boundary)
	}
	model := Train(text, nil, Params{Vocabulary: vocabulary, Order: MaxOrder})
	var s Sentence
	for range 500 {
		words, with := draw(random.IntN(9)), draw(random.IntN(3))
		from := random.IntN(len(words) + 1)
		to := min(from+random.IntN(3), len(words))
		s.Score(model, append(slices.Clone(words), Boundary))
		want := model.Sentence(slices.Concat(words[:from], with, words[to:])) - model.Sentence(words)
		if got := s.Replace(from, to, with).Gain; math.Abs(float64(got-want)) > 1e-4 {
			t.Fatalf("%v with %v at %d:%d gains %v, want %v", words, with, from, to, got, want)
		}
	}
}
