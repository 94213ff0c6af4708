package align

import "math/bits"

// MaxLetters is the length of the longest word that a Pattern takes.
const MaxLetters = 40

// Distance counts the insertions, deletions, substitutions and swaps of neighbours between two words.
// When the first is longer than MaxLetters, it gives the longer one's length.
func Distance(a, b string) int {
	var first, second [MaxLetters]byte
	x, y := Narrow(first[:0], a), Narrow(second[:0], b)
	if len(x) == 0 || len(x) > MaxLetters {
		return max(len(x), len(y))
	}
	p := NewPattern(x)
	return p.Distance(y)
}

// Narrow appends a byte for each letter. Letters outside ASCII share the upper half of the bytes.
func Narrow(into []byte, word string) []byte {
	for _, r := range word {
		if r > 127 {
			r = 128 + r%127
		}
		into = append(into, byte(r))
	}
	return into
}

// Pattern computes edit distances a column at a time, in the bits of a machine word (Myers; Hyyrö).
type Pattern struct {
	places [256]uint64
	length int
}

// NewPattern prepares a narrowed word for comparison with many others.
func NewPattern(word []byte) (p Pattern) {
	for i, letter := range word {
		p.places[letter] |= 1 << i
	}
	p.length = len(word)
	return p
}

// Distance returns the edit distance to another narrowed word.
func (p *Pattern) Distance(word []byte) int {
	var down, diagonal, previous uint64
	up := ^uint64(0)
	for _, letter := range word {
		equal := p.places[letter]
		swapped := (^diagonal & equal) << 1 & previous
		diagonal = (equal&up + up) ^ up | equal | down | swapped
		rises, falls := (down|^(diagonal|up))<<1|1, (diagonal&up)<<1
		up, down, previous = falls|^(diagonal|rises), diagonal&rises, equal
	}
	rows := uint64(1)<<p.length - 1
	return len(word) + bits.OnesCount64(up&rows) - bits.OnesCount64(down&rows)
}
