// Package grammar is any language of the treebank family as package correct needs it. All that it knows of the language
// comes from the model's lexicon and tags, from native text and from corrected essays.
package grammar

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// Word is what the model's analysers know of one spelling.
type Word struct {
	// Readings holds no guesses. Likeliest may be one.
	Readings  []morph.Form
	Likeliest morph.Tag
	// Parts are the words of a fused token.
	Parts  []string
	IsReal bool
	// IsPlain is set when a capital could only make the word a name.
	IsPlain bool
	// Count is of its uses in the native text, in any letter case.
	Count, CapitalShare float64
	// Item is its id in the language model, and LogShare its part of that id's probability.
	Item     int32
	LogShare float32
}

// Analyser is the rest of the model. It must be safe for concurrent use.
type Analyser interface {
	Describe(word string) Word
	// Inflect lists the forms of a reading's lemma and part of speech. isListed tells that any reading of them gives the same.
	Inflect(reading morph.Form) (forms []morph.Form, isListed bool)
	Ngrams() *ngram.OpenVocabulary
	Rules() *tokenize.Rules
}

// readerVersion is that of the edittagger.Component, which here holds the tables too.
const readerVersion = 1

// reader is what is learned before the folds are told apart.
type reader struct {
	*tables
	network *edittagger.Model
}

func loadReader(model fs.FS, analyser Analyser) (reader, error) {
	r, err := modelfile.Open(model, edittagger.Component, readerVersion)
	if err != nil {
		return reader{}, err
	}
	return reader{getTables(r, analyser), edittagger.Get(r)}, r.Err()
}

func (r reader) parts(network *edittagger.Model, learner *ngram.Model) correct.Parts {
	return correct.Parts{
		NewLanguage: func() correct.Language { return newLanguage(r.tables) },
		Native:      r.analyser.Ngrams().Model, Learner: learner, Reader: network,
	}
}

// Load reads the grammar from a model folder.
func Load(model fs.FS, analyser Analyser) (*correct.Model, error) {
	reader, readerErr := loadReader(model, analyser)
	r, err := correct.Open(model)
	if err = errors.Join(readerErr, err); err != nil {
		return nil, err
	}
	return correct.Load(model, r, reader.parts(reader.network, ngram.Get(r, "learner")))
}

// RealWords returns the correct.Settler's test of what edits write.
func RealWords(analyser Analyser) func(word string, written []string) bool {
	return func(word string, written []string) bool {
		for piece := range strings.SplitAfterSeq(word, "'") { // an elided word is written against the next
			isOld := func(old string) bool { return slices.Contains(strings.SplitAfter(old, "'"), piece) }
			if !analyser.Describe(piece).IsReal && !analyser.Describe(letters.Capitalize(piece)).IsReal &&
				!slices.ContainsFunc(written, isOld) {
				return analyser.Describe(word).IsReal
			}
		}
		return true
	}
}
