package estonian

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

// endingModels are words whose stem never changes, so that their forms show the bare endings.
var endingModels = []struct{ lemma, stem string }{
	{"auto", "auto"}, {"aasta", "aasta"}, {"pesa", "pesa"}, {"elama", "ela"}, {"kirjutama", "kirjuta"},
}

func (f *formation) indexEndings() {
	f.endings = map[string][]morph.TagID{}
	for _, model := range endingModels {
		for form := range f.paradigms.Entries(model.lemma) {
			ending, found := strings.CutPrefix(form.Lemma, model.stem)
			if found && ending != "" && !slices.Contains(f.endings[ending], form.Tag) {
				f.endings[ending] = append(f.endings[ending], form.Tag)
			}
		}
	}
}

const (
	// A part of a compound must be this long, and have this Level of uses, to be taken as rightly spelt.
	minSoundPart = 3
	minSoundUses = 5
	// The other part must be this long to be searched for.
	minSearchedPart = 4
)

// Suggest proposes what a search of the lexicon misses: the right grade of a stem, a compound
// with one part misspelt, and a misspelt word with a clitic.
func (f *formation) Suggest(word string, budget int, visit func(form string, source respell.Source)) {
	if len(word) >= maxWordBytes {
		return
	}
	f.reinflect("", word, visit)
	hasClitic := strings.HasSuffix(word, "gi") || strings.HasSuffix(word, "ki")
	if host := word[:max(len(word)-2, 0)]; hasClitic && len(host) >= minSoundPart {
		f.lexicon.Near(host, confusions, morph.LightEdit, func(form string, _ int) {
			visit(form+cliticAfter(form), respell.PartNear)
		})
	}
	starts := f.starts(word)
	for at := range word {
		if at < minSoundPart || len(word)-at < minSoundPart {
			continue
		}
		modifier, head := word[:at], word[at:]
		if starts[at].cost != unreachable && starts[at].weakest >= minSoundUses && len(head) >= minSearchedPart {
			f.reinflect(modifier, head, visit)
			f.lexicon.Near(head, confusions, budget, func(form string, _ int) {
				if f.isCommonHead(form) {
					visit(modifier+form, respell.PartNear)
				}
			})
		}
		if len(modifier) >= minSearchedPart && f.isCommonHead(head) {
			f.modifiers.Near(modifier, confusions, budget, func(form string, _ int) {
				if f.uses.Level(ofModifier.Key(form)) >= minSoundUses {
					visit(form+head, respell.PartNear)
				}
			})
		}
	}
}

func (f *formation) isCommonHead(form string) bool {
	for entry := range f.lexicon.Entries(form) {
		if f.uses.Level(ofHead.Key(entry.Lemma)) >= minSoundUses {
			return true
		}
	}
	return false
}

// reinflect mends a regular ending on the wrong form of its stem: "parki-d" is "pargid", and "väida-s" is "väitis".
func (f *formation) reinflect(prefix, word string, visit func(form string, source respell.Source)) {
	var done []string
	for cut := max(minStemBytes, len(word)-maxEndingBytes); cut < len(word); cut++ {
		tags := f.endings[word[cut:]]
		if tags == nil {
			continue
		}
		done = done[:0]
		for _, stem := range stemsOf(word[:cut]) {
			for entry := range f.lexicon.Entries(stem) {
				if slices.Contains(done, entry.Lemma) {
					continue
				}
				done = append(done, entry.Lemma)
				for form := range f.paradigms.Entries(entry.Lemma) {
					if f.fills(form.Tag, tags) {
						visit(prefix+form.Lemma, respell.Reinflected)
					}
				}
			}
		}
	}
}

// stemsOf lists the words that a stem may have been taken from: itself, a verb, or a word that was given a vowel.
func stemsOf(stem string) []string {
	stems := []string{stem, stem + "ma", letters.Capitalize(stem)}
	if bare := stem[:len(stem)-1]; strings.ContainsRune("aeiu", rune(stem[len(bare)])) {
		stems = append(stems, bare, bare+"ma", letters.Capitalize(bare))
	}
	return stems
}

// fills tells whether a tag has the same place in its paradigm as one of the model words' tags.
func (f *formation) fills(tag morph.TagID, models []morph.TagID) bool {
	c := &f.classes[tag]
	return slices.ContainsFunc(models, func(model morph.TagID) bool {
		m := &f.classes[model]
		return model == tag || m.upos == "NOUN" && c.verbForm != "Sup" && c.caseName == m.caseName && c.plural == m.plural
	})
}

// confusions are the letters that learners mistake for each other within a part of a compound.
var confusions = morph.NewConfusions([]string{"oõö", "aä", "uü", "kg", "pb", "td"})
