package classify

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

func cue(class int) (features []uint32) {
	for i := range uint32(20) {
		features = append(features, linear.Mix(i, uint32(class)))
	}
	return features
}

func TestPerceptronGivesProbabilities(t *testing.T) {
	for _, shape := range []Shape{{Classes: 3}, {Classes: 3, Optional: true}} {
		trainer, random := NewTrainer(shape, 10), rand.New(rand.NewPCG(1, 2))
		for range 3000 {
			class := random.IntN(3)
			trainer.Learn(cue(class), class)
		}
		w := modelfile.NewWriter(1)
		trainer.Perceptron().Put(w, "p")
		r, err := modelfile.Parse("toy.bin", w.Bytes(), 1)
		if err != nil {
			t.Fatal(err)
		}
		p, scores := Get(r, "p", shape), make([]float32, 3)
		for class := range 3 {
			p.LogProbs(cue(class), scores)
			var total float64
			for _, score := range scores {
				total += math.Exp(float64(score))
			}
			if linear.Best(scores) != class || math.Abs(total-1) > 1e-4 {
				t.Errorf("%+v, class %d: %v", shape, class, scores)
			}
		}
		if Get(r, "p", Shape{Classes: 4}); r.Err() == nil {
			t.Error("another shape was accepted")
		}
	}
}

func TestInflationKeepsTheErrorsInProportion(t *testing.T) {
	c, random := NewConfusion(3), rand.New(rand.NewPCG(1, 2))
	for written, count := range []int{8900, 750, 250} {
		for range count {
			c.Add(0, written)
		}
	}
	for inflation, want := range map[float64][3]float64{1: {0.9, 0.075, 0.025}, 0.5: {0.45, 0.4125, 0.1375}} {
		const draws = 50000
		var got [3]float64
		for range draws {
			got[c.Corrupt(0, inflation, random)] += 1.0 / draws
		}
		for written := range got {
			if math.Abs(got[written]-want[written]) > 0.015 {
				t.Errorf("inflation %v: shares %v, want %v", inflation, got, want)
			}
		}
	}
	if got := math.Exp(float64(c.LogErrors()[1*3+0])); math.Abs(got-0.075) > 0.001 {
		t.Errorf("class 0 is written as 1 with probability %v", got)
	}
	if got := math.Exp(float64(c.LogPrior(0, 1))); math.Abs(got-750.5/851) > 0.001 {
		t.Errorf("a written 1 should be 0 with probability %v", got)
	}
}

func TestCountsWeighRareClassesDifferently(t *testing.T) {
	c := NewCounts(2)
	c.Expect([]uint32{1})
	for feature, uses := range map[uint32][2]int{1: {6, 4}, 2: {90, 0}} {
		for class, count := range uses {
			for range count {
				c.Learn([]uint32{feature}, class)
			}
		}
	}
	features := []uint32{1, 2}
	if got := c.SumLM(features, 0); math.Abs(float64(got)-math.Log(7)) > 1e-6 {
		t.Errorf("SumLM is %v", got)
	}
	if c.LogLikelihood(features, 1) <= c.LogLikelihood(features, 0) || c.LogPrior(1) >= c.LogPrior(0) {
		t.Error("the feature should be likelier in the rarer class")
	}
}
