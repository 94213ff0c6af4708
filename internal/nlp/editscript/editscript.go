// Package editscript finds a word's lemma from its form and tag: by dictionary, or else by a learned edit script.
package editscript

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// Hint tells the guesser what a language's lexicon thinks of a lemma for a form, both in
// lower case. It returns any small code, whose worth is learned. Use the same one, or nil, throughout.
type Hint func(form, lemma string, tag uint16) uint32

// script turns a lower-cased form into its lemma.
type script struct{ Strip, Add string }

// Model is a lemmatiser for the tags of one tagger. It is safe for concurrent use.
type Model struct {
	// entries holds a lemma's id above a byte of probability, by form and tag.
	entries linear.Index
	lemmas  *modelfile.Strings
	// readings holds how many forms each lower-cased lemma was seen with, by lemma and UPOS.
	readings  linear.Index
	scripts   []script
	byTag     [][]uint16 // the scripts that each tag may use
	tags      []tagger.Tag
	tagKeys   []uint64
	templates *linear.Templates
	scorer    linear.Scorer
	table     *linear.Table
	hint      Hint
}

// folded marks the keys of entries that gather every capitalisation of a form.
const folded = 1 << 16

// foldedTrust discounts a lemma that was seen only with other capitals.
const foldedTrust = 0.93

func (m *Model) key(form string, tag uint16, kind uint64) uint64 {
	return modelfile.Mix(modelfile.Hash(form), m.tagKeys[tag]+kind)
}

// Seen returns the lemma that the treebank gives to a form and tag, and its probability.
func (m *Model) Seen(form string, tag uint16) (lemma string, probability float32, found bool) {
	trust := float32(1)
	entry, found := m.entries.Find(m.key(form, tag, 0))
	if !found {
		trust = foldedTrust
		if entry, found = m.entries.Find(m.key(strings.ToLower(form), tag, folded)); !found {
			return "", 0, false
		}
	}
	return m.lemmas.At(int32(entry >> 8)), trust * float32(entry&255) / 255, true
}

// Lemma returns the lemma of a form with a tag, and the probability that it is right given that tag.
func (m *Model) Lemma(form string, tag uint16) (string, float32) {
	if lemma, probability, found := m.Seen(form, tag); found {
		return lemma, probability
	}
	return m.Guess(form, tag)
}

// minMarginal is the least probability of a rival tag that is worth a lemma.
const minMarginal = 0.01

// Confidence returns the lemma for a word's chosen tag, and the probability that it is right:
// the sum over all the tags that give that lemma. find is usually a Model's Lemma method.
func Confidence(form string, word tagger.Tagged, find func(form string, tag uint16) (string, float32)) (string, float32) {
	lemma, sure := find(form, word.Tag)
	total := word.Probability * sure
	for _, rival := range word.Marginals {
		if rival.Tag != word.Tag && rival.Probability >= minMarginal {
			if other, sure := find(form, rival.Tag); other == lemma {
				total += rival.Probability * sure
			}
		}
	}
	return lemma, min(total, 1)
}

// The ways to capitalise a lemma. They are also classes of the weight table, before the scripts.
const (
	toLower uint16 = iota
	keepCase
	toTitle
	hintClass
	firstScript
)

var (
	casings     = []uint16{toLower, keepCase, toTitle}
	hintClasses = []uint16{hintClass}
)

// apply returns the lemma that a script and a casing make. lower ends with s.Strip.
func (s script) apply(form, lower string, casing uint16) string {
	stem := lower[:len(lower)-len(s.Strip)]
	switch casing {
	case keepCase:
		for range s.Strip {
			_, size := utf8.DecodeLastRuneInString(form)
			form = form[:len(form)-size]
		}
		return form + s.Add
	case toTitle:
		if first, size := utf8.DecodeRuneInString(stem); size > 0 {
			return string(unicode.ToUpper(first)) + stem[size:] + s.Add
		}
	}
	return stem + s.Add
}

// Put stores the model in a component, in arrays whose names start with "lemma.".
func (m *Model) Put(w *modelfile.Writer) {
	m.entries.Put(w, "lemma.entries")
	m.readings.Put(w, "lemma.readings")
	w.PutStrings("lemma.lemmas", m.lemmas)
	w.PutJSON("lemma.scripts", m.scripts)
	w.PutJSON("lemma.by_tag", m.byTag)
	w.PutJSON("lemma.tags", m.tags)
	m.templates.Put(w, "lemma.templates")
	m.table.Put(w, "lemma.weights")
}

// Get returns a model stored by Put.
func Get(r *modelfile.Reader, hint Hint) (*Model, error) {
	m := &Model{
		entries:   linear.GetIndex(r, "lemma.entries"),
		readings:  linear.GetIndex(r, "lemma.readings"),
		lemmas:    r.Strings("lemma.lemmas"),
		templates: linear.GetTemplates(r, "lemma.templates", atomNames),
		table:     linear.Get(r, "lemma.weights"),
		hint:      hint,
	}
	r.JSON("lemma.scripts", &m.scripts)
	r.JSON("lemma.by_tag", &m.byTag)
	r.JSON("lemma.tags", &m.tags)
	m.scorer = m.table
	m.setTagKeys()
	return m, r.Err()
}

func (m *Model) setTagKeys() {
	for _, tag := range m.tags {
		m.tagKeys = append(m.tagKeys, modelfile.Hash(tag.UPOS+" "+tag.XPOS+" "+tag.Feats))
	}
}
