// Package matrix has the arithmetic of the neural models. Each kernel has a portable version
// and vector versions that give the same bits, so results do not depend on the processor. Only training is exempt.
package matrix

import (
	"iter"
	"math/bits"
)

// Products are computed in tiles. A product's rows must be a multiple of TileRows, and its columns of TileCols.
const (
	TileRows = 4
	TileCols = 64

	depthBlock = 128 // so that a panel of the right operand stays in the nearest cache
	padding    = 16  // so that the rows of a panel do not compete for the same cache sets
)

// Float is a matrix, or a view of one.
type Float struct {
	Rows, Cols, Stride int
	Data               []float32
}

// Resize makes m a matrix of zeros, reusing its memory.
func (m *Float) Resize(rows, cols int) {
	m.Reshape(rows, cols)
	clear(m.Data)
}

// Reshape is Resize for a matrix that is about to be filled: it leaves any values.
func (m *Float) Reshape(rows, cols int) {
	size := rows * (cols + padding)
	if cap(m.Data) < size {
		m.Data = make([]float32, size, size+size/4)
	}
	*m = Float{Rows: rows, Cols: cols, Stride: cols + padding, Data: m.Data[:size]}
}

// Row returns one row.
func (m Float) Row(i int) []float32 { return m.Data[i*m.Stride:][:m.Cols] }

// Slice returns a view of the rows from first to last, without last.
func (m Float) Slice(first, last int) Float {
	return Float{Rows: last - first, Cols: m.Cols, Stride: m.Stride, Data: m.Data[first*m.Stride:]}
}

// Columns returns a view of count columns.
func (m Float) Columns(first, count int) Float {
	return Float{Rows: m.Rows, Cols: count, Stride: m.Stride, Data: m.Data[first:]}
}

// Transpose makes m the transpose of a.
func (m *Float) Transpose(a Float) {
	m.Resize(a.Cols, a.Rows)
	m.SetTransposed(a)
}

// SetTransposed stores the transpose of a in the first rows and columns of m.
func (m Float) SetTransposed(a Float) {
	rows, cols := a.Rows/vectorLanes*vectorLanes, a.Cols/vectorLanes*vectorLanes
	for i := 0; i < rows; i += vectorLanes {
		for j := 0; j < cols; j += vectorLanes {
			to := m.Data[j*m.Stride+i:][:(vectorLanes-1)*m.Stride+vectorLanes]
			from := a.Data[i*a.Stride+j:][:(vectorLanes-1)*a.Stride+vectorLanes]
			kernels.wide.transpose(to, from, m.Stride, a.Stride)
		}
	}
	for i := range a.Rows {
		if i == rows {
			cols = 0
		}
		for j, value := range a.Row(i)[cols:] {
			m.Data[(cols+j)*m.Stride+i] = value
		}
	}
}

// AddProduct adds a·b to m.
func (m Float) AddProduct(a, b Float) { m.add(kernels.floatTile, a.Data, a.Stride, 1, b) }

// AddFusedProduct is a faster AddProduct for training. Its last bits depend on whether the processor has x86's FMA.
func (m Float) AddFusedProduct(a, b Float) { m.add(fusedTile(), a.Data, a.Stride, 1, b) }

// AddTransposedProduct adds aᵀ·b to m, and rounds as AddFusedProduct does.
func (m Float) AddTransposedProduct(a, b Float) { m.add(fusedTile(), a.Data, 1, a.Stride, b) }

func fusedTile() floatKernel {
	if kernels.fusedTile != nil {
		return kernels.fusedTile
	}
	return kernels.floatTile
}

func (m Float) add(tile floatKernel, a []float32, rowStep, depthStep int, b Float) {
	if m.Rows == 0 || b.Rows == 0 {
		return
	}
	if m.Rows%TileRows != 0 || m.Cols%TileCols != 0 || b.Cols != m.Cols {
		panic("matrix: sizes do not fit the tiles")
	}
	_, _, _ = a[(m.Rows-1)*rowStep+(b.Rows-1)*depthStep], b.Row(b.Rows-1), m.Row(m.Rows-1) // the kernels check no bounds
	for k := 0; k < b.Rows; k += depthBlock {
		for j := 0; j < m.Cols; j += TileCols {
			for i := 0; i < m.Rows; i += TileRows {
				tile(m.Data[i*m.Stride+j:], a[i*rowStep+k*depthStep:], b.Data[k*b.Stride+j:],
					m.Stride, rowStep, depthStep, b.Stride, min(depthBlock, b.Rows-k))
			}
		}
	}
}

// Cell advances a long short-term memory whose input and forget gates are coupled. gates holds
// the sums for the keep gates, the proposals and the output gates, and is left holding their
// values. memory is updated in place. Its length must be a multiple of eight.
func Cell(gates, memory, output []float32) {
	kernels.cell(gates[:3*len(memory)], memory, output[:len(memory)])
}

// Add adds from to to. Its length must be a multiple of eight.
func Add(to, from []float32) { kernels.add(to[:len(from)], from) }

// Lanes is the number of values that Above compares at once.
const Lanes = 64

// Above yields, in order, the places of the values over a floor. Their number must be a multiple of Lanes.
func Above(values []float32, floor float32) iter.Seq[int] {
	return func(yield func(int) bool) {
		for first := 0; first < len(values); first += Lanes {
			for places := kernels.above((*[Lanes]float32)(values[first:]), floor); places != 0; places &= places - 1 {
				if !yield(first + bits.TrailingZeros64(places)) {
					return
				}
			}
		}
	}
}
