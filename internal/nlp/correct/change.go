package correct

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

const (
	// MaxSpan is the most words that a pattern or a move takes out, or puts in.
	MaxSpan = 3
	// MaxPhrase is the same for any change.
	MaxPhrase = 5
)

// Change replaces words[from:to].
type Change struct {
	From, To int
	IDs      [MaxPhrase]int32
	Size     int
	// Recase, when not NoLetters, makes this a change of the first letter only.
	Recase letters.Case
}

// Replace returns the change of words[from:to] to some others.
func Replace(from, to int, ids ...int32) Change {
	c := Change{From: from, To: to, Size: len(ids)}
	copy(c.IDs[:], ids)
	return c
}

// With returns the words that the change puts in.
func (c *Change) With() []int32 { return c.IDs[:c.Size] }

// First returns the first word that the change puts in, or token.Absent.
func (c *Change) First() int32 {
	if c.Size == 0 {
		return token.Absent
	}
	return c.IDs[0]
}

// Old returns the first word that a change takes out, or token.Absent.
func (s *Sentence) Old(c *Change) int32 {
	if c.From == c.To {
		return token.Absent
	}
	return s.Tokens[c.From]
}

// Recasing returns a change of the first letter of word i.
func (s *Sentence) Recasing(i int, to letters.Case) Change {
	c := Replace(i, i+1, s.Tokens[i])
	c.Recase = to
	return c
}

// capitalizing appends the change that gives word i a capital, if it has none.
func (s *Sentence) capitalizing(changes []Change, i int) []Change {
	if s.Places[i].Capitals != letters.Lower {
		return changes
	}
	return append(changes, s.Recasing(i, letters.Title))
}

func (s *Sentence) uncapitalizing(changes []Change, i int) []Change {
	if entry := s.Entry(s.Places[i].ID); s.Places[i].Capitals != letters.Title || i == 0 || !entry.IsWord || entry.IsName {
		return changes
	}
	return append(changes, s.Recasing(i, letters.Lower))
}
