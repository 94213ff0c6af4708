// Package morph lists the readings that a word can have, out of context, in any language.
//
// Readings come from a full-form lexicon, from what a treebank showed, from a language's own
// word-formation rules, and from a guesser that has learned word endings.
package morph

import (
	"math"
	"strings"
)

// Tag is a word's part of speech and features, in the terms of Universal Dependencies.
type Tag struct{ UPOS, XPOS, Feats string }

// Feature returns the value of one feature, such as "Gen" for "Case", or "".
func (t Tag) Feature(name string) string {
	for feature := range strings.SplitSeq(t.Feats, "|") {
		if key, value, _ := strings.Cut(feature, "="); key == name {
			return value
		}
	}
	return ""
}

// Form is one form of a lemma, in its usual letter case.
type Form struct {
	Text, Lemma string
	Tag         Tag
}

// TagID is a tag's place in a Tagset.
type TagID = uint16

// MaxTags is the most tags that a Tagset can hold.
const MaxTags = math.MaxUint16

// Tagset numbers the tags of a model.
type Tagset struct {
	List []Tag
	ids  map[Tag]TagID
}

// NewTagset numbers tags in the order given.
func NewTagset(list []Tag) *Tagset {
	s := &Tagset{ids: make(map[Tag]TagID, len(list))}
	for _, tag := range list {
		s.Add(tag)
	}
	return s
}

// Add returns a tag's id, numbering the tag if it is new. It is for training only.
func (s *Tagset) Add(tag Tag) TagID {
	id, found := s.ids[tag]
	if !found {
		id = TagID(len(s.List))
		s.ids[tag], s.List = id, append(s.List, tag)
	}
	return id
}

// Find returns a tag's id, if it has one.
func (s *Tagset) Find(tag Tag) (TagID, bool) {
	id, found := s.ids[tag]
	return id, found
}
