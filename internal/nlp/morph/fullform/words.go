// Package fullform makes a language's words from a full-form lexicon and a few keys of a recipe, with no code.
//
// It converts the lexicon's tags, and reads the words that no lexicon can list: compounds, and verbs with pronouns attached.
package fullform

import (
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// Component is the name of a language's Words in a model folder.
const Component = "forms"

// maxWordBytes is the length from which a word is not taken apart.
const maxWordBytes = 64

// Rules are the keys of a recipe that say how a language writes its words. They are stored with the lexicon.
type Rules struct {
	// CapitalNouns is set when every noun has a capital letter.
	CapitalNouns bool `toml:"capital_nouns" json:"capital_nouns,omitempty"`
	// CompoundLinks lists what may stand between the parts of a compound. With none, the language writes no compounds as one.
	CompoundLinks []string   `toml:"compound_links" json:"compound_links,omitempty"`
	Enclitics     []Enclitic `toml:"enclitics" json:"enclitics,omitempty"`
	// OldSpellings maps letters to those that a reform put in their place in some words, as "ß" to "ss".
	OldSpellings map[string]string `toml:"old_spellings" json:"old_spellings,omitempty"`
}

// The counts that Words keeps.
const (
	// ofModifier and ofHead count the compounds that a part is found in, in lower case.
	ofModifier = morph.OfLanguage + iota
	ofHead
	// ofNoun marks a listed lower-case word that text mostly has as a noun, with a capital.
	ofNoun
)

// Words knows the words of a language. It is a morph.Formation, and safe for concurrent use.
type Words struct {
	Rules
	Tags    []morph.Tag
	Lexicon *morph.Lexicon
	// Paradigms is the lexicon turned round: from a lemma to its forms, with no tags.
	Paradigms *morph.Lexicon
	// modifiers lists the starts of several compounds, for the speller to search.
	modifiers *morph.Lexicon
	uses      morph.Counts
	enclitics []enclitic
}

// Put stores the words in a component of their own.
func (w *Words) Put(out *modelfile.Writer) {
	out.PutJSON("rules", w.Rules)
	out.PutJSON("tags", w.Tags)
	w.Lexicon.Put(out, "forms")
	w.Paradigms.Put(out, "paradigms")
	w.modifiers.Put(out, "modifiers")
	modelfile.Put(out, "uses", w.uses)
}

// Get returns what Put stored.
func Get(r *modelfile.Reader) *Words {
	w := &Words{
		Lexicon: morph.ReadLexicon(r, "forms"), Paradigms: morph.ReadLexicon(r, "paradigms"),
		modifiers: morph.ReadLexicon(r, "modifiers"), uses: modelfile.Get[uint32](r, "uses"),
	}
	r.JSON("rules", &w.Rules)
	r.JSON("tags", &w.Tags)
	var err error
	if w.enclitics, err = compileEnclitics(w.Enclitics); err != nil {
		r.Fail(err)
	}
	return w
}

// Extend adds the readings that rules give to a word.
func (w *Words) Extend(word string, readings []morph.Reading) []morph.Reading {
	if len(word) >= maxWordBytes || letters.CaseOf(word) == letters.NoLetters {
		return readings
	}
	lower := strings.ToLower(word)
	listed := slices.ContainsFunc(readings, isVouchedFor)
	// A noun with a small letter is still that noun: its capital is a matter of grammar.
	if w.CapitalNouns && word == lower && (!listed || w.uses.Level(ofNoun.Key(lower)) > 0) {
		for entry := range w.Lexicon.Entries(letters.Capitalize(lower)) {
			if w.Tags[entry.Tag].UPOS == "NOUN" {
				noun := morph.Reading{Lemma: entry.Lemma, Tag: entry.Tag, Origin: morph.Derived, Support: morph.MaxSupport}
				readings, listed = morph.Merge(readings, noun), true
			}
		}
	}
	if listed || w.Modernize(word) != word {
		return readings
	}
	if hyphen := strings.LastIndexByte(word, '-'); hyphen >= 0 {
		return w.readHyphenated(word[:hyphen+1], word[hyphen+1:], readings)
	}
	if _, hosts := w.readEnclitics(lower); hosts != nil {
		return append(readings, hosts...)
	}
	if len(w.CompoundLinks) > 0 {
		return w.readCompound(lower, word == lower, readings)
	}
	return readings
}

func isVouchedFor(r morph.Reading) bool { return r.Origin <= morph.Compound }

// Modernize returns the listed word that differs from an unlisted one by OldSpellings, either way round, or else the word.
func (w *Words) Modernize(word string) string {
	has := func(form string) bool {
		return w.Lexicon.Has(form) || w.Lexicon.Has(strings.ToLower(form)) || w.Lexicon.Has(letters.Capitalize(form))
	}
	for _, old := range slices.Sorted(maps.Keys(w.OldSpellings)) {
		for _, other := range []string{w.respell(word), strings.Replace(word, w.OldSpellings[old], old, 1)} {
			if other != word && !has(word) && has(other) {
				return other
			}
		}
	}
	return word
}

// respell replaces the last old spelling in a word.
func (r *Rules) respell(word string) string {
	last, letters := -1, ""
	for old := range r.OldSpellings {
		if at := strings.LastIndex(word, old); at > last || at == last && len(old) > len(letters) {
			last, letters = at, old
		}
	}
	if last < 0 {
		return word
	}
	return word[:last] + r.OldSpellings[letters] + word[last+len(letters):]
}
