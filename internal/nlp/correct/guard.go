package correct

import (
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

// isSafe refuses the changes that could damage a sentence, whatever a model thinks of them:
// those that change nothing, touch what must be left alone, or fail the language's own checks.
func (s *Sentence) isSafe(c *Change) bool {
	if c.Recase != letters.NoLetters {
		p := &s.Places[c.From]
		return !p.Locked && !s.Shouted && (p.ID >= 0 || c.From == 0 && isPlainWord(s.Words[c.From].Norm)) && s.Allows(s, c)
	}
	if c.From == c.To && s.RunsOn(c.From) && s.Places[c.From].Locked {
		return false
	}
	if slices.Equal(c.With(), s.Tokens[c.From:c.To]) || c.To-c.From == len(s.Words) && c.Size == 0 {
		return false
	}
	for i := c.From; i < c.To; i++ {
		p := &s.Places[i]
		named := i > 0 && p.Capitals != letters.Lower && !s.Shouted && s.Words[i].UPOS == "PROPN" || s.Tokens[i] == token.Name
		if p.Locked || p.ID < 0 || named || isDigit(s.Words[i].Norm[0]) {
			return false
		}
	}
	for i, id := range c.With() {
		clingsToNothing := c.From+i == 0 && (s.ClassOf(id).IsMark() || s.LeansBack(s.Word(id)))
		if id < token.FirstWord || s.ClassOf(id) == Bracket || clingsToNothing {
			return false
		}
	}
	return s.fitsBetween(c) && !s.hyphenatesAStranger(c) && s.Allows(s, c)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isPlainWord(word string) bool {
	return !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsLower(r) })
}

// fitsBetween refuses to put a mark beside another, or anything inside a hyphenated word or after the last stop.
func (s *Sentence) fitsBetween(c *Change) bool {
	before, after := Content, s.ClassAt(c.To)
	if c.From > 0 {
		before = s.ClassAt(c.From - 1)
	}
	switch {
	case c.From == c.To && (before == Hyphen || after == Hyphen || c.To == len(s.Words) && (before == Stop || before == Bracket)):
		return false
	case c.From == c.To && c.From > 0 && c.To < len(s.Words) && s.Words[c.From-1].Last == s.Words[c.To].First:
		return false
	case c.Size == 0:
		return !after.IsPunctuation() || c.From > 0 && !before.IsPunctuation()
	}
	first, last := s.ClassOf(c.IDs[0]), s.ClassOf(c.IDs[c.Size-1])
	return (!first.IsMark() || !before.IsPunctuation()) && (!last.IsMark() || !after.IsPunctuation()) &&
		(last != Hyphen || c.To < len(s.Words))
}

// hyphenatesAStranger finds a hyphen put beside a word of which the models know nothing.
func (s *Sentence) hyphenatesAStranger(c *Change) bool {
	isStranger := func(i int) bool { return s.Tokens[i] != token.Number && !s.Entry(s.Places[i].ID).IsWord }
	return s.ClassOf(c.First()) == Hyphen && c.From > 0 && (isStranger(c.From-1) || isStranger(c.To))
}

// negativeReach is how many words away another negative makes a double negation.
const negativeReach = 4

// Reverses finds a change that would add a negation, or take away the only one.
func (s *Sentence) Reverses(c *Change, isNegative func(id int32) bool) bool {
	was := slices.ContainsFunc(s.Tokens[c.From:c.To], isNegative)
	if was == slices.ContainsFunc(c.With(), isNegative) {
		return false
	}
	before, after := s.Tokens[max(0, c.From-negativeReach):c.From], s.Tokens[c.To:min(len(s.Tokens), c.To+negativeReach)]
	return !slices.ContainsFunc(before, isNegative) && !slices.ContainsFunc(after, isNegative)
}
