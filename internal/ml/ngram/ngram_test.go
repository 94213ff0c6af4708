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

func TestExactScoreOnTinyModel(t *testing.T) {
	model := Train([]int32{0, 1, 2, 0, 1, 2, 0, 1, 0}, nil, Params{Vocabulary: 3, Order: 2})
	// After word 1 come 2 (twice) and the end (once). The four bigrams give the
	// discounts, and word 2 has the unigram probability 1.5/5.5.
	d := discounts([]int32{3, 2, 1, 2})
	want := math.Log(float64(2-d[2])/3 + float64(d[1]+d[2])/3*1.5/5.5)
	state := model.Start()
	model.Advance(&state, 1)
	if got := model.Advance(&state, 2); math.Abs(float64(got)-want) > probStep/2 {
		t.Errorf("log P(2|1) = %.3f, want %.3f", got, want)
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
