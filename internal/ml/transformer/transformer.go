// Package transformer runs an encoder of the RoBERTa family in 8-bit integers.
// A window's vectors are the same on every processor, whatever is read beside it.
package transformer

import (
	"fmt"

	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Config is the shape of an encoder.
type Config struct {
	Layers int `json:"layers"`
	Heads  int `json:"heads"`
	Width  int `json:"width"`
	// Inner is the width of the feed-forward networks.
	Inner int `json:"inner"`
	// FirstPosition is the row of the position embeddings that a window starts at.
	FirstPosition int     `json:"first_position"`
	Epsilon       float32 `json:"epsilon"`
}

// Model is safe for concurrent use, through a Reader for each goroutine.
type Model struct {
	Config
	// Each subword's embedding is a row of 16-bit levels with a scale.
	subwords      []int16
	subwordScales []float32
	positions     []float32
	norm          matrix.Affine
	layers        []layer
}

type layer struct {
	// project gives the queries, keys and values side by side.
	project, mix, expand, contract linear
	afterAttention, afterNetwork   matrix.Affine
}

// linear evens out its inputs before it quantises them, since a few are far larger than the rest.
type linear struct {
	smoothing matrix.Affine
	matrix.Projection
}

// Get returns a model that Prepare stored.
func Get(r *modelfile.Reader, c Config) *Model {
	m := &Model{
		Config:        c,
		subwords:      modelfile.Get[int16](r, "subwords"),
		subwordScales: modelfile.Get[float32](r, "subword-scales"),
		positions:     modelfile.Get[float32](r, "positions"),
		norm:          matrix.GetAffine(r, "norm"),
	}
	for i := range c.Layers {
		name := func(part string) string { return fmt.Sprintf("%d.%s", i, part) }
		get := func(part string) linear {
			return linear{matrix.GetAffine(r, name(part)), matrix.GetProjection(r, name(part))}
		}
		m.layers = append(m.layers, layer{
			project: get("project"), mix: get("mix"), expand: get("expand"), contract: get("contract"),
			afterAttention: matrix.GetAffine(r, name("after-attention")),
			afterNetwork:   matrix.GetAffine(r, name("after-network")),
		})
	}
	return m
}

// Reader holds one goroutine's working memory.
type Reader struct {
	model                        *Model
	rows, wide, narrow, attended matrix.Float
	keys, weights                matrix.Float
	levels                       matrix.Levels
	smoothed, sums               []float32
}

// NewReader returns working memory for the model.
func (m *Model) NewReader() *Reader {
	return &Reader{model: m, smoothed: make([]float32, max(m.Width, m.Inner))}
}

// Read encodes windows of subwords, which lie end to end in ids. It lends visit the output of each layer, counted from 1.
func (r *Reader) Read(ids []int32, lengths []int, visit func(layer int, rows matrix.Float)) {
	r.embed(ids, lengths)
	for i := range r.model.layers {
		l := &r.model.layers[i]
		r.apply(&r.wide, &l.project, r.rows)
		r.attend(lengths)
		r.apply(&r.narrow, &l.mix, r.attended)
		r.addAndNormalize(l.afterAttention)
		r.apply(&r.wide, &l.expand, r.rows)
		r.applyAfter(matrix.GELU, &r.narrow, &l.contract, r.wide)
		r.addAndNormalize(l.afterNetwork)
		visit(i+1, r.rows)
	}
}

func (r *Reader) embed(ids []int32, lengths []int) {
	m, at := r.model, 0
	r.rows.Reshape(len(ids), m.Width)
	for _, length := range lengths {
		for position, id := range ids[at : at+length] {
			row := r.rows.Row(at + position)
			for i, level := range m.subwords[int(id)*m.Width:][:m.Width] {
				row[i] = float32(level) * m.subwordScales[id]
			}
			matrix.Add(row, m.positions[position*m.Width:][:m.Width])
			m.norm.Normalize(row, m.Epsilon)
		}
		at += length
	}
}

func (r *Reader) apply(out *matrix.Float, l *linear, in matrix.Float) {
	r.applyAfter(func([]float32) {}, out, l, in)
}

// applyAfter activates each row just before it is quantised, since all the rows together do not fit the cache.
func (r *Reader) applyAfter(activate func(row []float32), out *matrix.Float, l *linear, in matrix.Float) {
	r.levels.Reset(r.rows.Rows, in.Cols)
	for i := range r.rows.Rows {
		activate(in.Row(i))
		l.smoothing.Apply(r.smoothed, in.Row(i))
		r.levels.Set(i, r.smoothed)
	}
	l.Apply(out, &r.levels)
}

func (r *Reader) addAndNormalize(norm matrix.Affine) {
	for i := range r.rows.Rows {
		matrix.Add(r.rows.Row(i), r.narrow.Row(i))
		norm.Normalize(r.rows.Row(i), r.model.Epsilon)
	}
}
