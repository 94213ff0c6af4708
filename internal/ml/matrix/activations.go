package matrix

import (
	"math"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// The functions of this file work on rows whose length is a multiple of vectorLanes.
const vectorLanes = 8

type lanes = [vectorLanes]float32

// total adds partial sums in a fixed order, so that every kernel rounds alike.
func total(partial *lanes) (sum float32) {
	for _, value := range partial {
		sum += value
	}
	return sum
}

func extent(values []float32) (low, high float32) { return kernels.wide.extent(values) }

// Affine is a scale and an offset for each column.
type Affine struct{ Scales, Offsets []float32 }

// Put stores the map under a name.
func (a Affine) Put(w *modelfile.Writer, name string) {
	modelfile.Put(w, name+".scales", a.Scales)
	modelfile.Put(w, name+".offsets", a.Offsets)
}

// GetAffine returns a map stored by Put.
func GetAffine(r *modelfile.Reader, name string) Affine {
	return Affine{modelfile.Get[float32](r, name+".scales"), modelfile.Get[float32](r, name+".offsets")}
}

// Apply stores from*Scales + Offsets in to.
func (a Affine) Apply(to, from []float32) { a.rescale(to, from, 0, 1) }

func (a Affine) rescale(to, from []float32, shift, factor float32) {
	n := len(a.Scales)
	kernels.wide.rescale(to[:n], from[:n], a.Scales, a.Offsets[:n], shift, factor)
}

// Normalize is layer normalisation: it gives a row zero mean and unit variance, and then applies a.
func (a Affine) Normalize(row []float32, epsilon float32) {
	var sums, squares lanes
	kernels.wide.moments(row[:len(a.Scales)], &sums, &squares)
	n := float32(len(a.Scales))
	mean := total(&sums) / n
	variance := max(total(&squares)/n-float32(mean*mean), 0)
	a.rescale(row, row, -mean, float32(1/math.Sqrt(float64(variance+epsilon))))
}

// Scale stores from*factor in to.
func Scale(to, from []float32, factor float32) { kernels.wide.scale(to[:len(from)], from, factor) }

// GELU applies that activation in place, to within 0.0005.
func GELU(row []float32) { kernels.wide.gelu(row) }

// Impossible is a score that Exponentiate gives no weight worth counting.
const Impossible = -1e30

// Exponentiate turns scores into weights, of which the greatest is about 1. A softmax divides them by the sum that it returns.
func Exponentiate(scores []float32) (sum float32) {
	_, high := extent(scores)
	return exponentiateBelow(scores, high)
}

func exponentiateBelow(scores []float32, high float32) (sum float32) {
	var sums lanes
	kernels.wide.exponentiate(scores, high, &sums)
	return total(&sums)
}

// Softmax turns scores of any number into probabilities.
func Softmax(scores []float32) {
	whole := len(scores) / vectorLanes * vectorLanes
	high, sums := float32(Impossible), lanes{}
	if whole > 0 {
		_, high = extent(scores[:whole])
	}
	for _, score := range scores[whole:] {
		high = max(high, score)
	}
	exponentiate(scores[whole:], high, &sums)
	sum := total(&sums)
	if whole > 0 {
		sum += exponentiateBelow(scores[:whole], high)
	}
	share := 1 / sum
	for i := range scores {
		scores[i] *= share
	}
}
