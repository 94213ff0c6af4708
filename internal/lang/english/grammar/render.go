package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// phrase is a change in the learner's letter case. It may take in the next word, to move a capital to or from it.
type phrase struct {
	from, to int
	words    []string
}

// A word that the tagger calls a name needs its capital when it has one in this share of its uses, out of 255.
const minNameCapital = 100

// renderer writes a change into the learner's text.
type renderer struct{ *sentence }

func (r renderer) phraseOf(c *change) phrase {
	out := phrase{from: c.from, to: c.to}
	switch c.recase {
	case letters.Title:
		return phrase{c.from, c.to, []string{r.capitalized(c.from)}}
	case letters.Lower:
		return phrase{c.from, c.to, []string{letters.Uncapitalize(r.words[c.from].Norm)}}
	case letters.NoLetters, letters.Upper, letters.Mixed:
	}
	opens := r.opensSentence(c.from)
	hadCapital := c.from < len(r.words) && letters.StartsUpper(r.words[c.from].Norm)
	capital := opens && hadCapital || c.to-c.from == 1 && hadCapital && !r.needsCapital(c.from)
	for _, id := range c.with() {
		word := r.Lexicon.Cased(id)
		if r.shouted {
			word = strings.ToUpper(word)
		} else if capital {
			word = letters.Capitalize(word)
		}
		out.words, capital = append(out.words, word), r.classOf(id) == stop
	}
	if c.to == len(r.words) || r.shouted || r.places[c.to].locked {
		return out
	}
	lostStop := c.to > c.from && r.classAt(c.to-1) == stop && c.size > 0 && !capital
	switch next := r.places[c.to]; {
	case capital && (c.size > 0 || opens) && next.capitals == letters.Lower && isPlainWord(r.words[c.to].Norm):
		out.to, out.words = c.to+1, append(out.words, letters.Capitalize(r.words[c.to].Norm))
	case (opens && c.from == c.to || lostStop) && !capital && next.capitals == letters.Title && !r.needsCapital(c.to):
		out.to, out.words = c.to+1, append(out.words, letters.Uncapitalize(r.words[c.to].Norm))
	}
	return out
}

// capitalized gives "Monday" its capital, and "USA" all of them.
func (r renderer) capitalized(i int) string {
	if id := r.places[i].id; id >= 0 && letters.CaseOf(r.Lexicon.Cased(id)) == letters.Upper {
		return strings.ToUpper(r.words[i].Norm)
	}
	return letters.Capitalize(r.words[i].Norm)
}

func (r renderer) opensSentence(i int) bool {
	return i == 0 || r.classAt(i-1) == stop || i == 1 && r.classAt(0) == bracket
}

func (r renderer) needsCapital(i int) bool {
	entry := r.Lexicon.Entry(r.places[i].id)
	return entry.IsName() || !entry.IsWord() || r.words[i].UPOS == "PROPN" && entry.Capital > minNameCapital
}

func (r renderer) spanOf(i int) essay.Span {
	return essay.Span{Start: r.Tokens[r.words[i].First].Start, End: r.Tokens[r.words[i].Last].End}
}

// clings tells whether a word is written with no space before it.
func (r renderer) clings(word string) bool {
	return !r.essay.Given && (strings.Contains(".!?,;:-", word) || orthography.IsClitic(letters.Fold(word)))
}

// runsOn tells whether word i was written against the one before it, and would not be if either changed:
// the "not" of "cannot", and the "nt" of "dont". A clitic that was rightly written stays where it is.
func (r renderer) runsOn(i int) bool {
	if r.essay.Given || i <= 0 || i >= len(r.words) || r.spanOf(i-1).End != r.spanOf(i).Start {
		return false
	}
	if before, after := r.places[i-1], r.places[i]; before.capitals == letters.NoLetters || after.capitals == letters.NoLetters {
		return false
	}
	return r.places[i].respelt || !orthography.IsClitic(r.wordAt(i))
}

// wholeWords widens a range of words to those that were written as one with them.
func (r renderer) wholeWords(from, to int) (int, int) {
	for r.runsOn(from) {
		from--
	}
	for r.runsOn(to) {
		to++
	}
	return from, to
}

// widened takes in the rest of a written word, so that "do" to "does" turns "dont" into "doesn't".
func (r renderer) widened(c phrase) phrase {
	from, to := r.wholeWords(c.from, c.to)
	if from == c.from && to == c.to {
		return c
	}
	norms := func(words []essay.Word) (norms []string) {
		for i := range words {
			norms = append(norms, words[i].Norm)
		}
		return norms
	}
	return phrase{from, to, slices.Concat(norms(r.words[from:c.from]), c.words, norms(r.words[c.to:to]))}
}

// render turns a phrase into an edit of the text, with its own spaces. It reports false
// when the edit would have to change a line end.
func (r renderer) render(c phrase) (span essay.Span, replacement string, ok bool) {
	c = r.widened(c)
	for i, word := range c.words {
		if i > 0 && !r.clings(word) && (r.essay.Given || c.words[i-1] != "-") {
			replacement += " "
		}
		replacement += word
	}
	if strings.Contains(replacement, "'") && strings.Contains(r.Span().In(r.essay.Text), "’") {
		replacement = strings.ReplaceAll(replacement, "'", "’")
	}
	// before and after are the white space on each side. For an insertion they are the same.
	before := essay.Span{Start: r.Span().Start, End: r.Span().Start}
	after := essay.Span{Start: r.Span().End, End: r.Span().End}
	if c.from > 0 {
		before = essay.Span{Start: r.spanOf(c.from - 1).End, End: after.End}
	}
	if c.from < len(r.words) {
		before.End = r.spanOf(c.from).Start
	}
	if c.to < len(r.words) {
		after.End = r.spanOf(c.to).Start
	}
	if c.to > c.from {
		after.Start = r.spanOf(c.to - 1).End
	}
	switch {
	case c.from == c.to:
		span, replacement = r.insertion(c, before, replacement)
	case len(c.words) == 0:
		span, replacement = r.deletion(c, before, after)
	default:
		span, replacement = r.substitution(c, before, after, replacement)
	}
	return span, replacement, !tokenize.HasLineBreak(span.In(r.essay.Text)) && span.In(r.essay.Text) != replacement
}

func (r renderer) isWordAt(i int) bool {
	return 0 <= i && i < len(r.words) && (r.essay.Given || r.words[i].UPOS != "PUNCT" && !orthography.IsClitic(r.wordAt(i)))
}

func (r renderer) insertion(c phrase, gap essay.Span, text string) (essay.Span, string) {
	start, end := essay.Span{Start: gap.Start, End: gap.Start}, essay.Span{Start: gap.End, End: gap.End}
	tight := gap.Start == gap.End
	switch {
	case text == "-" && !r.essay.Given:
		return gap, text
	case r.clings(c.words[0]):
		return start, text + spaceIf(tight && r.isWordAt(c.to))
	case c.from > 0 && (c.to == len(r.words) || tight && !r.isWordAt(c.to) || r.essay.Given && strings.Contains(".!?,;:", text)):
		return start, " " + text
	}
	return end, spaceIf(tight && c.from > 0 && r.classAt(c.from-1) != bracket) + text + " "
}

func (r renderer) deletion(c phrase, before, after essay.Span) (essay.Span, string) {
	isPlain := func(space essay.Span) bool {
		return space.End > space.Start && !tokenize.HasLineBreak(space.In(r.essay.Text))
	}
	span := essay.Span{Start: before.End, End: after.Start}
	switch opens := c.from == 0 || r.isWordAt(c.from) && !r.isWordAt(c.from-1) && r.classAt(c.from-1) == bracket; {
	case isPlain(after) && (before.End > before.Start || opens):
		span.End = after.End
	case isPlain(before) && (after.End > after.Start || !r.isWordAt(c.to)):
		span.Start = before.Start
	case before.End == before.Start && after.End == after.Start && c.from > 0 && r.isWordAt(c.to):
		return span, " "
	}
	return span, ""
}

func (r renderer) substitution(c phrase, before, after essay.Span, text string) (essay.Span, string) {
	span := essay.Span{Start: before.End, End: after.Start}
	switch was, is := r.clings(r.words[c.from].Norm), r.clings(c.words[0]); {
	case is && !was:
		span.Start = before.Start
	case was && !is && before.Start == before.End && c.from > 0:
		text = " " + text
	}
	switch last := c.words[len(c.words)-1]; {
	case last == "-" && !r.essay.Given:
		span.End = after.End
	case after.Start == after.End && r.isWordAt(c.to) && !r.isWordAt(c.to-1):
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
