// Package sirts holds the lemmatisation models of Sirts (2012), for any language.
//
// They differ from the paper in two ways. The lemma vocabulary is open: a rare lemma takes its
// share of an "unknown" class for its part of speech. And a name is never corrected.
package sirts

import (
	"fmt"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
)

// Spelling is the way that a misspelt word's lemma is found.
type Spelling string

// The spelling models. Ranker is that of package respell; the others are the paper's.
const (
	Ranker       Spelling = "ranker"
	Baseline     Spelling = "baseline"
	Pipeline     Spelling = "pipeline"
	Marginalised Spelling = "marginalised"
	HMM          Spelling = "hmm"
)

// Disambiguation is the way that one of a word's readings is chosen.
type Disambiguation string

// The ways to disambiguate: the tagger of package disambig, the paper's equation 4, or out of context.
const (
	Tagger  Disambiguation = "tagger"
	Trigram Disambiguation = "trigram"
	None    Disambiguation = "none"
)

// Decoder is a choice among the models.
type Decoder struct {
	Spelling       Spelling
	RealWord       bool
	Disambiguation Disambiguation
}

// IsPapers tells whether the spelling model is one that Models.Correct runs.
func (d Decoder) IsPapers() bool { return d.Spelling != Ranker && d.Spelling != Baseline }

// Parse reads a choice such as "hmm,real-word,trigram". What it leaves out is as in the best decoder.
func Parse(text string) (Decoder, error) {
	d := Decoder{Spelling: Ranker, Disambiguation: Tagger}
	isSeparator := func(r rune) bool { return strings.ContainsRune(",+ ", r) }
	for part := range strings.FieldsFuncSeq(strings.ToLower(text), isSeparator) {
		switch part = strings.Replace(part, "marginalized", string(Marginalised), 1); {
		case slices.Contains([]Spelling{Ranker, Baseline, Pipeline, Marginalised, HMM}, Spelling(part)):
			d.Spelling = Spelling(part)
		case slices.Contains([]Disambiguation{Tagger, Trigram, None}, Disambiguation(part)):
			d.Disambiguation = Disambiguation(part)
		case part == "real-word" || part == "non-word":
			d.RealWord = part == "real-word"
		default:
			return d, fmt.Errorf("%w: --decoder has %q; give one of ranker, baseline, pipeline, marginalised or hmm, "+
				"then optionally non-word or real-word, and tagger, trigram or none, with commas between",
				usererr.ErrOption, part)
		}
	}
	if d.RealWord && !d.IsPapers() {
		return d, fmt.Errorf("%w: --decoder %s has no real-word setting; give pipeline, marginalised or hmm with it",
			usererr.ErrOption, d.Spelling)
	}
	return d, nil
}
