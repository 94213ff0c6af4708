package errormodel

import (
	"cmp"
	"slices"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Index finds the strings of a list that lie within a few edits of another. It scans those of
// a like length, and skips nearly all for the letters that they lack.
type Index struct {
	firsts     []uint32 // for each length, its first string
	offsets    []uint32 // for each length, where its strings start in text
	signatures []uint64
	ids        []int32
	text       []byte // a byte for each letter
	holders    holders
}

// Match is a string that Search found.
type Match struct {
	// ID is the string's place in the list given to NewIndex.
	ID int32
	// Distance counts insertions, deletions, substitutions and swaps of neighbours.
	Distance int32
}

// signature has a bit for each letter that occurs, and another for each that occurs twice.
func signature(word []byte) (set uint64) {
	for _, letter := range word {
		bit := uint64(1) << (letter & 31)
		set |= bit | set&bit<<32
	}
	return set
}

// NewIndex indexes a list. It leaves out empty strings, and those longer than MaxWord.
func NewIndex(list []string) *Index {
	x := &Index{}
	narrowed := make([][]byte, len(list))
	for id, word := range list {
		if narrowed[id] = align.Narrow(nil, word); word != "" && len(narrowed[id]) <= MaxWord {
			x.ids = append(x.ids, int32(id))
		}
	}
	slices.SortStableFunc(x.ids, func(a, b int32) int { return cmp.Compare(len(narrowed[a]), len(narrowed[b])) })
	startLengths := func(upTo int) {
		for len(x.firsts) <= upTo {
			x.firsts, x.offsets = append(x.firsts, uint32(len(x.signatures))), append(x.offsets, uint32(len(x.text)))
		}
	}
	for _, id := range x.ids {
		startLengths(len(narrowed[id]))
		x.signatures, x.text = append(x.signatures, signature(narrowed[id])), append(x.text, narrowed[id]...)
	}
	startLengths(MaxWord + 1)
	x.holders = newHolders(x.signatures)
	return x
}

// Subset returns an index of the strings that keep accepts, with the same ids. It is searched faster.
func (x *Index) Subset(keep func(id int32) bool) *Index {
	s := &Index{}
	for length, first := range x.firsts {
		s.firsts, s.offsets = append(s.firsts, uint32(len(s.ids))), append(s.offsets, uint32(len(s.text)))
		for at := first; at < x.firsts[min(length+1, len(x.firsts)-1)]; at++ {
			if keep(x.ids[at]) {
				s.ids, s.signatures = append(s.ids, x.ids[at]), append(s.signatures, x.signatures[at])
				s.text = append(s.text, x.text[int(x.offsets[length])+int(at-first)*length:][:length]...)
			}
		}
	}
	s.holders = newHolders(s.signatures)
	return s
}

// Put stores the index under a name.
func (x *Index) Put(w *modelfile.Writer, name string) {
	modelfile.Put(w, name+".firsts", x.firsts)
	modelfile.Put(w, name+".offsets", x.offsets)
	modelfile.Put(w, name+".signatures", x.signatures)
	modelfile.Put(w, name+".ids", x.ids)
	modelfile.Put(w, name+".text", x.text)
}

// GetIndex returns an index stored by Put.
func GetIndex(r *modelfile.Reader, name string) *Index {
	x := &Index{
		firsts: modelfile.Get[uint32](r, name+".firsts"), offsets: modelfile.Get[uint32](r, name+".offsets"),
		signatures: modelfile.Get[uint64](r, name+".signatures"), ids: modelfile.Get[int32](r, name+".ids"),
		text: modelfile.Get[byte](r, name+".text"),
	}
	x.holders = newHolders(x.signatures)
	return x
}

// Search appends the strings within maxDistance of a word, shorter ones first.
func (x *Index) Search(found []Match, word string, maxDistance int) []Match {
	var buffer [MaxWord]byte
	typed := align.Narrow(buffer[:0], word)
	if len(typed) == 0 || len(typed) > MaxWord {
		return found
	}
	set, p := signature(typed), align.NewPattern(typed)
	near := make([]int32, 0, 256)
	for length := max(1, len(typed)-maxDistance); length <= min(MaxWord, len(typed)+maxDistance); length++ {
		// Each letter that a string lacks takes an edit, and so does each letter by which it is longer.
		first, mayLack := int32(x.firsts[length]), maxDistance-max(length-len(typed), 0)
		// The near ones are listed first, so that the waits for their letters overlap.
		near = x.holders.appendNear(near[:0], set, int(first), int(x.firsts[length+1]), mayLack)
		text := x.text[x.offsets[length]:]
		for four := range slices.Chunk(near, align.Together) {
			var words [align.Together][]byte
			for i := range words {
				words[i] = text[int(four[min(i, len(four)-1)]-first)*length:][:length]
			}
			distances := p.Distances(&words)
			for i, at := range four {
				if distances[i] <= maxDistance {
					found = append(found, Match{x.ids[at], int32(distances[i])})
				}
			}
		}
	}
	return found
}
