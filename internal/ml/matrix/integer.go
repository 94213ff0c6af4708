package matrix

import (
	"math"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// MaxLevel is the greatest quantised activation. With seven bits, no vector instruction saturates.
const MaxLevel = 127

// ZeroLevel is the level of a signed activation of zero.
const ZeroLevel = 64

const (
	group = 4 // inputs that one instruction sums
	// A strip is so many outputs. Its weights lie together, so that a kernel reads straight through them.
	stripCols  = 16
	groupBytes = group * stripCols
)

// Range says how activations are stored: a value v becomes the level v*Scale + Zero.
type Range struct{ Scale, Zero float32 }

// Quantize stores values as levels. Their number must be a multiple of sixteen.
func (r Range) Quantize(levels []uint8, values []float32) {
	kernels.quantize(levels[:len(values)], values, r.Scale, r.Zero+0.5)
}

// Layer is an affine map with eight-bit weights.
type Layer struct {
	weights []int8 // by strip, then by group of inputs, then by output
	scales  []float32
	biases  []float32 // with the inputs' zero level already taken off
	light   bool
}

func weightPlace(inputs, input, output int) int { return placeIn(stripCols, inputs, input, output) }

// placeIn serves the files too, whose strips are TileCols wide.
func placeIn(cols, inputs, input, output int) int {
	return output/cols*inputs*cols + input/group*group*cols + output%cols*group + input%group
}

// restripped returns a layer's weights in strips of another width.
func (l Layer) restripped(from, to int) []int8 {
	weights, inputs := make([]int8, len(l.weights)), len(l.weights)/max(len(l.scales), 1)
	for j := 0; j+stripCols <= len(l.scales); j += stripCols {
		for i := 0; i < inputs; i += group {
			copy(weights[placeIn(to, inputs, i, j):][:groupBytes], l.weights[placeIn(from, inputs, i, j):])
		}
	}
	return weights
}

// NewLayer quantises weights, which have a row for each input.
func NewLayer(weights Float, biases []float32, input Range) Layer {
	return newLayer(weights, biases, input, false)
}

// NewLightLayer has two and a half times the rounding error, and takes a third less time with AVX2.
func NewLightLayer(weights Float, biases []float32, input Range) Layer {
	return newLayer(weights, biases, input, true)
}

func newLayer(weights Float, biases []float32, input Range, light bool) Layer {
	l := Layer{
		weights: make([]int8, weights.Rows*weights.Cols),
		scales:  make([]float32, weights.Cols), biases: make([]float32, weights.Cols),
	}
	column := make([]float32, weights.Rows)
	for j := range weights.Cols {
		largest, sum := float32(1e-9), float32(0)
		for i := range column {
			column[i] = weights.Row(i)[j]
			largest = max(largest, column[i], -column[i])
		}
		if light {
			largest = max(largest, heaviestLane(column)*math.MaxInt8/roundedLightLane)
		}
		for i := range weights.Rows {
			level := int8(math.Round(float64(weights.Row(i)[j] / largest * math.MaxInt8)))
			l.weights[weightPlace(weights.Rows, i, j)] = level
			sum += float32(level)
		}
		l.scales[j] = largest / math.MaxInt8 / input.Scale
		l.biases[j] = biases[j] - float32(sum*input.Zero*l.scales[j])
	}
	l.light = l.isLight()
	return l
}

// Restore undoes NewLayer, up to its rounding, into weights and biases of the right size.
func (l Layer) Restore(weights Float, biases []float32, input Range) {
	for j := range weights.Cols {
		sum := float32(0)
		for i := range weights.Rows {
			level := float32(l.weights[weightPlace(weights.Rows, i, j)])
			weights.Row(i)[j] = level * l.scales[j] * input.Scale
			sum += level
		}
		biases[j] = l.biases[j] + float32(sum*input.Zero*l.scales[j])
	}
}

// Put stores the layer under a name.
func (l Layer) Put(w *modelfile.Writer, name string) {
	modelfile.Put(w, name+".weights", l.restripped(stripCols, TileCols))
	modelfile.Put(w, name+".scales", l.scales)
	modelfile.Put(w, name+".biases", l.biases)
}

// GetLayer returns a layer stored by Put.
func GetLayer(r *modelfile.Reader, name string) Layer {
	l := Layer{
		weights: modelfile.Get[int8](r, name+".weights"),
		scales:  modelfile.Get[float32](r, name+".scales"),
		biases:  modelfile.Get[float32](r, name+".biases"),
	}
	l.weights = l.restripped(TileCols, stripCols)
	l.light = l.isLight()
	return l
}

// Apply maps rows of input levels to rows of outputs. Both lie end to end, and
// the number of rows must be a multiple of TileRows.
func (l Layer) Apply(outputs []float32, levels []uint8) {
	width := len(l.scales)
	inputs := len(l.weights) / width
	rows := len(levels) / inputs
	if rows%TileRows != 0 || len(outputs) < rows*width {
		panic("matrix: sizes do not fit the tiles")
	}
	light := l.light && kernels.lightTile != nil
	for j := 0; j < width; j += TileCols {
		for i := 0; i < rows; i += TileRows {
			out, in := outputs[i*width+j:], levels[i*inputs:]
			if light {
				kernels.lightTile(out, in, l.weights[j*inputs:], l.scales[j:], l.biases[j:], width, inputs, &nothingCarried, 0)
			} else {
				kernels.integerTile(out, in, l.weights[j*inputs:], l.scales[j:], l.biases[j:], width, inputs)
			}
		}
	}
}

// Dot returns the sum of the products of levels and weights. Their number must be a multiple of 32.
func Dot(levels []uint8, weights []int8) int32 { return kernels.dot(levels, weights[:len(levels)]) }

// Sum stores a+b+c as signed levels. Each term must be within ±63, and their number a multiple of 32.
func Sum(levels []uint8, a, b, c []int8) {
	kernels.sum(levels, a[:len(levels)], b[:len(levels)], c[:len(levels)])
}
