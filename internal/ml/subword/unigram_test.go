package subword

import (
	"encoding/binary"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// tinyMap turns "x" into "ab", "xy" into "c", and "_" into a space. Each node's children have a block of 256 units.
func tinyMap() []byte {
	trie := make([]uint32, 5*256)
	link := func(parent int, label byte, block int, value uint32) {
		at := parent*256 ^ int(label)
		trie[at], trie[block*256] = uint32(at^block*256)<<offsetShift|hasValue|uint32(label), isValue|value
	}
	trie[0] = 1<<offsetShift | isFarOffset
	link(1, 'x', 2, 0)
	link(2, 'y', 3, 3)
	link(1, '_', 4, 5)
	data, _ := binary.Append(binary.LittleEndian.AppendUint32(nil, uint32(4*len(trie))), binary.LittleEndian, trie)
	return append(data, "ab\x00c\x00 \x00"...)
}

var tinyPieces = [][2]any{
	{"<s>", 0}, {"?", 0}, {"▁", -2}, {"a", -3}, {"b", -3}, {"c", -3}, {"▁ab", -4}, {"▁a", -2}, {"bc", -2}, {"<", -5}, {"s>", -5},
	{"äö", -5},
}

func unigramFile(normalizer map[string]any) []byte {
	data, _ := json.Marshal(map[string]any{
		"added_tokens": []any{map[string]int{"id": 0}, map[string]int{"id": 1}}, "normalizer": normalizer,
		"pre_tokenizer": map[string]any{"type": "Sequence", "pretokenizers": []any{map[string]string{"type": "Metaspace"}}},
		"model":         map[string]any{"unk_id": 1, "vocab": tinyPieces},
	})
	return data
}

func TestUnigramCutsForTheHighestScore(t *testing.T) {
	parsed, err := Parse(unigramFile(map[string]any{"type": "Precompiled", "precompiled_charsmap": tinyMap()}))
	if err != nil {
		t.Fatal(err)
	}
	w := modelfile.NewWriter(1)
	parsed.Put(w, "t")
	r, err := modelfile.Parse("t", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		" ab": "▁ab", " abc": "▁a bc", "ab": "a b", "a \t b\n": "a ▁ b", " ": "", "": "", "<s>": "< s>",
		"aüü\xffb": "a ? b", "ü ü": "? ▁ ?", "äöä": "äö ?", " x": "▁ab", "xyx": "c a b", "_a_a": "▁a ▁a", "a\x00": "a ?",
	} {
		for _, tokenizer := range []Tokenizer{parsed, Get(r, "t")} {
			var pieces []string
			for _, id := range tokenizer.Append([]int32{1}, text)[1:] {
				pieces = append(pieces, tinyPieces[id][0].(string))
			}
			if !slices.Equal(pieces, strings.Fields(want)) {
				t.Errorf("%q gave %q, want %q", text, pieces, want)
			}
		}
	}
}

func TestUnigramRefusesANormaliserThatItCannotFollow(t *testing.T) {
	for want, normalizer := range map[string]map[string]any{
		"its normaliser is Lowercase": {"type": "Lowercase"},
		"is cut short":                {"type": "Precompiled", "precompiled_charsmap": tinyMap()[:99]},
	} {
		if _, err := Parse(unigramFile(normalizer)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
