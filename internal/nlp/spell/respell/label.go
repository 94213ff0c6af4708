package respell

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// Corrected is a sentence as written and as a teacher corrected it, not aligned. Its words have been through letters.Plain.
type Corrected struct {
	Written, Meant []string
	// Replaced gives, by its place, what took the place of a written word, where that is known.
	Replaced map[int]string
	// Fold, below Folds, is shared by the sentences of one writer.
	Fold int
}

// Verdict is what a correction says of one written word.
type Verdict struct {
	// Meant is the word that it became, or two with a space between, in lower case. It is empty if the word was kept.
	Meant string
	// JoinsNext is set when the word and the next became one.
	JoinsNext bool
	// Lost is set when nothing like the word is left, so that its spelling was not judged.
	Lost bool
}

// Verdicts pairs each changed word with the most similar new one. Word order, which teachers often change, plays no part.
func (c *Corrected) Verdicts() []Verdict {
	written, meant := lowered(c.Written), lowered(c.Meant)
	fresh := slices.DeleteFunc(slices.Clone(meant), func(word string) bool { return slices.Contains(written, word) })
	verdicts := make([]Verdict, len(written))
	for i := 0; i < len(written); i++ {
		word, v := written[i], &verdicts[i]
		if i+1 < len(written) && slices.ContainsFunc(fresh, func(m string) bool { return joins(word, written[i+1], m) }) {
			v.JoinsNext, v.Lost, verdicts[i+1].Lost = true, true, true
			i++
		} else if other := strings.ToLower(c.Replaced[i]); other != word && closest(word, nil, []string{other}) != "" {
			v.Meant = closest(word, meant, []string{other}) // which may be only the first of two
		} else if !slices.Contains(meant, word) {
			v.Meant = closest(word, meant, fresh)
			v.Lost = v.Meant == ""
		}
	}
	return verdicts
}

func lowered(words []string) []string {
	lower := make([]string, len(words))
	for i, word := range words {
		lower[i] = strings.ToLower(word)
	}
	return lower
}

// joins allows the teacher to have changed the ending too.
func joins(first, second, meant string) bool {
	rest, found := strings.CutPrefix(meant, first)
	const stem = 3 // bytes
	sameStem := len(second) > stem && len(rest) > stem && rest[:stem] == second[:stem]
	return found && len(first) > 1 && (rest == second || sameStem)
}

func closest(word string, meant, fresh []string) string {
	for i := 1; i < len(meant); i++ {
		if word == meant[i-1]+meant[i] {
			return meant[i-1] + " " + meant[i]
		}
	}
	const maxChangedShare = 0.5 // of the letters
	best, least := "", maxChangedShare
	for _, other := range fresh {
		if areTwins(word, other) {
			return other
		}
		longer := max(utf8.RuneCountInString(word), utf8.RuneCountInString(other))
		share := float64(align.Distance(word, other)) / float64(longer)
		if longer < align.MaxLetters && share < least {
			best, least = other, share
		}
	}
	return best
}

// right returns the place of the candidate that a verdict confirms, or -1 when the word is to stay.
func (s *Speller) right(w *Word, v Verdict, candidates []Candidate) (place int) {
	if v.Meant == "" {
		return -1
	}
	meant := s.Word(letters.MatchCase(v.Meant, w.Form))
	sharesLemma := func(other *Word) bool {
		return slices.ContainsFunc(meant.Readings, func(r morph.Reading) bool {
			return r.Origin <= morph.Uncapitalised && other.HasLemma(r.Lemma)
		})
	}
	// An accent of stress is a matter of spelling. So is any other, where text hardly ever has the word without it.
	misaccented := letters.Unaccented(w.Lower) == letters.Unaccented(v.Meant) ||
		areTwins(w.Lower, v.Meant) && w.InText+minTwinLead <= meant.InText
	if !w.NonWord() && sharesLemma(w) && !misaccented {
		return -1 // a real form of the right word is an error of grammar
	}
	place = -1
	for i := range candidates {
		c := &candidates[i]
		if strings.EqualFold(c.Text(), v.Meant) {
			// The teacher may have mended the grammar too: then a much closer form of the word is what was meant.
			if place < 0 || c.Cost < candidates[place].Cost+closerForm {
				return i
			}
		} else if len(c.Words) == 1 && sharesLemma(c.Words[0]) && (place < 0 || c.Cost < candidates[place].Cost) {
			place = i
		}
	}
	return place
}

// minTwinLead is in Levels of count.
const minTwinLead = 8

// closerForm is in nats of the error model.
const closerForm = 5

// Misspell returns a sentence with slips in about a share of its words, to stand in for learners' text.
// A word takes one of its listed misspellings if it has any.
func Misspell(
	words []string, share float64, listed map[string][]string, confusions morph.Confusions, random *rand.Rand,
) Corrected {
	const minLetters = 4
	written := slices.Clone(words)
	for i, word := range words {
		runes := []rune(word)
		if len(runes) < minLetters || letters.CaseOf(word) != letters.Lower || random.Float64() >= share {
			continue
		}
		at := 1 + random.IntN(len(runes)-2)
		similar := confusions[runes[at]]
		switch kind := random.IntN(6); {
		case len(listed[word]) > 0:
			runes = []rune(listed[word][random.IntN(len(listed[word]))])
		case kind <= 1 && len(similar) > 0:
			runes[at] = similar[random.IntN(len(similar))]
		case kind <= 2 && doubleAt(runes) > 0:
			runes = slices.Delete(runes, doubleAt(runes), doubleAt(runes)+1)
		case kind <= 2:
			runes = slices.Insert(runes, at, runes[at])
		case kind == 3:
			runes = slices.Delete(runes, at, at+1)
		case kind == 4:
			runes[at], runes[at+1] = runes[at+1], runes[at]
		default:
			runes[at] = runes[random.IntN(len(runes))]
		}
		written[i] = string(runes)
	}
	return Corrected{Written: written, Meant: words}
}

// doubleAt returns the place of the second letter of the first pair, or 0.
func doubleAt(runes []rune) int {
	for i := 1; i < len(runes); i++ {
		if runes[i] == runes[i-1] {
			return i
		}
	}
	return 0
}
