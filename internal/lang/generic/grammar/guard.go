package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// Allows refuses to write what is no word, to reverse the meaning, or to add or drop a word that carries any.
func (l language) Allows(s *correct.Sentence, c *correct.Change) bool {
	if c.Recase != letters.NoLetters {
		return c.Recase == letters.Lower || l.mayTakeCapital(s, c.From)
	}
	if c.From > 0 && c.Size > 0 && l.Word(c.First()) == "." && strings.HasSuffix(s.Words[c.From-1].Norm, ".") {
		return false // an ordinal or an abbreviation has its stop already
	}
	carriesMeaning := func(id int32) bool { return l.ClassOf(id) == correct.Content }
	old := s.Tokens[c.From:c.To]
	isDoubled := len(old) == 1 && c.From > 0 && s.Tokens[c.From-1] == old[0]
	if !isDoubled && (len(old) == 0 || c.Size == 0) &&
		(slices.ContainsFunc(old, carriesMeaning) || slices.ContainsFunc(c.With(), carriesMeaning) || l.dropsFirstSubject(s, c)) {
		return false
	}
	return !slices.ContainsFunc(c.With(), func(id int32) bool { return !l.entry(id).IsReal }) &&
		!s.Reverses(c, func(id int32) bool { return l.ClassOf(id) == correct.Negation })
}

// A word with no capital in the lexicon may get one inside a sentence if this share of its uses there have one.
const minCapitalShare = 0.03

// mayTakeCapital is needed because a corrector who drops a sentence's first word also gives the second a capital.
// That must not be learned as an edit of its own.
func (l language) mayTakeCapital(s *correct.Sentence, i int) bool {
	e := l.entry(s.Places[i].ID)
	return i == 0 || s.Places[i-1].Capitals == letters.NoLetters || len(e.Readings) == 0 || e.CapitalShare >= minCapitalShare ||
		slices.ContainsFunc(e.Readings, func(r morph.Form) bool { return letters.StartsUpper(r.Text) })
}

// dropsFirstSubject finds a change that takes a subject pronoun out of a paragraph's first sentence. Where a language
// can do without such a pronoun, it is needless only if it repeats the subject before, and here there is none.
func (l language) dropsFirstSubject(s *correct.Sentence, c *correct.Change) bool {
	if c.To != c.From+1 || s.Essay.Given || s.Words[c.From].UPOS != "PRON" || l.entry(s.Places[c.From].ID).cells[asSubject] == 0 {
		return false
	}
	if s.Number == 0 {
		return true
	}
	before := s.Essay.Sentences[s.Number-1].Tokens
	return strings.Contains(s.Essay.Text[before[len(before)-1].End:s.Layers.Tokens[0].Start], "\n")
}

func (language) Rejects(*correct.Sentence, *correct.Candidate) bool { return false }
