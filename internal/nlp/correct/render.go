package correct

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
)

// phrase is a change in the learner's letter case. It may take in the next word, to move a capital to or from it.
type phrase struct {
	from, to int
	words    []string
}

// A word that the tagger calls a name needs its capital when it has one in this share of its uses, out of 255.
const minNameCapital = 100

func (s *Sentence) phraseOf(c *Change) phrase {
	out := phrase{from: c.From, to: c.To}
	switch c.Recase {
	case letters.Title:
		return phrase{c.From, c.To, []string{s.capitalized(c.From)}}
	case letters.Lower:
		return phrase{c.From, c.To, []string{letters.Uncapitalize(s.Words[c.From].Norm)}}
	case letters.NoLetters, letters.Upper, letters.Mixed:
	}
	opens := s.opensSentence(c.From)
	hadCapital := c.From < len(s.Words) && letters.StartsUpper(s.Words[c.From].Norm)
	capital := opens && hadCapital || c.To-c.From == 1 && hadCapital && !s.needsCapital(c.From)
	for _, id := range c.With() {
		word := s.Spell(s, c, id)
		if s.Shouted {
			word = strings.ToUpper(word)
		} else if capital {
			word = letters.Capitalize(word)
		}
		out.words, capital = append(out.words, word), s.ClassOf(id) == Stop
	}
	if c.To == len(s.Words) || s.Shouted || s.Places[c.To].Locked {
		return out
	}
	lostStop := c.To > c.From && s.ClassAt(c.To-1) == Stop && c.Size > 0 && !capital
	switch next := s.Places[c.To]; {
	case capital && (c.Size > 0 || opens) && next.Capitals == letters.Lower && isPlainWord(s.Words[c.To].Norm):
		out.to, out.words = c.To+1, append(out.words, letters.Capitalize(s.Words[c.To].Norm))
	case (opens && c.From == c.To || lostStop) && !capital && next.Capitals == letters.Title && !s.needsCapital(c.To):
		out.to, out.words = c.To+1, append(out.words, letters.Uncapitalize(s.Words[c.To].Norm))
	}
	return out
}

// capitalized gives "Monday" its capital, and "USA" all of them.
func (s *Sentence) capitalized(i int) string {
	if id := s.Places[i].ID; id >= 0 && letters.CaseOf(s.Cased(id)) == letters.Upper {
		return strings.ToUpper(s.Words[i].Norm)
	}
	return letters.Capitalize(s.Words[i].Norm)
}

func (s *Sentence) opensSentence(i int) bool {
	return i == 0 || s.ClassAt(i-1) == Stop || i == 1 && s.ClassAt(0) == Bracket
}

func (s *Sentence) needsCapital(i int) bool {
	entry := s.Entry(s.Places[i].ID)
	return entry.IsName || !entry.IsWord || s.Words[i].UPOS == "PROPN" && entry.Capital > minNameCapital
}

func (s *Sentence) spanOf(i int) essay.Span {
	return essay.Span{Start: s.Layers.Tokens[s.Words[i].First].Start, End: s.Layers.Tokens[s.Words[i].Last].End}
}

// clings tells whether a word is written with no space before it.
func (s *Sentence) clings(word string) bool {
	return !s.Essay.Given && (strings.Contains(".!?,;:-", word) || s.LeansBack(letters.Fold(word)))
}

// isClungTo tells whether a word is written with no space after it.
func (s *Sentence) isClungTo(word string) bool {
	return !s.Essay.Given && (word == "-" || s.LeansForward(word))
}

// RunsOn tells whether word i was written against the one before it, and would not be if either changed:
// the "not" of "cannot", and the "nt" of "dont". A clitic that was rightly written stays where it is.
func (s *Sentence) RunsOn(i int) bool {
	if s.Essay.Given || i <= 0 || i >= len(s.Words) || s.spanOf(i-1).End != s.spanOf(i).Start {
		return false
	}
	if before, after := s.Places[i-1], s.Places[i]; before.Capitals == letters.NoLetters || after.Capitals == letters.NoLetters {
		return false
	}
	return s.Places[i].Respelt || !s.LeansBack(s.WordAt(i))
}

// wholeWords widens a range of words to those that were written as one with them.
func (s *Sentence) wholeWords(from, to int) (int, int) {
	for s.RunsOn(from) {
		from--
	}
	for s.RunsOn(to) {
		to++
	}
	return from, to
}

// widened takes in the rest of a written word, so that "do" to "does" turns "dont" into "doesn't".
func (s *Sentence) widened(c phrase) phrase {
	from, to := s.wholeWords(c.from, c.to)
	if from == c.from && to == c.to {
		return c
	}
	norms := func(words []essay.Word) (norms []string) {
		for i := range words {
			norms = append(norms, words[i].Norm)
		}
		return norms
	}
	return phrase{from, to, slices.Concat(norms(s.Words[from:c.from]), c.words, norms(s.Words[c.to:to]))}
}

// Render turns a change into an edit of the text, with its own spaces and capitals. It reports false
// when the edit would have to change a line end.
func (s *Sentence) Render(change *Change) (span essay.Span, replacement string, ok bool) {
	c := s.widened(s.phraseOf(change))
	for i, word := range c.words {
		if i > 0 && !s.clings(word) && !s.isClungTo(c.words[i-1]) {
			replacement += " "
		}
		replacement += word
	}
	if strings.Contains(replacement, "'") && strings.Contains(s.Layers.Span().In(s.Essay.Text), "’") {
		replacement = strings.ReplaceAll(replacement, "'", "’")
	}
	// before and after are the white space on each side. For an insertion they are the same.
	before := essay.Span{Start: s.Layers.Span().Start, End: s.Layers.Span().Start}
	after := essay.Span{Start: s.Layers.Span().End, End: s.Layers.Span().End}
	if c.from > 0 {
		before = essay.Span{Start: s.spanOf(c.from - 1).End, End: after.End}
	}
	if c.from < len(s.Words) {
		before.End = s.spanOf(c.from).Start
	}
	if c.to < len(s.Words) {
		after.End = s.spanOf(c.to).Start
	}
	if c.to > c.from {
		after.Start = s.spanOf(c.to - 1).End
	}
	switch {
	case c.from == c.to:
		span, replacement = s.insertion(c, before, replacement)
	case len(c.words) == 0:
		span, replacement = s.deletion(c, before, after)
	default:
		span, replacement = s.substitution(c, before, after, replacement)
	}
	return span, replacement, !tokenize.HasLineBreak(span.In(s.Essay.Text)) && span.In(s.Essay.Text) != replacement
}

func (s *Sentence) isWordAt(i int) bool {
	return 0 <= i && i < len(s.Words) && (s.Essay.Given || s.Words[i].UPOS != "PUNCT" && !s.LeansBack(s.WordAt(i)))
}

func (s *Sentence) insertion(c phrase, gap essay.Span, text string) (essay.Span, string) {
	start, end := essay.Span{Start: gap.Start, End: gap.Start}, essay.Span{Start: gap.End, End: gap.End}
	tight := gap.Start == gap.End
	switch {
	case text == "-" && !s.Essay.Given:
		return gap, text
	case s.clings(c.words[0]):
		return start, text + spaceIf(tight && s.isWordAt(c.to))
	case c.from > 0 && (c.to == len(s.Words) || tight && !s.isWordAt(c.to) || s.Essay.Given && strings.Contains(".!?,;:", text)):
		return start, " " + text
	}
	text = spaceIf(tight && c.from > 0 && s.ClassAt(c.from-1) != Bracket) + text
	return end, text + spaceIf(!s.isClungTo(c.words[len(c.words)-1]))
}

func (s *Sentence) deletion(c phrase, before, after essay.Span) (essay.Span, string) {
	isPlain := func(space essay.Span) bool {
		return space.End > space.Start && !tokenize.HasLineBreak(space.In(s.Essay.Text))
	}
	span := essay.Span{Start: before.End, End: after.Start}
	switch opens := c.from == 0 || s.isWordAt(c.from) && !s.isWordAt(c.from-1) && s.ClassAt(c.from-1) == Bracket; {
	case isPlain(after) && (before.End > before.Start || opens):
		span.End = after.End
	case isPlain(before) && (after.End > after.Start || !s.isWordAt(c.to)):
		span.Start = before.Start
	case before.End == before.Start && after.End == after.Start && c.from > 0 && s.isWordAt(c.to):
		return span, " "
	}
	return span, ""
}

func (s *Sentence) substitution(c phrase, before, after essay.Span, text string) (essay.Span, string) {
	span := essay.Span{Start: before.End, End: after.Start}
	switch was, is := s.clings(s.Words[c.from].Norm), s.clings(c.words[0]); {
	case is && !was:
		span.Start = before.Start
	case was && !is && before.Start == before.End && c.from > 0:
		text = " " + text
	}
	switch last := c.words[len(c.words)-1]; {
	case s.isClungTo(last):
		span.End = after.End
	case after.Start == after.End && s.isWordAt(c.to) && !s.isWordAt(c.to-1):
		text += " "
	}
	return span, text
}

func spaceIf(needed bool) string {
	if needed {
		return " "
	}
	return ""
}
