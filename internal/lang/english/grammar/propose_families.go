package grammar

import (
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

const (
	minFamilyDoubt = 0.06
	minFamilyGain  = -1
	// Only so many of the commonest words have families.
	familyWords = 25_000
	minStem     = 3
	// An exchange of endings must have been seen on this many stems.
	minEndingStems = 2
)

// families holds sorted pairs of ids: a word, and another derived from the same stem.
type families []int32

// proposeDerivations offers a related word of another class: "bad" for "badly", "economic" for "economy".
func (w *workspace) proposeDerivations() {
	for i, p := range w.places {
		if p.doubt < minFamilyDoubt || p.locked || w.classOf(p.id) != content {
			continue
		}
		f := w.families
		for at := 2 * sort.Search(len(f)/2, func(j int) bool { return f[2*j] >= p.id }); at < len(f) && f[at] == p.id; at += 2 {
			if w.native.Replace(i, i+1, f[at+1:at+2]).Gain > minFamilyGain {
				w.offer(replace(i, i+1, f[at+1]), fromFamilies)
			}
		}
	}
}

func sharedStart(a, b string) (size int) {
	for size < min(len(a), len(b)) && a[size] == b[size] {
		size++
	}
	return size
}

// isDerivation tells whether two words look like one stem with different endings.
func isDerivation(a, b string) bool {
	stem := sharedStart(a, b)
	return stem >= minStem && 2*stem >= min(len(a), len(b))+2
}

// learnFamilies finds the endings that correctors exchange, and tries them on every common word.
func learnFamilies(words *lexicon.Lexicon, essays []corrected.Essay) (f families) {
	stems := map[[2]string]map[string]bool{}
	for _, e := range essays {
		for _, s := range e.Sentences {
			for _, edit := range s.Edits {
				if edit.End-edit.Start != 1 || len(edit.To) != 1 || edit.Type != "R:MORPH" && !strings.HasPrefix(edit.Type, "D") {
					continue
				}
				if from, to := letters.Fold(s.Tokens[edit.Start]), letters.Fold(edit.To[0]); isDerivation(from, to) && words.Entry(words.Find(from)).IsWord() {
					stem := sharedStart(from, to)
					for _, endings := range [][2]string{{from[stem:], to[stem:]}, {to[stem:], from[stem:]}} {
						if stems[endings] == nil {
							stems[endings] = map[string]bool{}
						}
						stems[endings][from[:stem]] = true
					}
				}
			}
		}
	}
	maps.DeleteFunc(stems, func(_ [2]string, seen map[string]bool) bool { return len(seen) < minEndingStems })
	exchanges := slices.Collect(maps.Keys(stems))
	for id := lexicon.Number + 1; id < int32(min(familyWords, words.Len())); id++ {
		var relatives []int32
		for _, endings := range exchanges {
			if stem, found := strings.CutSuffix(words.Word(id), endings[0]); found && len(stem) >= minStem {
				other := words.Find(stem + endings[1])
				if _, inflected := words.Related(id, other); other != id && other < familyWords && words.Entry(other).IsWord() && !inflected {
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
