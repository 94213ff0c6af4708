package errormodel

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestHoldersListTheStringsThatLackFewLetters(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	signatures := make([]uint64, 3*blockStrings-9)
	for i := range signatures {
		signatures[i] = random.Uint64()
	}
	const wanted, first, end = 1<<63 | 0xF0F1, 70, 2*blockStrings + 5
	h := newHolders(signatures)
	for mayLack := range maxCounted {
		var want []int32
		for at := first; at < end; at++ {
			if bits.OnesCount64(wanted&^signatures[at]) <= mayLack {
				want = append(want, int32(at))
			}
		}
		if got := h.appendNear(nil, wanted, first, end, mayLack); !slices.Equal(got, want) {
			t.Errorf("lacking at most %d: got %v, want %v", mayLack, got, want)
		}
	}
	var got, portable tally
	countLacking(&got, h.blocks[1:], h.perSet, wanted)
	if countLackingPortable(&portable, h.blocks[1:], h.perSet, wanted); got != portable {
		t.Errorf("the tally is %x, and portably %x", got, portable)
	}
}
