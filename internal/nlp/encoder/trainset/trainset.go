// Package trainset writes what the encoder learns from: documents whose words carry their targets.
// The trainer in scripts/encoder reads nothing else, which is why it needs to know no language.
package trainset

import (
	"bufio"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// Language is what the targets need to know of a language.
type Language interface {
	// Spaced returns the words, each with the space that is usually written before it.
	Spaced(words []string) []string
	// Form names the inflection that turns one word into another, if there is one.
	Form(from, to string) (form string, related bool)
	// Listed returns a word as the list of replacements has it.
	Listed(word string) string
	// Moves tells whether a move of a word is one step. Otherwise it is a deletion and an insertion.
	Moves() bool
}

// Document is a run of sentences that may be read together.
type Document struct {
	Corpus string `json:"corpus"`
	// HeldOut documents are kept from the encoder, so that the ranker can learn how far to trust it.
	HeldOut   bool       `json:"held_out,omitempty"`
	Sentences []Sentence `json:"sentences"`
}

// CorpusName turns "en/learner/wi.train.m2" into "wi".
func CorpusName(file string) string {
	name, _, _ := strings.Cut(filepath.Base(file), ".")
	return name
}

// Sentence has the targets of either a corrected sentence or a treebank's.
type Sentence struct {
	Words []string `json:"words"`
	// Places has one entry for each word, and one more for the end.
	Places []Place `json:"places,omitempty"`

	Tags      []string `json:"tags,omitempty"`
	Heads     []int    `json:"heads,omitempty"`
	Relations []string `json:"relations,omitempty"`
}

// Place is what a corrector did to a word and to the gap before it. The zero value is no change.
type Place struct {
	// Step is one of package labels', and empty for labels.Keep.
	Step        string `json:"step,omitempty"`
	Replacement string `json:"replacement,omitempty"`
	// Insertion holds the words that are missing before this one.
	Insertion []string `json:"insertion,omitempty"`
	// Wrong is also set for a word that stays as it is inside a longer edit.
	Wrong bool `json:"wrong,omitempty"`
	// Type is ERRANT's, where the corpus has those.
	Type string `json:"type,omitempty"`
}

// Write makes the trainer's folder: documents.jsonl, and in words.json the words that an edit can put in.
func Write(dir string, documents []Document, words []string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	return errors.Join(
		writeLines(filepath.Join(dir, "documents.jsonl"), documents),
		writeLines(filepath.Join(dir, "words.json"), [][]string{words}))
}

func writeLines[T any](path string, values []T) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	lines := json.NewEncoder(out)
	for _, value := range values {
		if err := lines.Encode(value); err != nil {
			return errors.Join(err, file.Close())
		}
	}
	return errors.Join(out.Flush(), file.Close())
}
