package lstm

import (
	"sync/atomic"

	"github.com/emend-nlp/emend/internal/ml/matrix"
)

const (
	gateSums = 3 * state
	// So many distinct inputs are remembered, in 9 MB. Those that come first are mostly the commonest.
	maxRemembered = 2048
	slotBits      = 12
)

// wordSums is what a token's embedding adds to the gates, in each direction.
type wordSums struct {
	input Input
	sums  [2][gateSums]float32
}

// cells holds both directions' layers in two parts. The part that reads the embedding is two fifths
// of the work, and is the same wherever the word stands, so its results are remembered.
type cells struct {
	ofWord     [2]matrix.Layer
	ofState    [2]matrix.Rest
	slots      [1 << slotBits]atomic.Pointer[wordSums]
	remembered atomic.Int32
}

func (l *Layers) splitCells() *cells {
	l.once.Do(func() {
		c := &cells{}
		for direction := range c.ofWord {
			c.ofWord[direction], c.ofState[direction] = l.stored[direction].Split(embedding)
		}
		l.cells = c
	})
	return l.cells
}

// find returns an input's sums, or else the free slot where they belong.
func (c *cells) find(input Input) (*wordSums, *atomic.Pointer[wordSums]) {
	hash := (uint32(input[0]) + uint32(input[1])*0x85EBCA6B + uint32(input[2])*0xC2B2AE35) * 0x9E3779B1
	for at := hash >> (32 - slotBits); ; at++ {
		slot := &c.slots[at%uint32(len(c.slots))]
		if known := slot.Load(); known == nil || known.input == input {
			return known, slot
		}
	}
}

func (c *cells) remember(word *wordSums) {
	if known, slot := c.find(word.input); known == nil && c.remembered.Load() < maxRemembered {
		if slot.CompareAndSwap(nil, new(*word)) {
			c.remembered.Add(1)
		}
	}
}

// lookUp sets r.words for the tokens of the sentences.
func (r *Reading) lookUp(sentences [][]Input) {
	r.words, r.fresh = r.words[:0], r.fresh[:0]
	clear(r.freshPlaces)
	for _, sentence := range sentences {
		for _, input := range sentence {
			known, _ := r.cells.find(input)
			if r.words = append(r.words, known); known != nil {
				continue
			}
			if r.freshPlaces == nil {
				r.freshPlaces = map[Input]int{}
			}
			if _, seen := r.freshPlaces[input]; !seen {
				r.freshPlaces[input], r.fresh = len(r.fresh), append(r.fresh, wordSums{input: input})
			}
		}
	}
	for first := 0; first < len(r.fresh); first += lanes {
		r.sumFresh(r.fresh[first:min(first+lanes, len(r.fresh))])
	}
	for i, sentence := range sentences {
		for j, input := range sentence {
			if word := &r.words[r.starts[i]+j]; *word == nil {
				*word = &r.fresh[r.freshPlaces[input]]
			}
		}
	}
}

func (r *Reading) sumFresh(words []wordSums) {
	for i := range words {
		r.network.embed(r.levels[i*embedding:], words[i].input)
	}
	for direction, layer := range r.cells.ofWord {
		layer.Apply(r.sums[:], r.levels[:lanes*embedding])
		for i := range words {
			copy(words[i].sums[direction][:], r.sums[i*gateSums:])
		}
	}
	for i := range words {
		r.cells.remember(&words[i])
	}
}
