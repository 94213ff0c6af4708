package grammar

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

const (
	// maxSpan is the most words that a pattern or a move takes out, or puts in.
	maxSpan = 3
	// maxPhrase is the same for any change.
	maxPhrase = 5
)

// change replaces words[from:to].
type change struct {
	from, to int
	ids      [maxPhrase]int32
	size     int
	// recase, when not NoLetters, makes this a change of the first letter only.
	recase letters.Case
}

func replace(from, to int, ids ...int32) change {
	c := change{from: from, to: to, size: len(ids)}
	copy(c.ids[:], ids)
	return c
}

func (c *change) with() []int32 { return c.ids[:c.size] }

// first returns the first word that the change puts in, or lexicon.Absent.
func (c *change) first() int32 {
	if c.size == 0 {
		return lexicon.Absent
	}
	return c.ids[0]
}

// old returns the first word that a change takes out, or lexicon.Absent.
func (s *sentence) old(c *change) int32 {
	if c.from == c.to {
		return lexicon.Absent
	}
	return s.tokens[c.from]
}

func (s *sentence) recasing(i int, to letters.Case) change {
	c := replace(i, i+1, s.tokens[i])
	c.recase = to
	return c
}

func (s *sentence) capitalizing(i int) (c change, possible bool) {
	return s.recasing(i, letters.Title), s.places[i].capitals == letters.Lower
}

func (s *sentence) uncapitalizing(i int) (c change, possible bool) {
	entry := s.Lexicon.Entry(s.places[i].id)
	return s.recasing(i, letters.Lower), s.places[i].capitals == letters.Title && i > 0 && entry.IsWord() && !entry.IsName()
}

// inflecting gives a word another form. The plural and the singular also stand for a verb's present forms.
func (s *sentence) inflecting(i int, form lexicon.Form) (c change, possible bool) {
	forms := []lexicon.Form{form}
	if form <= lexicon.Plural {
		forms = []lexicon.Form{form, [...]lexicon.Form{lexicon.Base, lexicon.Third}[form]}
		if isVerb(&s.words[i]) {
			forms[0], forms[1] = forms[1], forms[0]
		}
	}
	for _, form := range forms {
		if id := s.inflect(i, form); id != s.places[i].id && s.Lexicon.Entry(id).IsWord() {
			return replace(i, i+1, id), true
		}
	}
	return c, false
}

// inflect prefers the table of the tagger's lemma, so that "found" is not taken for the verb "to found".
func (s *sentence) inflect(i int, form lexicon.Form) int32 {
	for _, a := range s.Lexicon.Analyses(s.places[i].id) {
		if id := s.Lexicon.Inflect(a, form); id >= 0 && s.word(s.Lexicon.Inflect(a, form.Lemma())) == s.words[i].Lemma {
			return id
		}
	}
	return s.Lexicon.Reinflect(s.places[i].id, form)
}
