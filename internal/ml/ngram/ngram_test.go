package ngram

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomText(vocabulary int) []int32 {
	random := rand.New(rand.NewPCG(1, 2))
	text := []int32{Boundary}
	for range 3000 {
		word := int32(1)
		for range 1 + random.IntN(6) {
			word = 1 + (word*3+int32(random.ExpFloat64()*2))%int32(vocabulary-1)
			text = append(text, word)
		}
		text = append(text, Boundary)
	}
	return text
}

func TestProbabilitiesSumToOne(t *testing.T) {
	const vocabulary = 30
	text := randomText(vocabulary)
	for _, limit := range []int{0, 300} {
		model := Train(text, nil, Params{Vocabulary: vocabulary, Order: 4, MaxNgrams: limit})
		state := model.Start()
		for _, word := range text[1:60] {
			sum := 0.0
			for next := range int32(vocabulary) {
				trial := state
				sum += math.Exp(float64(model.Advance(&trial, next)))
			}
			if math.Abs(sum-1) > 0.08 {
				t.Fatalf("limit %d: probabilities sum to %.3f", limit, sum)
			}
			if model.Advance(&state, word); word == Boundary {
				state = model.Start()
			}
		}
	}
}

// The bigrams are 0 1 (three times), 1 2 and 2 0 (twice each), and 1 0 (once). So Y = 1/(1 + 2*2), and the discounts
// are 1 - 2Y*2/1 = 0.2, 2 - 3Y*1/2 = 1.7, and the default of 1.5. Word 0 follows two words and the others one, so with
// a half added the unigrams have 5/11, 3/11 and 3/11.
func TestScoresWorkedOutByHand(t *testing.T) {
	model := Train([]int32{0, 1, 2, 0, 1, 2, 0, 1, 0}, nil, Params{Vocabulary: 3, Order: 2})
	for before, row := range [3][3]float64{
		{0.5 * 5 / 11, (3-1.5)/3 + 0.5*3/11, 0.5 * 3 / 11},
		{(1-0.2)/3 + 1.9/3*5/11, 1.9 / 3 * 3 / 11, (2-1.7)/3 + 1.9/3*3/11},
		{(2-1.7)/2 + 0.85*5/11, 0.85 * 3 / 11, 0.85 * 3 / 11},
	} {
		for word, want := range row {
			var state State
			model.Advance(&state, int32(before))
			if got := model.Advance(&state, int32(word)); math.Abs(float64(got)-math.Log(want)) > (probStep+backoffStep)/2 {
				t.Errorf("log P(%d|%d) = %.3f, want %.3f", word, before, got, math.Log(want))
			}
		}
	}
}

// The sentences are "1 2 3" and "4 2 1", twice each. Every trigram occurs twice, so their discount is the default of 1.
// Each of the bigrams 2 3 and 2 1 follows one word, and their discount is 1 - 2Y*2/6 = 0.6, with Y = 6/(6 + 2*2).
// Word 3 follows one word, of eight pairs in all, so with a half added to each of five words it has 1.5/10.5.
func TestTrigramsBackOffToCountsOfContexts(t *testing.T) {
	model := Train([]int32{0, 1, 2, 3, 0, 4, 2, 1, 0, 1, 2, 3, 0, 4, 2, 1, 0}, nil, Params{Vocabulary: 5, Order: 3})
	const afterTwo = (1-0.6)/2 + 0.6*1.5/10.5
	for first, want := range map[int32]float64{1: (2-1.0)/2 + 0.5*afterTwo, 4: 0.5 * afterTwo, 3: afterTwo} {
		state := model.Start()
		model.Advance(&state, first)
		model.Advance(&state, 2)
		if got := model.Advance(&state, 3); math.Abs(float64(got)-math.Log(want)) > (probStep+backoffStep)/2 {
			t.Errorf("log P(3|%d 2) = %.3f, want %.3f", first, got, math.Log(want))
		}
	}
}

func BenchmarkAdvance(b *testing.B) {
	text := randomText(300)
	model := Train(text, nil, Params{Vocabulary: 300, Order: 4})
	state := model.Start()
	for i := 0; b.Loop(); i++ {
		model.Advance(&state, text[i%len(text)])
	}
}
