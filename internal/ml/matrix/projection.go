package matrix

import (
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const (
	// A projection's activations take all eight bits.
	wideZero, maxWideLevel = 128, 255
	// minRange keeps a row of zeros from dividing by zero.
	minRange = 1e-20
)

// Projection is an affine map with small integer weights. Unlike a Layer, it finds a range for each
// row of inputs, so it needs no calibration, and a row's result does not depend on the other rows.
type Projection struct {
	weights []int8 // laid out as a Layer's
	starts  []int16
	columns []columnTile
}

// columnTile turns a tile's integer sums back into numbers. The kernels depend on its layout.
type columnTile struct {
	scales, biases [TileCols]float32
	// totals holds the sum of each column's integer weights.
	totals [TileCols]float32
}

// tileSums holds the integer products of one tile.
type tileSums = [TileRows][TileCols]int32

// rowRange says that the level l of a row stands for low + l*step. The kernels depend on its layout.
type rowRange struct{ low, step float32 }

// NewProjection quantises weights, which have a row for each output and a multiple of 32 columns.
func NewProjection(weights Float, biases []float32) Projection {
	tiles, inputs := Tiles(weights.Rows, TileCols)/TileCols, Tiles(weights.Cols, laneBlock)
	p := Projection{weights: make([]int8, tiles*TileCols*inputs), columns: make([]columnTile, tiles)}
	row := make([]float32, inputs)
	for j := range weights.Rows {
		copy(row, weights.Row(j))
		scale, total := weightStep(row), 0
		for i, weight := range row {
			level := int8(math.RoundToEven(float64(weight / scale)))
			p.weights[weightPlace(inputs, i, j)] = level
			total += int(level)
		}
		tile, at := &p.columns[j/TileCols], j%TileCols
		tile.scales[at], tile.biases[at], tile.totals[at] = scale, biases[j], float32(total)
	}
	p.starts = laneStarts(p.weights)
	return p
}

// Tiles rounds a size up to whole tiles.
func Tiles(size, tile int) int { return (size + tile - 1) / tile * tile }

// Put stores the projection under a name.
func (p Projection) Put(w *modelfile.Writer, name string) {
	var columns []float32
	for _, tile := range p.columns {
		columns = append(append(append(columns, tile.scales[:]...), tile.biases[:]...), tile.totals[:]...)
	}
	modelfile.Put(w, name+".weights", p.weights)
	modelfile.Put(w, name+".starts", p.starts)
	modelfile.Put(w, name+".columns", columns)
}

// GetProjection returns a projection stored by Put.
func GetProjection(r *modelfile.Reader, name string) Projection {
	p := Projection{weights: modelfile.Get[int8](r, name+".weights"), starts: modelfile.Get[int16](r, name+".starts")}
	for tile := range slices.Chunk(modelfile.Get[float32](r, name+".columns"), 3*TileCols) {
		type part = [TileCols]float32
		p.columns = append(p.columns, columnTile{part(tile), part(tile[TileCols:]), part(tile[2*TileCols:])})
	}
	return p
}

// Levels holds quantised rows for a Projection. It can be reused, but not shared.
type Levels struct {
	// stride is cols in whole blocks.
	rows, cols, stride int
	levels             []uint8
	ranges             []rowRange
	padded             []float32
	sums               tileSums
}

// Reset makes room for rows of a width.
func (l *Levels) Reset(rows, cols int) {
	padded := Tiles(rows, TileRows)
	l.rows, l.cols, l.stride = rows, cols, Tiles(cols, laneBlock)
	l.levels = slices.Grow(l.levels[:0], padded*l.stride)[:padded*l.stride]
	l.ranges = slices.Grow(l.ranges[:0], padded)[:padded]
	clear(l.ranges[rows:])
}

// Set quantises one row.
func (l *Levels) Set(row int, values []float32) {
	if values = values[:l.cols]; l.cols < l.stride {
		l.padded = append(append(l.padded[:0], values...), make([]float32, l.stride-l.cols)...)
		values = l.padded
	}
	step := activationStep(values)
	low := -wideZero * step
	kernels.wide.quantize(l.levels[row*l.stride:][:l.stride], values, low, 1/step)
	l.ranges[row] = rowRange{low, step}
}

// Apply makes out the projection of each row. Its rows and columns are padded to whole tiles.
func (p Projection) Apply(out *Float, in *Levels) {
	panel := TileCols * in.stride
	if len(p.weights) != len(p.columns)*panel || len(p.starts) != len(p.weights)/laneWeights {
		panic("matrix: the rows do not fit the projection")
	}
	out.Reshape(len(in.ranges), len(p.columns)*TileCols)
	for j := range p.columns {
		weights, starts := p.weights[j*panel:], p.starts[j*panel/laneWeights:]
		for i := 0; i < in.rows; i += TileRows {
			kernels.wide.sumTile(&in.sums, in.levels[i*in.stride:], weights, &p.columns[j], in.stride, starts, i/TileRows)
			ranges := (*[TileRows]rowRange)(in.ranges[i:])
			kernels.wide.finishTile(out.Data[i*out.Stride+j*TileCols:], &in.sums, &p.columns[j], ranges, out.Stride)
		}
	}
}
