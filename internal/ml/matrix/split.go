package matrix

import "slices"

// Carried holds, for each row of a tile, the outputs of a split layer's first part.
type Carried = [TileRows][]float32

var nothingCarried = Carried(slices.Repeat([][]float32{make([]float32, TileCols)}, TileRows))

// Rest is the second part of a split layer.
type Rest struct {
	// sums gives whole numbers, and finish turns both parts' into the layer's outputs.
	sums   Layer
	finish Affine
}

// Split parts a layer's inputs at a multiple of 64, so that the work on the first ones can be used again.
// The two parts give exactly the layer's outputs, provided that it has at most a thousand inputs.
func (l Layer) Split(at int) (first Layer, rest Rest) {
	width := len(l.scales)
	first = Layer{scales: slices.Repeat([]float32{1}, width), biases: make([]float32, width), light: l.light}
	rest = Rest{first, Affine{l.scales, l.biases}}
	for strip := range slices.Chunk(l.weights, len(l.weights)/width*stripCols) {
		first.weights = append(first.weights, strip[:at*stripCols]...)
		rest.sums.weights = append(rest.sums.weights, strip[at*stripCols:]...)
	}
	return first, rest
}

// Apply maps TileRows rows of the later inputs to the whole layer's outputs.
func (r *Rest) Apply(outputs []float32, levels []uint8, carried *Carried) {
	width := len(r.sums.scales)
	inputs := len(r.sums.weights) / width
	if outputs, levels = outputs[:TileRows*width], levels[:TileRows*inputs]; !r.sums.light || kernels.lightTile == nil {
		r.sums.Apply(outputs, levels)
		for i, first := range carried {
			row := outputs[i*width:][:width]
			Add(row, first[:width])
			r.finish.Apply(row, row)
		}
		return
	}
	for _, first := range carried {
		_ = first[width-1] // the kernel checks no bounds
	}
	scales, biases := r.finish.Scales, r.finish.Offsets
	for j := 0; j < width; j += TileCols {
		kernels.lightTile(outputs[j:], levels, r.sums.weights[j*inputs:], scales[j:], biases[j:], width, inputs, carried, j)
	}
}
