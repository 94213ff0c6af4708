package subword

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// bytePairs is byte-level pair encoding, as RoBERTa has it.
type bytePairs struct {
	bytes []int32 // the id of each byte
	// pairs is sorted. Each has the rank and the id of its merge at the same place in merges.
	pairs  []uint64
	merges []uint64
}

func pair(left, right int32) uint64 { return uint64(left)<<32 | uint64(right) }

func parseBytePairs(data []byte) (Tokenizer, error) {
	var file struct {
		Model struct {
			Vocab  map[string]int32
			Merges []merge
		}
	}
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, err
	}
	var missing error
	id := func(piece string) int32 {
		id, found := file.Model.Vocab[piece]
		if !found {
			missing = fmt.Errorf("its vocabulary lacks %q", piece)
		}
		return id
	}
	t := &bytePairs{}
	for _, symbol := range byteSymbols() {
		t.bytes = append(t.bytes, id(string(symbol)))
	}
	merges := map[uint64]uint64{}
	for rank, m := range file.Model.Merges {
		key := pair(id(m[0]), id(m[1]))
		t.pairs, merges[key] = append(t.pairs, key), pair(int32(rank), id(m[0]+m[1]))
	}
	slices.Sort(t.pairs)
	for _, key := range t.pairs {
		t.merges = append(t.merges, merges[key])
	}
	return t, missing
}

// merge is two pieces, which older files write as one string.
type merge [2]string

func (m *merge) UnmarshalJSON(data []byte) error {
	var both string
	if json.Unmarshal(data, &both) != nil {
		return json.Unmarshal(data, (*[2]string)(m))
	}
	m[0], m[1], _ = strings.Cut(both, " ")
	return nil
}

// byteSymbols returns the character that stands for each byte in a vocabulary: itself where that can be seen.
func byteSymbols() (symbols [256]rune) {
	spare := rune(len(symbols))
	for b := range rune(len(symbols)) {
		if symbols[b] = b; b == ' ' || !unicode.IsPrint(b) {
			symbols[b] = spare
			spare++
		}
	}
	return symbols
}

func (t *bytePairs) Put(w *modelfile.Writer, name string) {
	modelfile.Put(w, name+".bytes", t.bytes)
	modelfile.Put(w, name+".pairs", t.pairs)
	modelfile.Put(w, name+".merges", t.merges)
}

func getBytePairs(r *modelfile.Reader, name string) *bytePairs {
	return &bytePairs{
		bytes:  modelfile.Get[int32](r, name+".bytes"),
		pairs:  modelfile.Get[uint64](r, name+".pairs"),
		merges: modelfile.Get[uint64](r, name+".merges"),
	}
}

func (t *bytePairs) Append(ids []int32, text string) []int32 {
	for text != "" {
		start, size := len(ids), chunkSize(text)
		for i := range size {
			ids = append(ids, t.bytes[text[i]])
		}
		ids, text = ids[:start+len(t.merge(ids[start:]))], text[size:]
	}
	return ids
}

// merge joins neighbours, the earliest learned pair first, until no pair is known.
func (t *bytePairs) merge(ids []int32) []int32 {
	for {
		best, at := uint64(math.MaxUint64), -1
		for i := range len(ids) - 1 {
			if place, found := slices.BinarySearch(t.pairs, pair(ids[i], ids[i+1])); found && t.merges[place] < best {
				best, at = t.merges[place], i
			}
		}
		if at < 0 {
			return ids
		}
		ids[at] = int32(best)
		ids = slices.Delete(ids, at+1, at+2)
	}
}

// endings are the chunks that GPT-2's rules set apart in every language.
var endings = [...]string{"'s", "'t", "'re", "'ve", "'m", "'ll", "'d"}

type class uint8

const (
	space class = iota
	letter
	number
	other
)

func classOf(r rune) class {
	switch {
	case unicode.IsLetter(r):
		return letter
	case unicode.IsNumber(r):
		return number
	case unicode.IsSpace(r):
		return space
	}
	return other
}

// chunkSize measures the first stretch that merges stay inside: a run of one class, with the space before it.
func chunkSize(text string) int {
	for _, ending := range endings {
		if strings.HasPrefix(text, ending) {
			return len(ending)
		}
	}
	rest := strings.TrimPrefix(text, " ")
	if first, _ := utf8.DecodeRuneInString(rest); rest != "" && classOf(first) != space {
		return len(text) - len(strings.TrimLeftFunc(rest, func(r rune) bool { return classOf(r) == classOf(first) }))
	}
	// A run of white space leaves its last character to what follows.
	run := len(text) - len(strings.TrimLeftFunc(text, unicode.IsSpace))
	if _, last := utf8.DecodeLastRuneInString(text[:run]); run < len(text) && run > last {
		return run - last
	}
	return run
}
