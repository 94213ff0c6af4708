package morph

import (
	"maps"
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// LevelsPerDoubling is the resolution of a Level.
const LevelsPerDoubling = 2

// Level puts a count on a logarithmic scale: 0 for none, 1 for one, 3 for two, 5 for four.
func Level(count float64) uint8 {
	if count < 0.5 {
		return 0
	}
	return uint8(1 + math.Round(LevelsPerDoubling*math.Log2(max(count, 1))))
}

// Count turns a Level back into a count.
func Count(level uint8) float64 {
	if level == 0 {
		return 0
	}
	return math.Exp2(float64(level-1) / LevelsPerDoubling)
}

// Kind tells apart the things that one Counts table counts. The values are part of the model format.
type Kind uint64

// The kinds of count.
const (
	// OfForm counts a lower-cased form in running text.
	OfForm Kind = iota
	// OfName counts a lower-cased form where it had a capital inside a sentence.
	OfName
	// OfLemma counts a lemma, in its own letter case.
	OfLemma
	// OfListed is the count that the word lists give to a lower-cased form.
	OfListed
	// OfHeadword marks a lemma that a dictionary lists.
	OfHeadword
	// OfApart counts two lower-cased words, with a space between, that text also has as one word.
	OfApart
	// OfSmall counts a form that OfName counts, where it had no capital inside a sentence.
	OfSmall
	// OfLanguage is the first kind that a language's own rules may use.
	OfLanguage Kind = 16
)

// Key names a count.
func (k Kind) Key(text string) uint64 { return modelfile.Mix(modelfile.Hash(text), uint64(k)) }

// LemmaKey names the count of a lemma in one part of speech.
func LemmaKey(lemma, upos string) uint64 {
	return modelfile.Mix(OfLemma.Key(lemma), modelfile.Hash(upos))
}

// Counts holds the Level of many counts in four bytes each: 24 bits of the key, and the level.
type Counts []uint32

// NewCounts stores counts by key.
func NewCounts(counts map[uint64]float64) Counts {
	c := make(Counts, len(counts)*4/3+1)
	for _, key := range slices.Sorted(maps.Keys(counts)) {
		if level := Level(counts[key]); level > 0 {
			slot := c.slot(key)
			c[slot] = uint32(key)<<8 | uint32(max(level, uint8(c[slot])))
		}
	}
	return c
}

func (c Counts) slot(key uint64) int {
	slot := int(key >> 32 * uint64(len(c)) >> 32)
	for c[slot] != 0 && c[slot]>>8 != uint32(key)&0xFFFFFF {
		if slot++; slot == len(c) {
			slot = 0
		}
	}
	return slot
}

// Level returns the Level of a key's count.
func (c Counts) Level(key uint64) uint8 {
	if len(c) == 0 {
		return 0
	}
	return uint8(c[c.slot(key)])
}
