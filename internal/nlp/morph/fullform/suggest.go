package fullform

import (
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

// Suggester finds the built words that a misspelling may stand for.
type Suggester struct {
	Words      *Words
	Confusions morph.Confusions
}

const (
	// The part that is mended has at least this many bytes.
	minMendedPart = 4
	// The part that stays, and the one that replaces the other, are found in this Level of compounds.
	minSuggestedUses = 3
)

// Suggest mends one part of a compound, or the accent of a verb with clitics.
func (s Suggester) Suggest(word string, budget int, visit func(form string, source respell.Source)) {
	if len(word) >= maxWordBytes {
		return
	}
	if len(s.Words.enclitics) > 0 {
		for at, letter := range word {
			for _, other := range s.Confusions[letter] {
				if form := word[:at] + string(other) + word[at+utf8.RuneLen(letter):]; s.Words.Split(form) != nil {
					visit(form, respell.PartNear)
				}
			}
		}
	}
	if len(s.Words.CompoundLinks) > 0 {
		s.mendParts(word, min(budget, morph.PlainEdit), visit)
	}
}

func (s Suggester) mendParts(word string, budget int, visit func(form string, source respell.Source)) {
	w := s.Words
	isHead := func(lower string) (common bool) {
		w.heads(lower, func(head morph.Entry) {
			common = common || w.uses.Level(ofHead.Key(strings.ToLower(head.Lemma))) >= minSuggestedUses
		})
		return common
	}
	for at := range w.modifiers.Prefixes(word) {
		if at >= minMendedPart && len(word)-at >= minMendedPart {
			w.Lexicon.Near(word[at:], s.Confusions, budget, func(head string, _ int) {
				if lower := strings.ToLower(head); isHead(lower) {
					visit(join(word[:at], head), respell.PartNear)
				}
			})
		}
	}
	for at := range word {
		if at >= minMendedPart && len(word)-at >= minMendedPart && isHead(word[at:]) {
			w.modifiers.Near(word[:at], s.Confusions, budget, func(start string, _ int) {
				visit(start+word[at:], respell.PartNear)
			})
		}
	}
}
