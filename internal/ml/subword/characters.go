package subword

import (
	"encoding/binary"
	"errors"
	"strings"
	"unicode/utf8"
)

// characterMap is SentencePiece's normalisation, which for XLM-RoBERTa is close to NFKC. The zero value changes nothing.
type characterMap struct {
	// trie is a double array in the layout of Darts-clone. It leads from a text to the start of its replacement.
	trie []uint32
	// replacements each end with a zero byte.
	replacements string
}

// The fields of a unit of the trie.
const (
	isValue     = 1 << 31
	labelMask   = isValue | 0xFF
	hasValue    = 1 << 8
	isFarOffset = 1 << 9
	offsetShift = 10
	farShift    = 8
)

// parseCharacterMap reads the size of the trie in bytes, the trie, and the replacements.
func parseCharacterMap(data []byte) (m characterMap, err error) {
	const unitBytes = 4
	if len(data) == 0 {
		return m, nil
	}
	if len(data) < unitBytes || int64(binary.LittleEndian.Uint32(data)) > int64(len(data)-unitBytes) {
		return m, errors.New("its map of characters is cut short")
	}
	m.trie = make([]uint32, binary.LittleEndian.Uint32(data)/unitBytes)
	read, err := binary.Decode(data[unitBytes:], binary.LittleEndian, m.trie)
	m.replacements = string(data[unitBytes+read:])
	return m, err
}

func (m characterMap) apply(text string) string {
	var out strings.Builder
	for text != "" {
		replacement, size := m.longestMatch(text)
		if size == 0 {
			_, size = utf8.DecodeRuneInString(text)
			replacement = text[:size]
		}
		out.WriteString(replacement)
		text = text[size:]
	}
	return out.String()
}

// longestMatch finds the longest start of a text that has a replacement. Its size is 0 where there is none.
func (m characterMap) longestMatch(text string) (replacement string, size int) {
	at := offsetOf(m.unit(0))
	for i := 0; i < len(text) && text[i] != 0; i++ {
		at ^= uint32(text[i])
		unit := m.unit(at)
		if unit&labelMask != uint32(text[i]) {
			break
		}
		if at ^= offsetOf(unit); unit&hasValue != 0 {
			start := min(int(m.unit(at)&^isValue), len(m.replacements))
			replacement, _, _ = strings.Cut(m.replacements[start:], "\x00")
			size = i + 1
		}
	}
	return replacement, size
}

func (m characterMap) unit(at uint32) uint32 {
	if int(at) >= len(m.trie) {
		return 0
	}
	return m.trie[at]
}

func offsetOf(unit uint32) uint32 {
	if unit&isFarOffset != 0 {
		return unit >> offsetShift << farShift
	}
	return unit >> offsetShift
}
