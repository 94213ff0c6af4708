package errormodel

import "math/bits"

const (
	// blockStrings is how many strings are judged at once, each in one bit of a vector.
	blockStrings = 256
	// maxCounted is how many of the letters that a string lacks are counted.
	maxCounted = 5
)

// block has a bit for each of some strings.
type block [blockStrings / 64]uint64

// tally holds the strings of a block that lack more than no letter, more than one, and so on.
type tally [maxCounted]block

// holders has, for each bit of a signature, the set of the strings that have it. The sets lie end to end.
type holders struct {
	blocks []block
	perSet int
}

func newHolders(signatures []uint64) holders {
	h := holders{perSet: (len(signatures) + blockStrings - 1) / blockStrings}
	h.blocks = make([]block, 64*h.perSet)
	for at, set := range signatures {
		for ; set != 0; set &= set - 1 {
			h.blocks[bits.TrailingZeros64(set)*h.perSet+at/blockStrings][at%blockStrings/64] |= 1 << (at % 64)
		}
	}
	return h
}

// appendNear appends the strings, from first and before end, that lack at most so many bits of a signature.
func (h holders) appendNear(near []int32, signature uint64, first, end, mayLack int) []int32 {
	var lacking tally
	for b := first / blockStrings; b*blockStrings < end; b++ {
		far := block{}
		if mayLack < maxCounted {
			countLacking(&lacking, h.blocks[b:], h.perSet, signature)
			far = lacking[mayLack]
		}
		for i := range far {
			for kept := ^far[i]; kept != 0; kept &= kept - 1 {
				if at := b*blockStrings + i*64 + bits.TrailingZeros64(kept); first <= at && at < end {
					near = append(near, int32(at))
				}
			}
		}
	}
	return near
}

// countLackingPortable tallies one block, whose part of each set is perSet after the last.
func countLackingPortable(t *tally, blocks []block, perSet int, signature uint64) {
	for i := range t[0] {
		var one, two, three, four, five uint64
		for rest := signature; rest != 0; rest &= rest - 1 {
			lack := ^blocks[bits.TrailingZeros64(rest)*perSet][i]
			one, two, three, four, five = one|lack, two|one&lack, three|two&lack, four|three&lack, five|four&lack
		}
		t[0][i], t[1][i], t[2][i], t[3][i], t[4][i] = one, two, three, four, five
	}
}
