package lstm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// In the toy language, the last word must repeat the first, across some padding.
const (
	end, padding = 0, 1
	first, other = 2, 3
	mend         = 5
)

func toySentence(random *rand.Rand) []Token {
	opening, closing := int32(first+random.IntN(2)), int32(first+random.IntN(2))
	words := slices.Concat([]int32{opening}, slices.Repeat([]int32{padding}, 1+random.IntN(2)), []int32{closing, end})
	sentence := make([]Token, len(words))
	for i, word := range words {
		sentence[i] = Token{Input: Input{word, end, end}, Filler: Skip, GapFiller: Skip}
	}
	last := &sentence[len(words)-2]
	if last.Filler = opening; closing != opening {
		last.Replacement = mend
	}
	return sentence
}

func toyBatch(random *rand.Rand, size int) (batch [][]Token) {
	for range size {
		batch = append(batch, toySentence(random))
	}
	return batch
}

func TestLearnsAgreementAtADistance(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	trainer := NewTrainer(4, []float64{0.25, 0.25, 0.25, 0.25})
	for range 220 {
		trainer.Step(toyBatch(random, 32), 0.0002)
	}
	network := Tuner(trainer.Network()).Network() // the round trip must lose nothing that matters
	var sentences [][]Input
	for _, closing := range []int32{first, other} {
		sentences = append(sentences, []Input{{first}, {padding}, {padding}, {closing}, {end}})
	}
	var reading Reading
	reading.Read(network, sentences)
	for i, wantsMending := range []bool{false, true} {
		if scores, _ := reading.Labels(i, 3); scores[mend] > scores[0] != wantsMending {
			t.Errorf("sentence %d: mend scores %.1f and keep %.1f", i, scores[mend], scores[0])
		}
		if gap := &reading.Gaps(nil, i, [][2]int{{3, 4}})[0]; network.Fit(gap, first) < network.Fit(gap, other)+2 {
			t.Errorf("sentence %d: the repeated word does not fit best", i)
		}
	}
}

func TestOtherCorrectorsDoNotSetTheStandard(t *testing.T) {
	odds := func(others uint8) float32 {
		trainer := NewTrainer(2, []float64{1})
		word := Token{Input: Input{1}, Filler: 0, GapFiller: Skip}
		mended := word
		mended.Replacement, mended.Standard = mend, others
		for range 100 {
			trainer.Step([][]Token{{word}, {mended}}, 0.002)
		}
		var reading Reading
		reading.Read(trainer.Network(), [][]Input{{word.Input}})
		scores, _ := reading.Labels(0, 0)
		return Exp(scores[mend] - scores[0])
	}
	if mixed, apart := odds(0), odds(1); mixed < 0.7 || mixed > 1.4 || apart > 0.1 {
		t.Errorf("the odds of an edit are %v with one standard, and %v with two", mixed, apart)
	}
}

func TestRememberedWordsChangeNoBit(t *testing.T) {
	const words = maxRemembered + 100
	network := NewTrainer(words, []float64{1}).Network()
	sentences := [][]Input{{{words - 1}, {7, 1}, {7, 0, 1}, {words - 1}, {end}}}
	scores := func(n Network) []float32 {
		var reading Reading
		reading.Read(n, sentences)
		return reading.scores[:len(sentences[0])*labels]
	}
	first, again := scores(network), scores(network)
	full := Network{network.Embeddings, &Layers{stored: network.stored}}
	var all [][]Input
	for word := range int32(words) {
		all = append(all, []Input{{word}})
	}
	new(Reading).Read(full, all)
	if !slices.Equal(again, first) || !slices.Equal(scores(full), first) {
		t.Error("the scores depend on what was read before")
	}
	if few, most := network.cells.remembered.Load(), full.cells.remembered.Load(); few != 4 || most != maxRemembered {
		t.Errorf("%d and %d inputs are remembered", few, most)
	}
}

func TestExp(t *testing.T) {
	for x := -30.0; x < 30; x += 0.37 {
		if got := float64(Exp(float32(x))); math.Abs(got/math.Exp(x)-1) > 2e-4 {
			t.Fatalf("Exp(%v) = %v", x, got)
		}
	}
}

func BenchmarkRead400Tokens(b *testing.B) {
	network := NewTrainer(4, []float64{1}).Network()
	sentences := slices.Repeat([][]Input{make([]Input, 20)}, 20)
	var reading Reading
	for b.Loop() {
		reading.Read(network, sentences)
	}
}
