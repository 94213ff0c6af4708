package encoder

import (
	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/ml/subword"
	"github.com/emend-nlp/emend/internal/ml/transformer"
)

const (
	// A word keeps its first subwords and its last, as in training. Only its first and last bytes are looked at.
	maxWordSubwords = 8
	maxWordBytes    = 64
	// A longer sentence is read in pieces of about a window each.
	maxSentenceSubwords = 256
	// Windows are read together until they have this many subwords, since every pass goes through all the weights.
	passSubwords = 96
)

// Sentence is what the encoder made of one sentence.
type Sentence struct {
	// Places has one entry for each word, and one more for the end.
	Places []Place
	// Syntax has one entry for each word, if it was asked for and the adapter has the heads.
	Syntax []Analysis
}

// Choice is one of a head's outputs, by its place in the Description's list.
type Choice struct {
	Index       int32
	Probability float32
}

// reader holds one goroutine's working memory.
type reader struct {
	*Model
	encoder *transformer.Reader

	// The pass in hand.
	ids     []int32
	lengths []int
	places  []place
	pieces  []piece

	middle, top, inputs, hidden, scores, spare, vectors matrix.Float
	levels                                              matrix.Levels
}

// place is a word's first and last subword, or a separator.
type place struct {
	first, last int
	word        string
}

// piece is a sentence, or a part of a long one. Its places end with a separator.
type piece struct {
	sentence *Sentence
	// from is its first word in the sentence, and at its first place in the pass.
	from, at, words int
}

func cut(ids []int32, subwords subword.Tokenizer, word string, unknown int32) []int32 {
	if len(word) > maxWordBytes {
		word = word[:maxWordBytes/2] + word[len(word)-maxWordBytes/2:]
	}
	start := len(ids)
	switch ids = subwords.Append(ids, word); {
	case len(ids) == start:
		return append(ids, unknown)
	case len(ids) > start+maxWordSubwords:
		return append(ids[:start+maxWordSubwords-1], ids[len(ids)-1])
	}
	return ids
}

// Read encodes consecutive sentences, in windows that give each some context. Every sentence
// must have a word, and every word the space that goes before it.
func (m *Model) Read(sentences [][]string, withSyntax bool) []Sentence {
	r, found := m.readers.Get().(*reader)
	if !found {
		r = &reader{Model: m, encoder: m.transformer.NewReader()}
	}
	read := r.read(sentences, withSyntax && m.HasSyntax())
	m.readers.Put(r) // not deferred: a panic leaves it half way through a pass
	return read
}

func (r *reader) read(sentences [][]string, withSyntax bool) []Sentence {
	read := make([]Sentence, len(sentences))
	var ids []int32
	var ends []int
	for i, words := range sentences {
		read[i].Places = make([]Place, len(words)+1)
		if withSyntax {
			read[i].Syntax = make([]Analysis, len(words))
		}
		ids, ends = ids[:0], append(ends[:0], 0)
		for _, word := range words {
			ids = cut(ids, r.subwords, word, r.Unknown)
			ends = append(ends, len(ids))
		}
		for from, to := 0, 0; from < len(words); from = to {
			to = r.pieceEnd(ends, from)
			r.makeRoom(ends[to] - ends[from] + 1)
			r.pieces = append(r.pieces, piece{sentence: &read[i], from: from, at: len(r.places), words: to - from})
			for j := from; j < to; j++ {
				r.add(words[j], ids[ends[j]:ends[j+1]]...)
			}
			r.add("", r.Separator)
		}
	}
	r.pass()
	return read
}

// pieceEnd returns the word before which a piece ends. ends counts the subwords before each word.
func (r *reader) pieceEnd(ends []int, from int) int {
	if words := len(ends) - 1; ends[words]-ends[from] < maxSentenceSubwords {
		return words
	}
	to := from + 1
	for ends[to+1]-ends[from] < min(r.WindowSubwords, maxSentenceSubwords)-1 {
		to++
	}
	return to
}

// makeRoom opens a new window, unless so many subwords fit the last.
func (r *reader) makeRoom(subwords int) {
	if len(r.lengths) > 0 && r.lengths[len(r.lengths)-1]+subwords <= r.WindowSubwords {
		return
	}
	if len(r.ids) >= passSubwords {
		r.pass()
	}
	r.ids, r.lengths = append(r.ids, r.Start), append(r.lengths, 1)
}

func (r *reader) add(word string, ids ...int32) {
	r.places = append(r.places, place{len(r.ids), len(r.ids) + len(ids) - 1, word})
	r.ids = append(r.ids, ids...)
	r.lengths[len(r.lengths)-1] += len(ids)
}

// pass encodes the windows in hand, and fills in their sentences.
func (r *reader) pass() {
	if len(r.ids) == 0 {
		return
	}
	r.encoder.Read(r.ids, r.lengths, func(layer int, rows matrix.Float) {
		if layer == r.SyntaxLayer {
			standardise(&r.middle, rows, r.heads.middle)
		}
		if layer == r.Config.Layers {
			standardise(&r.top, rows, r.heads.top)
		}
	})
	r.findEdits()
	if r.pieces[0].sentence.Syntax != nil {
		r.analyse()
	}
	r.ids, r.lengths, r.places, r.pieces = r.ids[:0], r.lengths[:0], r.places[:0], r.pieces[:0]
}

func standardise(to *matrix.Float, from matrix.Float, by matrix.Affine) {
	to.Reshape(from.Rows, from.Cols)
	for i := range from.Rows {
		by.Apply(to.Row(i), from.Row(i))
	}
}

// pool stores the mean of a place's first and last vectors.
func (p place) pool(to []float32, rows matrix.Float) {
	last := rows.Row(p.last)
	for i, value := range rows.Row(p.first) {
		to[i] = (value + last[i]) / 2
	}
}

// project applies p to so many rows of a width, which row gives.
func (r *reader) project(out *matrix.Float, p matrix.Projection, rows, width int, row func(i int) []float32) {
	r.levels.Reset(rows, width)
	for i := range rows {
		r.levels.Set(i, row(i))
	}
	p.Apply(out, &r.levels)
}
