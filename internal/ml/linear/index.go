package linear

import (
	"errors"
	"maps"
	"math/bits"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Index maps 64-bit hashes to numbers with one visit to memory. It keeps 32 bits of each
// key beside its place, so about one absent key in a billion is mistaken for a present one.
type Index struct{ slots []uint64 }

// NewIndex builds an index.
func NewIndex(values map[uint64]uint32) Index {
	x := Index{make([]uint64, len(values)*3/2+1)}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		slot, check := x.place(key)
		for x.slots[slot] != 0 {
			slot = (slot + 1) % len(x.slots)
		}
		x.slots[slot] = uint64(check)<<32 | uint64(values[key])
	}
	return x
}

func (x Index) place(key uint64) (slot int, check uint32) {
	high, _ := bits.Mul64(key*0x9E3779B97F4A7C15, uint64(len(x.slots)))
	return int(high), uint32(key) | 1
}

// Find returns the number stored under a key.
func (x Index) Find(key uint64) (uint32, bool) {
	slot, check := x.place(key)
	for x.slots[slot] != 0 {
		if uint32(x.slots[slot]>>32) == check {
			return uint32(x.slots[slot]), true
		}
		if slot++; slot == len(x.slots) {
			slot = 0
		}
	}
	return 0, false
}

// Put stores the index under a name.
func (x Index) Put(w *modelfile.Writer, name string) { modelfile.Put(w, name, x.slots) }

// GetIndex returns an index stored by Put. A failure is left in r.Err.
func GetIndex(r *modelfile.Reader, name string) Index {
	x := Index{modelfile.Get[uint64](r, name)}
	if !slices.Contains(x.slots, 0) {
		r.Fail(errors.New("one of its tables has no free place"))
	}
	return x
}
