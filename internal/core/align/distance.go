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

// Together is how many words Distances takes. Each has a lane of a machine word, whose top bit stops the carries.
const Together, laneBits = 4, 16

// Distances is Distance for several words of one length, in half the time.
func (p *Pattern) Distances(words *[Together][]byte) (distances [Together]int) {
	if p.length >= laneBits {
		for i, word := range words {
			distances[i] = p.Distance(word)
		}
		return distances
	}
	const lowest = 1 | 1<<laneBits | 1<<(2*laneBits) | 1<<(3*laneBits)
	rows := uint64(1)<<p.length - 1
	var down, diagonal, previous uint64
	up, inside := rows*lowest, rows*lowest
	a, b, c, d := words[0], words[1][:len(words[0])], words[2][:len(words[0])], words[3][:len(words[0])]
	for i := range a {
		equal := p.places[a[i]] | p.places[b[i]]<<laneBits | p.places[c[i]]<<(2*laneBits) | p.places[d[i]]<<(3*laneBits)
		swapped := (^diagonal & equal) << 1 & previous
		diagonal = (equal&up + up) ^ up | equal | down | swapped
		rises, falls := (down|^(diagonal|up))<<1|lowest, (diagonal&up)<<1
		up, down, previous = (falls|^(diagonal|rises))&inside, diagonal&rises, equal
	}
	for i := range distances {
		distances[i] = len(a) + bits.OnesCount64(up>>(i*laneBits)&rows) - bits.OnesCount64(down>>(i*laneBits)&rows)
	}
	return distances
}
