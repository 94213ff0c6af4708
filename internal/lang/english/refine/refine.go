// Package refine improves an essay's normalized layer with the encoder: its real-word misspellings, its tags and its parse.
package refine

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/lang/english/wording"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// Refiner is safe for concurrent use.
type Refiner struct {
	encoder *encoder.Model
	syntax  *syntax.Model
	speller *spelling.Speller
	// tags gives the syntax model's number for each of the encoder's tags.
	tags []uint16
}

// New checks that the encoder and the tagger share their tags.
func New(model *encoder.Model, parsing *syntax.Model, speller *spelling.Speller) (*Refiner, error) {
	if !model.HasSyntax() {
		return nil, errors.New("the model's adapter gives no tags, which English needs; train it with treebanks in its schedule")
	}
	r := &Refiner{encoder: model, syntax: parsing, speller: speller}
	for _, name := range model.Tags {
		upos, xpos, _ := strings.Cut(name, " ")
		number, found := parsing.FindTag(tagger.Tag{UPOS: upos, XPOS: xpos})
		if !found {
			return nil, fmt.Errorf("the model's adapter has the tag %q, which its tagger lacks; train both on the same treebanks",
				name)
		}
		r.tags = append(r.tags, number)
	}
	return r, nil
}

// Refine takes a lemmatized essay, and returns the encoder's reading of each sentence as it then stands.
func (r *Refiner) Refine(e *essay.Essay) []encoder.Sentence {
	sentences := make([][]string, len(e.Sentences))
	for i := range sentences {
		sentences[i] = wording.Sentence(e.Sentences[i].Words)
	}
	readings := r.encoder.Read(sentences, true)
	changed := r.speller.Revise(e, func(sentence, from, to int, meant []string) float32 {
		return chanceOf(&r.encoder.Description, readings[sentence].Places, e.Sentences[sentence].Words[from:to], from, meant)
	})
	sentences = sentences[:0]
	for _, i := range changed {
		sentences = append(sentences, wording.Sentence(e.Sentences[i].Words))
	}
	for i, reading := range r.encoder.Read(sentences, true) {
		readings[changed[i]] = reading
	}
	analyser := r.syntax.Analyser()
	defer analyser.Release()
	for i := range readings {
		r.analyse(&e.Sentences[i], readings[i].Syntax, analyser)
	}
	return readings
}

func (r *Refiner) analyse(s *essay.Sentence, analyses []encoder.Analysis, analyser *syntax.Analyser) {
	tagged := make([]tagger.Tagged, len(analyses))
	for i, a := range analyses {
		for _, tag := range a.Tags {
			tagged[i].Marginals = append(tagged[i].Marginals, tagger.Scored{Tag: r.tags[tag.Index], Probability: tag.Probability})
		}
		tagged[i].Scored = tagged[i].Marginals[0]
	}
	before := slices.Clone(s.Words)
	analyser.Retag(s.Words, tagged)
	respelt := s.RespeltWords()
	for i, a := range analyses {
		word := &s.Words[i]
		switch {
		case word.Protected || word.Overridden:
			*word = before[i]
		case word.Unknown || respelt[i] > 0: // its earlier confidence allows for the speller's doubt
			word.LemmaConfidence = min(word.LemmaConfidence, before[i].LemmaConfidence)
		}
		word.Head, word.Deprel = a.Head, a.Relation
	}
}
