package measure

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/models"
	"github.com/emend-nlp/emend/schemas"
)

// bandEnds holds the last rank of each frequency band. The words after them all make one more.
var bandEnds = [...]int{1000, 2000, 5000}

// IsWord tells whether a token counts in a rate per word.
func IsWord(t *schemas.Token) bool { return t.UPOS != "PUNCT" }

// WordList ranks folded words from 1, the commonest first. It is nil when there is no list.
type WordList map[string]int

func newWordList(words []string) WordList {
	if len(words) == 0 {
		return nil
	}
	list := WordList{}
	for _, word := range words {
		if word = letters.Fold(word); list[word] == 0 {
			list[word] = len(list) + 1
		}
	}
	return list
}

// readWordList takes the first word of each line of a user's file, so that counts may follow it.
func readWordList(ctx context.Context, path string) (WordList, error) {
	file := ingest.File{Name: path, Open: func() (io.ReadCloser, error) { return storage.Open(ctx, path) }}
	text, err := ingest.ReadText(file, nil)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, usererr.Errorf("--word-list %s does not exist; check its path", path)
	} else if err != nil {
		return nil, fmt.Errorf("--word-list: %w", err)
	}
	var words []string
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		fields := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;"`, r) })
		if len(fields) > 0 && strings.ContainsFunc(fields[0], unicode.IsLetter) {
			words = append(words, fields[0])
		}
	}
	if len(words) == 0 {
		return nil, usererr.Errorf("--word-list %s has no line that starts with a word; put one on each, the commonest first",
			path)
	}
	return newWordList(words), nil
}

// modelWordList returns the list of the model that made a run, or nil if it has none.
func modelWordList(ctx context.Context, model output.Model) (WordList, error) {
	if model.Path != "" {
		return WordListOf(storage.FS(ctx, model.Path))
	}
	files, err := fs.Sub(models.Files, model.Language)
	if err != nil {
		return nil, err
	}
	return WordListOf(files)
}

// WordListOf returns the list in a model's folder, or nil if it has none.
func WordListOf(model fs.FS) (WordList, error) {
	words, err := engine.CommonWords(model, bandEnds[len(bandEnds)-1])
	return newWordList(words), err
}

// bandOf places a word by its form or its lemma, whichever is commoner.
func (l WordList) bandOf(norm, lemma string) int {
	band := len(bandEnds)
	for _, rank := range [...]int{l[norm], l[lemma]} {
		if rank > 0 {
			at, _ := slices.BinarySearch(bandEnds[:], rank)
			band = min(band, at)
		}
	}
	return band
}

// vocabulary is counted on the normalized layer.
type vocabulary struct {
	Sequence
	lemmaTypes, contentWords int
	// inBand counts the words of each frequency band, and banded those of all.
	inBand [len(bandEnds) + 1]int
	banded int
}

var (
	contentTags  = []string{"NOUN", "PROPN", "VERB", "ADJ", "ADV"}
	unbandedTags = []string{"PROPN", "NUM", "SYM", "X"}
)

func vocabularyOf(tokens []schemas.Token, list WordList) (v vocabulary) {
	var norms, lemmas []string
	for i := range tokens {
		t := &tokens[i]
		if !IsWord(t) || t.Norm == "" {
			continue
		}
		norm, lemma := letters.Fold(t.Norm), letters.Fold(t.Lemma)
		norms, lemmas = append(norms, norm), append(lemmas, lemma)
		if slices.Contains(contentTags, t.UPOS) {
			v.contentWords++
		}
		// A name or an unmended misspelling is rare, and is no sign of a large vocabulary.
		isVocabulary := !slices.Contains(unbandedTags, t.UPOS) && t.ErrorType != essay.TypeUnknown
		if list != nil && isVocabulary && strings.ContainsFunc(norm, unicode.IsLetter) {
			v.inBand[list.bandOf(norm, lemma)]++
			v.banded++
		}
	}
	v.Sequence, v.lemmaTypes = Number(norms), Number(lemmas).types
	return v
}
