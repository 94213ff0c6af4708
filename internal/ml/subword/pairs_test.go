package subword

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

// tiny gives each byte its own value as its id, and the merges 256 and up.
func tiny(t *testing.T, merges ...any) Tokenizer {
	vocabulary := map[string]int{"bc": 256, "ab": 257, "Ġa": 258, "Ġabc": 259, "aa": 260}
	for id, symbol := range byteSymbols() {
		vocabulary[string(symbol)] = id
	}
	data, _ := json.Marshal(map[string]any{
		"pre_tokenizer": map[string]string{"type": "ByteLevel"},
		"model":         map[string]any{"vocab": vocabulary, "merges": merges},
	})
	tokenizer, err := Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	return tokenizer
}

func TestMergesInTheOrderOfLearning(t *testing.T) {
	tokenizer := tiny(t, "b c", []string{"a", "b"}, "Ġ a", "Ġa bc", "a a")
	for text, want := range map[string][]int32{
		"abc": {'a', 256}, "ab abc": {257, 259}, "aaa": {260, 'a'}, "b1c": {'b', '1', 'c'}, "é\xff": {0xC3, 0xA9, 0xFF}, "": nil,
	} {
		if got := tokenizer.Append(nil, text); !slices.Equal(got, want) {
			t.Errorf("%q gave %v, want %v", text, got, want)
		}
	}
}

func TestChunks(t *testing.T) {
	for _, want := range []string{"I| don|'t| pay| 12|€?!", "a|  | b|\n|\n|c|  ", " '|s|'s|'|S", " |\t|x"} {
		var chunks []string
		for text := strings.ReplaceAll(want, "|", ""); text != ""; text = text[chunkSize(text):] {
			chunks = append(chunks, text[:chunkSize(text)])
		}
		if got := strings.Join(chunks, "|"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestByteSymbols(t *testing.T) {
	s := byteSymbols()
	if s[0] != 'Ā' || s[' '] != 'Ġ' || s['!'] != '!' || s[0xA0] != 'ł' || s[0xAD] != 'Ń' || s[0xFF] != 'ÿ' {
		t.Errorf("got %q", s)
	}
}

func TestRefusesOtherKinds(t *testing.T) {
	for _, data := range []string{`{"pre_tokenizer":{"type":"Metaspace"}}`, `{"pre_tokenizer":{"type":"ByteLevel"}}`, "x"} {
		if _, err := Parse([]byte(data)); err == nil {
			t.Errorf("%s was accepted", data)
		}
	}
}
