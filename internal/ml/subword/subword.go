// Package subword cuts text into the pieces that a pretrained encoder knows: by byte-level pairs, or by a unigram model.
package subword

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Tokenizer is safe for concurrent use.
type Tokenizer interface {
	// Append adds the ids of a text. One that opens with no space goes on from the word before. Special tokens such as
	// "<s>" are read as ordinary text. The work may grow with the square of a word's length, so callers shorten absurd words.
	Append(ids []int32, text string) []int32
	// Put stores the tokeniser under a name.
	Put(w *modelfile.Writer, name string)
}

// preTokenizer is the part of tokenizer.json that says how words are found, and so tells the two kinds apart.
type preTokenizer struct {
	Type  string
	Parts []preTokenizer `json:"pretokenizers"`
}

func (p preTokenizer) marksSpaces() bool {
	return p.Type == "Metaspace" || slices.ContainsFunc(p.Parts, preTokenizer.marksSpaces)
}

// Parse reads Hugging Face's tokenizer.json.
func Parse(data []byte) (Tokenizer, error) {
	var file struct {
		Words preTokenizer `json:"pre_tokenizer"`
	}
	switch err := json.Unmarshal(data, &file); {
	case err != nil:
		return nil, err
	case file.Words.Type == "ByteLevel":
		return parseBytePairs(data)
	case file.Words.marksSpaces():
		return parseUnigram(data)
	}
	return nil, errors.New("it is neither a tokeniser of byte-level pairs nor a unigram one")
}

// Get returns a tokeniser stored by Put.
func Get(r *modelfile.Reader, name string) Tokenizer {
	if r.Has(name + scoresArray) {
		return getUnigram(r, name)
	}
	return getBytePairs(r, name)
}
