package syntax

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/nlp/editscript"
	"github.com/emend-nlp/emend/internal/nlp/feats"
	"github.com/emend-nlp/emend/internal/nlp/parser"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// Option is one reading of the tokens from First to Last, inclusive.
type Option struct {
	First, Last int32
	// Words holds the intended words, at least one, in the learner's letter case.
	Words []string
	// LogProb is the speller's natural log-probability. Only differences between paths matter.
	LogProb float32
}

// Analyser holds one goroutine's working memory.
type Analyser struct {
	model   *Model
	decoder *tagger.Decoder
	filler  *feats.Filler
	parser  *parser.Parser

	described []tagger.Word
	features  []uint32
	options   []tagger.Option
	plain     []feats.Word
	nodes     []parser.Word
	settled   []settled
	evidence  []uint32

	words  [memorySize]knownWord
	lemmas [memorySize]knownLemma
}

// Analyser lends an analyser. Release it when done, so that its memory is used again.
func (m *Model) Analyser() *Analyser {
	if a, found := m.analysers.Get().(*Analyser); found {
		return a
	}
	return &Analyser{model: m, decoder: m.tagger.NewDecoder(), filler: m.feats.NewFiller()}
}

// Release gives the analyser back. Neither it nor what it lent may be used afterwards.
func (a *Analyser) Release() { a.model.analysers.Put(a) }

// Tag sets the Lemma, LemmaConfidence, UPOS, XPOS and Feats of a sentence's words from their Norm.
func (a *Analyser) Tag(words []essay.Word) {
	a.described, a.features = a.described[:0], a.features[:0]
	for i := range words {
		a.describe(words[i].Norm)
	}
	a.plain = a.plain[:0]
	for i := range words {
		a.plain = append(a.plain, feats.Word{Form: a.described[i].Form})
	}
	a.fill(words, a.decoder.Tag(a.described))
}

// Decode chooses among options, sorted by First, by the speller's evidence and that of the tags.
// tagWeight is the power of the latter: at 0 the speller decides alone. Keep to one value.
//
// It returns new words, complete but for Head and Deprel, with the option's posterior counted in
// LemmaConfidence. It also lends, until the next call, the chosen options and every option's posterior.
func (a *Analyser) Decode(options []Option, tagWeight float32) (words []essay.Word, path []int32, posteriors []float32) {
	a.described, a.features, a.options = a.described[:0], a.features[:0], a.options[:0]
	for _, o := range options {
		start := len(a.described)
		for _, word := range o.Words {
			a.describe(word)
		}
		a.options = append(a.options, tagger.Option{First: o.First, Last: o.Last, Words: a.described[start:], LogProb: o.LogProb})
	}
	result := a.decoder.Decode(a.options, tagWeight)
	words, a.plain = make([]essay.Word, 0, len(result.Words)), a.plain[:0]
	for _, i := range result.Path {
		for w, word := range options[i].Words {
			words = append(words, essay.Word{First: options[i].First, Last: options[i].Last, Norm: word})
			a.plain = append(a.plain, feats.Word{Form: a.options[i].Words[w].Form})
		}
	}
	a.fill(words, result.Words)
	at := 0
	for _, i := range result.Path {
		for range options[i].Words {
			words[at].LemmaConfidence *= result.Posteriors[i]
			at++
		}
	}
	return words, result.Path, result.Posteriors
}

func (a *Analyser) describe(word string) {
	known := a.recall(word)
	start := len(a.features)
	a.features = append(a.features, known.features[:known.featureCount]...)
	a.described = append(a.described, tagger.Word{Form: known.plain, Classes: known.classes, Features: a.features[start:]})
}

// fill completes the words, whose plain forms are in a.plain.
func (a *Analyser) fill(words []essay.Word, tagged []tagger.Tagged) {
	for i := range tagged {
		a.plain[i].Tag = tagged[i].Tag
	}
	if a.settled = a.settled[:0]; a.model.homographs != nil {
		a.settled = revision{Analyser: a, words: words, tagged: tagged}.revise(a.settled)
	}
	a.filler.Fill(a.plain)
	for i := range tagged {
		w, tag := &words[i], &a.model.tags[a.plain[i].Tag]
		w.UPOS, w.XPOS, w.Feats = tag.UPOS, tag.XPOS, a.plain[i].Feats
		chosen := withTag(tagged[i], a.plain[i].Tag)
		if w.Lemma, w.LemmaConfidence = editscript.Confidence(a.plain[i].Form, chosen, a.lemma); w.Lemma == "" {
			w.Lemma = w.Norm
		}
	}
	for _, s := range a.settled {
		if w := &words[s.at]; s.lemma != "" {
			w.Lemma, w.LemmaConfidence = s.lemma, s.chance
		} else {
			w.Feats = s.feats
		}
	}
}

// withTag hands the probability of a word's chosen tag to the tag that a revision put in its place.
func withTag(word tagger.Tagged, tag uint16) tagger.Tagged {
	if tag != word.Tag {
		replaced := word.Tag
		word.Tag = tag
		word.Marginals = slices.Clone(word.Marginals)
		for i, rival := range word.Marginals {
			switch rival.Tag {
			case tag:
				word.Probability += rival.Probability
			case replaced:
				word.Marginals[i].Probability = 0
			}
		}
	}
	return word
}

// Parse sets the Head and Deprel of a sentence's tagged words. The model must have been loaded with parse.
func (a *Analyser) Parse(words []essay.Word) {
	if a.parser == nil {
		a.parser = a.model.parser.NewParser()
	}
	a.nodes = slices.Grow(a.nodes[:0], len(words))
	for i := range words {
		known := a.recall(words[i].Norm)
		a.nodes = append(a.nodes, parser.Describe(known.plain, words[i].UPOS, words[i].XPOS, known.clusters()))
	}
	a.parser.Parse(a.nodes)
	for i := range words {
		words[i].Head, words[i].Deprel = a.nodes[i].Head, a.nodes[i].Deprel
	}
}

// ParseEssay parses every sentence.
func (m *Model) ParseEssay(e *essay.Essay) {
	a := m.Analyser()
	for i := range e.Sentences {
		a.Parse(e.Sentences[i].Words)
	}
	a.Release()
}
