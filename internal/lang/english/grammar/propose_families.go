package grammar

import (
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

const (
	minFamilyDoubt = 0.06
	minFamilyGain  = -1 // nats
	// Only so many of the commonest words have families.
	familyWords = 25_000
	minStem     = 3
	// An exchange of endings must have been seen on this many stems.
	minEndingStems = 2
)

// families holds sorted pairs of ids: a word, and another derived from the same stem.
type families []int32

func (f families) relativesOf(id int32) (pairs []int32) {
	first := func(id int32) int { return 2 * sort.Search(len(f)/2, func(j int) bool { return f[2*j] >= id }) }
	return f[first(id):first(id+1)]
}

// familyProposer offers a related word of another class: "bad" for "badly", "economic" for "economy".
type familyProposer struct {
	families families
	changes  []correct.Change
}

func (f *familyProposer) Propose(s *correct.Slate) {
	f.changes = f.changes[:0]
	for i, p := range s.Places {
		if p.Doubt < minFamilyDoubt || p.Locked || s.ClassOf(p.ID) != correct.Content {
			continue
		}
		for pair := range slices.Chunk(f.families.relativesOf(p.ID), 2) {
			f.changes = append(f.changes, correct.Replace(i, i+1, pair[1]))
		}
	}
	s.OfferFluent(f.changes, minFamilyGain, correct.FromFamilies)
}

// isDerivation tells whether two words look like one stem with different endings.
func isDerivation(a, b string) bool {
	stem := letters.SharedStart(a, b)
	return stem >= minStem && 2*stem >= min(len(a), len(b))+2
}

// exchangedEndings finds the pairs of endings that correctors exchange on several stems.
func exchangedEndings(words *lexicon.Lexicon, essays []corrected.Essay) [][2]string {
	stems := map[[2]string]map[string]bool{}
	note := func(from, to string) {
		if !isDerivation(from, to) || !words.Entry(words.Find(from)).IsWord() {
			return
		}
		stem := letters.SharedStart(from, to)
		for _, endings := range [][2]string{{from[stem:], to[stem:]}, {to[stem:], from[stem:]}} {
			if stems[endings] == nil {
				stems[endings] = map[string]bool{}
			}
			stems[endings][from[:stem]] = true
		}
	}
	for _, e := range essays {
		for _, s := range e.Sentences {
			for _, edit := range s.Edits {
				derives := edit.Type == "R:MORPH" || strings.HasPrefix(edit.Type, "D") // in ERRANT's types, and in FCE's
				if derives && edit.End-edit.Start == 1 && len(edit.To) == 1 {
					note(letters.Fold(s.Tokens[edit.Start]), letters.Fold(edit.To[0]))
				}
			}
		}
	}
	maps.DeleteFunc(stems, func(_ [2]string, seen map[string]bool) bool { return len(seen) < minEndingStems })
	return slices.Collect(maps.Keys(stems))
}

// learnFamilies tries the exchanged endings on every common word.
func learnFamilies(words *lexicon.Lexicon, essays []corrected.Essay) (f families) {
	exchanges := exchangedEndings(words, essays)
	for id := lexicon.Number + 1; id < int32(min(familyWords, words.Len())); id++ {
		var relatives []int32
		for _, endings := range exchanges {
			if stem, found := strings.CutSuffix(words.Word(id), endings[0]); found && len(stem) >= minStem {
				other := words.Find(stem + endings[1])
				_, inflected := words.Related(id, other)
				if other != id && other < familyWords && words.Entry(other).IsWord() && !inflected {
					relatives = append(relatives, other)
				}
			}
		}
		slices.Sort(relatives)
		for _, other := range slices.Compact(relatives) {
			f = append(f, id, other)
		}
	}
	return f
}
