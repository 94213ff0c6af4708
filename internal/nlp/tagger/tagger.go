// Package tagger chooses words and their tags together, with a CRF over a lattice.
//
// It knows no language. A language may narrow each word's tags and add features of its own.
package tagger

import (
	"errors"
	"slices"
	"sync/atomic"

	"github.com/emend-nlp/emend/internal/ml/lattice"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Tag is what the tagger chooses for a word. Tags share weights through their UPOS,
// their XPOS and each of their features. Leave empty whatever is not to be chosen.
type Tag struct{ UPOS, XPOS, Feats string }

// Word is a word and what its language knows of it. Only Form is required.
// Describe words in the same way for training and for tagging.
type Word struct {
	Form string
	// Tags lists the allowed tags, by their place in the tag set. When it is empty the tagger
	// allows those that it saw the word with, and for a rare word every open-class tag.
	Tags []uint16
	// TagFeatures is empty, or has a feature for each of Tags, such as how common that reading's
	// lemma is. Its weight does not depend on the tag. Make features with weights.Hash and weights.Mix.
	TagFeatures []uint32
	// Features describe the word itself.
	Features []uint32
	// Classes describe the word to itself and to its neighbours, in combination with other
	// facts. They work best as: 0, the parts of speech that the lexicon allows; 1, a fine
	// cluster; 2, a coarse cluster; 3, how the word is usually capitalised, or anything else.
	Classes [4]uint32
}

// Tagger is a trained model. It is safe for concurrent use, through a Decoder for each goroutine.
type Tagger struct {
	tags       []Tag
	parts      [][]uint16 // the classes that each tag's score sums
	dictionary dictionary
	templates  *linear.Templates
	// own are the templates that see only the word, and contextual the rest.
	own, contextual *linear.Templates
	// margin is Settings.Margin.
	margin float32
	scorer linear.Scorer
	table  *linear.Table
	// bias is added to each tag's score. It holds what balancing took out of the links.
	bias []float32
	// shares is the relative frequency of each tag, and of the sentence boundary.
	shares   []float32
	links    lattice.Links
	tempered atomic.Pointer[temperedLinks]
}

// Tags returns the tag set, which the caller must not change.
func (t *Tagger) Tags() []Tag { return t.tags }

// Put stores the tagger in a component, in arrays whose names start with "tagger.".
func (t *Tagger) Put(w *modelfile.Writer) {
	w.PutJSON("tagger.tags", t.tags)
	w.PutJSON("tagger.parts", t.parts)
	modelfile.Put(w, "tagger.margin", []float32{t.margin})
	t.templates.Put(w, "tagger.templates")
	t.table.Put(w, "tagger.weights")
	modelfile.Put(w, "tagger.bias", t.bias)
	modelfile.Put(w, "tagger.shares", t.shares)
	modelfile.Put(w, "tagger.links", t.links.Weights)
	w.PutStrings("tagger.words", t.dictionary.words)
	modelfile.Put(w, "tagger.ends", t.dictionary.ends)
	modelfile.Put(w, "tagger.allowed", t.dictionary.tags)
}

// Get returns a tagger stored by Put.
func Get(r *modelfile.Reader) (*Tagger, error) {
	t := &Tagger{
		templates: linear.GetTemplates(r, "tagger.templates", atomNames()),
		table:     linear.Get(r, "tagger.weights"),
		bias:      modelfile.Get[float32](r, "tagger.bias"),
		shares:    modelfile.Get[float32](r, "tagger.shares"),
		dictionary: dictionary{
			words: r.Strings("tagger.words"),
			ends:  modelfile.Get[uint32](r, "tagger.ends"),
			tags:  modelfile.Get[uint16](r, "tagger.allowed"),
		},
	}
	r.JSON("tagger.tags", &t.tags)
	r.JSON("tagger.parts", &t.parts)
	t.scorer = t.table
	t.links = lattice.Links{Tags: len(t.tags) + 1, Weights: modelfile.Get[float32](r, "tagger.links")}
	if len(t.links.Weights) != t.links.Tags*t.links.Tags || len(t.parts) != len(t.tags) || len(t.bias) != len(t.tags) {
		r.Fail(errors.New("its tags and weights do not match"))
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	if r.Has("tagger.margin") {
		t.margin = modelfile.Get[float32](r, "tagger.margin")[0]
	}
	t.own, t.contextual = t.templates.Split(isOwnAtom)
	return t, nil
}

// Inventory returns the distinct tags of a list in a fixed order, and the place of each.
func Inventory(tags []Tag) ([]Tag, map[Tag]uint16) {
	places := map[Tag]uint16{}
	var distinct []Tag
	for _, tag := range tags {
		if _, found := places[tag]; !found {
			places[tag] = 0
			distinct = append(distinct, tag)
		}
	}
	slices.SortFunc(distinct, func(a, b Tag) int {
		return slices.Compare([]string{a.UPOS, a.XPOS, a.Feats}, []string{b.UPOS, b.XPOS, b.Feats})
	})
	for i, tag := range distinct {
		places[tag] = uint16(i)
	}
	return distinct, places
}
