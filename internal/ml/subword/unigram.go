package subword

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const (
	// spaceMark stands for the space before a word.
	spaceMark = "▁"
	// unknownPenalty is how far below the rarest piece SentencePiece scores a character that is in no piece.
	unknownPenalty = 10
	scoresArray    = ".scores"
)

// unigram is SentencePiece's model, as XLM-RoBERTa has it. It cuts a word into the pieces with the highest total score.
type unigram struct {
	characters characterMap
	pieces     *modelfile.Strings
	// scores are log-probabilities. That of a special token is minus infinity.
	scores []float32
	unigramFacts
}

// unigramFacts is the part of a unigram that is stored as JSON.
type unigramFacts struct {
	Unknown      int32   `json:"unknown"`
	UnknownScore float64 `json:"unknown_score"`
	// Longest is the size of the longest piece, in bytes.
	Longest int `json:"longest"`
}

type scoredPiece struct {
	text  string
	score float32
}

func (p *scoredPiece) UnmarshalJSON(data []byte) error {
	return json.Unmarshal(data, &[2]any{&p.text, &p.score})
}

func parseUnigram(data []byte) (Tokenizer, error) {
	var file struct {
		Special    []struct{ ID int } `json:"added_tokens"`
		Normalizer struct {
			Type string
			Map  []byte `json:"precompiled_charsmap"`
		}
		Model struct {
			Unknown int32 `json:"unk_id"`
			Vocab   []scoredPiece
		}
	}
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, fmt.Errorf("it is not a unigram tokeniser: %w", err)
	}
	if file.Model.Unknown < 0 || int(file.Model.Unknown) >= len(file.Model.Vocab) {
		return nil, errors.New("its vocabulary lacks the unknown piece")
	}
	if kind := file.Normalizer.Type; kind != "" && kind != "Precompiled" {
		return nil, fmt.Errorf("its normaliser is %s, and not SentencePiece's own", kind)
	}
	characters, err := parseCharacterMap(file.Normalizer.Map)
	if err != nil {
		return nil, err
	}
	u, texts := &unigram{characters: characters}, make([]string, len(file.Model.Vocab))
	for id, piece := range file.Model.Vocab {
		texts[id], u.scores, u.Longest = piece.text, append(u.scores, piece.score), max(u.Longest, len(piece.text))
	}
	u.pieces = modelfile.NewStrings(texts)
	u.Unknown, u.UnknownScore = file.Model.Unknown, float64(slices.Min(u.scores))-unknownPenalty
	for _, special := range file.Special {
		if 0 <= special.ID && special.ID < len(u.scores) {
			u.scores[special.ID] = float32(math.Inf(-1))
		}
	}
	return u, nil
}

func (u *unigram) Put(w *modelfile.Writer, name string) {
	modelfile.Put(w, name+".trie", u.characters.trie)
	modelfile.Put(w, name+".replacements", []byte(u.characters.replacements))
	w.PutStrings(name+".pieces", u.pieces)
	modelfile.Put(w, name+scoresArray, u.scores)
	w.PutJSON(name+".facts", u.unigramFacts)
}

func getUnigram(r *modelfile.Reader, name string) *unigram {
	u := &unigram{
		characters: characterMap{modelfile.Get[uint32](r, name+".trie"), r.Text(name + ".replacements")},
		pieces:     r.Strings(name + ".pieces"), scores: modelfile.Get[float32](r, name+scoresArray),
	}
	r.JSON(name+".facts", &u.unigramFacts)
	return u
}

func (u *unigram) Append(ids []int32, text string) []int32 {
	text = u.characters.apply(text)
	first, _ := utf8.DecodeRuneInString(text)
	for i, word := range strings.Fields(text) {
		if i > 0 || unicode.IsSpace(first) {
			word = spaceMark + word
		}
		ids = u.appendWord(ids, word)
	}
	return ids
}

// cutting is the best way to cut a word up to some byte: its score, and its last piece.
type cutting struct {
	score   float64
	start   int
	id      int32
	reached bool
}

func (u *unigram) appendWord(ids []int32, word string) []int32 {
	best := make([]cutting, len(word)+1)
	for start := range word {
		offer := func(end int, id int32, score float64) {
			if score += best[start].score; !best[end].reached || score > best[end].score {
				best[end] = cutting{score, start, id, true}
			}
		}
		_, size := utf8.DecodeRuneInString(word[start:])
		offer(start+size, u.Unknown, u.UnknownScore)
		for end := start + size; end <= min(len(word), start+u.Longest); end++ {
			if id := u.pieces.Find(word[start:end]); id >= 0 {
				offer(end, id, float64(u.scores[id]))
			}
		}
	}
	first := len(ids)
	for end := len(word); end > 0; end = best[end].start {
		// Unknown characters in a row make one piece.
		if id := best[end].id; id != u.Unknown || len(ids) == first || ids[len(ids)-1] != id {
			ids = append(ids, id)
		}
	}
	slices.Reverse(ids[first:])
	return ids
}
