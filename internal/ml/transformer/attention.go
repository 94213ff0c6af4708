package transformer

import "github.com/emend-nlp/emend/internal/ml/matrix"

// Softmax works on whole vectors of this many scores.
const scoreLanes = 8

// attend turns the queries, keys and values in r.wide into r.attended. Each window sees only itself.
func (r *Reader) attend(lengths []int) {
	m, at := r.model, 0
	size := m.Width / m.Heads
	r.attended.Reshape(r.rows.Rows, m.Width)
	for _, length := range lengths {
		window, out := r.wide.Slice(at, at+length), r.attended.Slice(at, at+length)
		for first := 0; first < m.Width; first += size {
			r.weigh(window.Columns(first, size), window.Columns(m.Width+first, size))
			r.blend(out.Columns(first, size), window.Columns(2*m.Width+first, size))
		}
		at += length
	}
}

// weigh leaves in r.weights how much each query heeds each key, and in r.sums the total for each query.
// The queries are already scaled.
func (r *Reader) weigh(queries, keys matrix.Float) {
	length := keys.Rows
	rows, cols := matrix.Tiles(length, matrix.TileRows), matrix.Tiles(length, matrix.TileCols)
	r.narrow.Resize(rows, queries.Cols)
	r.keys.Resize(keys.Cols, cols)
	for i := range length {
		copy(r.narrow.Row(i), queries.Row(i))
	}
	r.keys.SetTransposed(keys)
	r.weights.Resize(rows, cols)
	r.weights.AddProduct(r.narrow, r.keys)
	r.sums = r.sums[:0]
	for i := range length {
		scores := r.weights.Row(i)[:matrix.Tiles(length, scoreLanes)]
		for j := length; j < len(scores); j++ {
			scores[j] = matrix.Impossible
		}
		r.sums = append(r.sums, matrix.Exponentiate(scores))
	}
}

func (r *Reader) blend(out, values matrix.Float) {
	r.narrow.Resize(r.weights.Rows, values.Cols)
	r.narrow.AddProduct(r.weights, values)
	for i, sum := range r.sums {
		matrix.Scale(out.Row(i), r.narrow.Row(i), 1/sum)
	}
}
