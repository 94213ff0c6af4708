package fullform

import (
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

const (
	// minPart is the fewest letters in a part. One that short occurs by chance in any misspelling, so it needs shortPartUses.
	minPart = 3
	// These are Levels of the compounds that a part is found in. A bound modifier is no listed word: "Schul-".
	shortPartUses, boundModifierUses = 5, 5
	// An unknown start must leave a head of this many letters.
	minHeadAfterUnknown = 5
	// A noun that lacks its capital is read as a compound only with this Support.
	minSmallNounSupport = 2
	// hyphenatedSupport is that of a word whose last part follows a hyphen.
	hyphenatedSupport = 3
)

// heads calls visit with each noun and adjective that a lower-case word is a form of.
func (w *Words) heads(lower string, visit func(morph.Entry)) {
	lookUp := func(form string) {
		for entry := range w.Lexicon.Entries(form) {
			if upos := w.Tags[entry.Tag].UPOS; upos == "NOUN" || upos == "ADJ" {
				visit(entry)
			}
		}
	}
	if lookUp(lower); w.CapitalNouns {
		lookUp(letters.Capitalize(lower))
	}
}

// isLinkedNoun tells whether a lower-case start is a listed noun or name, with or without a link.
func (w *Words) isLinkedNoun(start string) bool {
	isNoun := func(base string) bool {
		if w.CapitalNouns {
			base = letters.Capitalize(base)
		}
		return len(base) >= minPart && w.Lexicon.Has(base)
	}
	for _, link := range w.CompoundLinks {
		if base, found := strings.CutSuffix(start, link); found && isNoun(base) {
			return true
		}
	}
	return isNoun(start)
}

// modifier returns the Level of uses of a single modifier, if it can be one.
func (w *Words) modifier(start string) (uses uint8, possible bool) {
	uses = w.uses.Level(ofModifier.Key(start))
	if length := utf8.RuneCountInString(start); length <= minPart {
		return uses, length == minPart && uses >= shortPartUses
	}
	return uses, uses > 0 || w.isLinkedNoun(start)
}

// start reads the beginning of a compound as one modifier, or else as two.
func (w *Words) start(start string) (uses uint8, possible bool) {
	if uses, possible = w.modifier(start); uses > 0 {
		return uses, possible
	}
	for size := range w.modifiers.Prefixes(start) {
		if second, found := w.modifier(start[size:]); found {
			first, found := w.modifier(start[:size])
			if found {
				uses, possible = max(uses, min(first, second)/2), true
			}
		}
	}
	return uses, possible
}

// readCompound reads a word by its last part. Of the ways to cut it, it takes the best supported, and then the longest head.
func (w *Words) readCompound(lower string, small bool, readings []morph.Reading) []morph.Reading {
	var best, headed []morph.Reading
	bestUses := -1
	for at := range lower {
		length := utf8.RuneCountInString(lower[at:])
		if at < minPart || length < minPart {
			continue
		}
		var found []morph.Reading
		var startUses uint8
		asked, possible, most := false, false, -1
		w.heads(lower[at:], func(head morph.Entry) {
			if !asked {
				startUses, possible = w.start(lower[:at])
				asked = true
			}
			uses := w.uses.Level(ofHead.Key(strings.ToLower(head.Lemma)))
			r := morph.Reading{Lemma: join(lower[:at], head.Lemma), Tag: head.Tag, Origin: morph.Compound}
			r.Support = min(uses, startUses, 2*morph.MaxSupport) / 2
			lacksCapital := small && letters.StartsUpper(head.Lemma)
			switch short := min(length, utf8.RuneCountInString(head.Lemma)) <= minPart; {
			case short && uses < shortPartUses, lacksCapital && r.Support < minSmallNounSupport:
			case possible:
				found, most = append(found, r), max(most, int(min(uses, startUses))+length)
			case length >= minHeadAfterUnknown && uses > 0 && (headed == nil || strings.EqualFold(headed[0].Lemma, r.Lemma)):
				r.Origin, r.Support = morph.Headed, min(uses/2, morph.MaxSupport)
				headed = append(headed, r)
			}
		})
		if most > bestUses {
			best, bestUses = found, most
		}
	}
	if best == nil {
		best = headed
	}
	for _, r := range best {
		readings = morph.Merge(readings, r)
	}
	return readings
}

// join writes a lower-case start and a head as one word, with a capital if the head has one.
func join(start, head string) string {
	if letters.StartsUpper(head) {
		return letters.Capitalize(start) + letters.Uncapitalize(head)
	}
	return start + head
}

// readHyphenated reads "E-Mails" by its last part.
func (w *Words) readHyphenated(start, last string, readings []morph.Reading) []morph.Reading {
	if len(last) < minPart {
		return readings
	}
	var heads []morph.Reading
	for entry := range w.Lexicon.Entries(last) {
		heads = append(heads, morph.Reading{Lemma: entry.Lemma, Tag: entry.Tag, Support: morph.MaxSupport})
	}
	for _, r := range w.Extend(last, heads) {
		if upos := w.Tags[r.Tag].UPOS; upos == "NOUN" || upos == "ADJ" || upos == "PROPN" {
			r.Lemma, r.Origin, r.Support = start+r.Lemma, max(r.Origin, morph.Compound), min(r.Support, hyphenatedSupport)
			readings = morph.Merge(readings, r)
		}
	}
	return readings
}
