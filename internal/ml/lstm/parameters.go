package lstm

import (
	"math"
	"math/rand/v2"

	"github.com/emend-nlp/emend/internal/ml/matrix"
)

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func randomise(m matrix.Float, spread float32, random *rand.Rand) {
	for i := range m.Rows {
		for j := range m.Row(i) {
			m.Row(i)[j] = spread * (2*random.Float32() - 1)
		}
	}
}

// dense is a layer in training, with Adam's moments. The last row of each matrix is the bias.
type dense struct {
	values, gradient, mean, variance matrix.Float
	transposed                       matrix.Float
}

func newDense(inputs, outputs int, random *rand.Rand) *dense {
	d := &dense{}
	for _, m := range []*matrix.Float{&d.values, &d.gradient, &d.mean, &d.variance} {
		m.Resize(inputs+1, outputs)
	}
	randomise(d.weights(), sqrt(2/float32(inputs)), random)
	return d
}

func (d *dense) weights() matrix.Float { return d.values.Slice(0, d.values.Rows-1) }
func (d *dense) biases() []float32     { return d.values.Row(d.values.Rows - 1) }

// apply sets y to the layer's outputs for the rows of x.
func (d *dense) apply(y, x matrix.Float) {
	for i := range y.Rows {
		copy(y.Row(i), d.biases())
	}
	y.AddFusedProduct(x, d.weights())
}

// accumulate adds the gradient of the weights, given that of the outputs.
func (d *dense) accumulate(x, dy matrix.Float) {
	d.gradient.Slice(0, x.Cols).AddTransposedProduct(x, dy)
	for i := range dy.Rows {
		matrix.Add(d.gradient.Row(x.Cols), dy.Row(i))
	}
}

// back is accumulate, and also sets dx to the gradient of the inputs.
func (d *dense) back(dx *matrix.Float, x, dy matrix.Float) {
	d.accumulate(x, dy)
	dx.Resize(x.Rows, x.Cols)
	dx.AddFusedProduct(dy, d.transposed)
}

func (d *dense) update(rate float32) {
	const meanPace, variancePace, decay, floor = 0.1, 0.01, 0.02, 1e-12
	values, mean, variance := d.values.Data, d.mean.Data, d.variance.Data
	for i, g := range d.gradient.Data {
		m := mean[i] + meanPace*(g+floor-mean[i]) // the floors keep idle weights out of slow subnormal numbers
		v := variance[i] + variancePace*(g*g+floor-variance[i])
		mean[i], variance[i] = m, v
		values[i] -= rate * (m/sqrt(v) + decay*values[i])
	}
	clear(d.gradient.Data)
}

// table is a set of embeddings in training. Only the rows that a batch used are updated,
// each scaled by the running size of its own gradient.
type table struct {
	values, gradient matrix.Float
	variance         []float32
	used             []int32
	isUsed           []bool
}

func newTable(rows, cols int, spread float32, random *rand.Rand) *table {
	t := &table{variance: make([]float32, rows), isUsed: make([]bool, rows)}
	t.values.Resize(rows, cols)
	t.gradient.Resize(rows, cols)
	randomise(t.values, spread, random)
	return t
}

func (t *table) accumulate(row int32, gradient []float32) {
	if !t.isUsed[row] {
		t.isUsed[row], t.used = true, append(t.used, row)
	}
	matrix.Add(t.gradient.Row(int(row)), gradient)
}

func (t *table) update(rate, limit float32) {
	const variancePace = 0.02
	for _, row := range t.used {
		values, gradient := t.values.Row(int(row)), t.gradient.Row(int(row))
		square := float32(1e-12)
		for _, g := range gradient {
			square += g * g
		}
		t.variance[row] += variancePace * (square/float32(len(gradient)) - t.variance[row])
		step := rate / sqrt(t.variance[row])
		for i, g := range gradient {
			values[i] = clamp(values[i]-step*g, -limit, limit)
		}
		clear(gradient)
		t.isUsed[row] = false
	}
	t.used = t.used[:0]
}

// clamp is cheaper than the built-in min and max, which must mind NaN and signed zeros.
func clamp(x, low, high float32) float32 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}
