package grammar

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// wording is a change in the learner's letter case. It may take in the next word, to move a capital to or from it.
type wording struct {
	from, to int
	words    []string
}

func (w *workspace) wordingOf(c *change) wording {
	out := wording{from: c.from, to: c.to}
	switch c.recase {
	case letters.Title:
		return wording{c.from, c.to, []string{w.capitalized(c.from)}}
	case letters.Lower:
		return wording{c.from, c.to, []string{letters.Uncapitalize(w.words[c.from].Norm)}}
	case letters.NoLetters, letters.Upper, letters.Mixed:
	}
	opens := w.opensSentence(c.from)
	hadCapital := c.from < len(w.words) && letters.StartsUpper(w.words[c.from].Norm)
	capital := opens && hadCapital || c.to-c.from == 1 && hadCapital && !w.needsCapital(c.from)
	for _, id := range c.with() {
		word := w.Lexicon.Cased(id)
		if w.shouted {
			word = strings.ToUpper(word)
		} else if capital {
			word = letters.Capitalize(word)
		}
		out.words, capital = append(out.words, word), w.classOf(id) == stop
	}
	if c.to == len(w.words) || w.shouted || w.places[c.to].locked {
		return out
	}
	lostStop := c.to > c.from && w.classOf(w.places[c.to-1].id) == stop && c.size > 0 && !capital
	switch next := w.places[c.to]; {
	case capital && (c.size > 0 || opens) && next.capitals == letters.Lower && isPlainWord(w.words[c.to].Norm):
		out.to, out.words = c.to+1, append(out.words, letters.Capitalize(w.words[c.to].Norm))
	case (opens && c.from == c.to || lostStop) && !capital && next.capitals == letters.Title && !w.needsCapital(c.to):
		out.to, out.words = c.to+1, append(out.words, letters.Uncapitalize(w.words[c.to].Norm))
	}
	return out
}

// capitalized gives "Monday" its capital, and "USA" all of them.
func (w *workspace) capitalized(i int) string {
	if id := w.places[i].id; id >= 0 && letters.CaseOf(w.Lexicon.Cased(id)) == letters.Upper {
		return strings.ToUpper(w.words[i].Norm)
	}
	return letters.Capitalize(w.words[i].Norm)
}

func (w *workspace) opensSentence(i int) bool {
	return i == 0 || w.classOf(w.places[i-1].id) == stop || i == 1 && w.classOf(w.places[0].id) == bracket
}

func (w *workspace) needsCapital(i int) bool {
	entry := w.Lexicon.Entry(w.places[i].id)
	return entry.IsName() || !entry.IsWord() || w.words[i].UPOS == "PROPN" && entry.Capital > 100
}

func (w *workspace) spanOf(i int) essay.Span {
	return essay.Span{Start: w.Tokens[w.words[i].First].Start, End: w.Tokens[w.words[i].Last].End}
}

// clings tells whether a word is written with no space before it.
func (w *workspace) clings(word string) bool {
	return !w.essay.Given && (strings.Contains(".!?,;:-", word) || orthography.IsClitic(letters.Fold(word)))
}

// render turns a wording into an edit of the text, with its own spaces. It reports false
// when the edit would have to change a line end.
func (w *workspace) render(c wording) (span essay.Span, replacement string, ok bool) {
	for i, word := range c.words {
		if i > 0 && !w.clings(word) && (w.essay.Given || c.words[i-1] != "-") {
			replacement += " "
		}
		replacement += word
	}
	if strings.Contains(replacement, "'") && strings.Contains(w.Span().In(w.essay.Text), "’") {
		replacement = strings.ReplaceAll(replacement, "'", "’")
	}
	// before and after are the white space on each side. For an insertion they are the same.
	before, after := essay.Span{Start: w.Span().Start, End: w.Span().Start}, essay.Span{Start: w.Span().End, End: w.Span().End}
	if c.from > 0 {
		before = essay.Span{Start: w.spanOf(c.from - 1).End, End: after.End}
	}
	if c.from < len(w.words) {
		before.End = w.spanOf(c.from).Start
	}
	if c.to < len(w.words) {
		after.End = w.spanOf(c.to).Start
	}
	if c.to > c.from {
		after.Start = w.spanOf(c.to - 1).End
	}
	switch {
	case c.from == c.to:
		span, replacement = w.insertion(c, before, replacement)
	case len(c.words) == 0:
		span, replacement = w.deletion(c, before, after)
	default:
		span, replacement = w.substitution(c, before, after, replacement)
	}
	return span, replacement, !tokenize.HasLineBreak(span.In(w.essay.Text)) && span.In(w.essay.Text) != replacement
}

func (w *workspace) isWordAt(i int) bool {
	return 0 <= i && i < len(w.words) && (w.essay.Given || w.words[i].UPOS != "PUNCT" && !orthography.IsClitic(w.word(w.places[i].id)))
}

func (w *workspace) insertion(c wording, gap essay.Span, text string) (essay.Span, string) {
	start, end := essay.Span{Start: gap.Start, End: gap.Start}, essay.Span{Start: gap.End, End: gap.End}
	tight := gap.Start == gap.End
	switch {
	case text == "-" && !w.essay.Given:
		return gap, text
	case w.clings(c.words[0]):
		return start, text + spaceIf(tight && w.isWordAt(c.to))
	case c.from > 0 && (c.to == len(w.words) || tight && !w.isWordAt(c.to) || w.essay.Given && strings.Contains(".!?,;:", text)):
		return start, " " + text
	}
	return end, spaceIf(tight && c.from > 0 && w.classOf(w.places[c.from-1].id) != bracket) + text + " "
}

func (w *workspace) deletion(c wording, before, after essay.Span) (essay.Span, string) {
	isPlain := func(space essay.Span) bool {
		return space.End > space.Start && !tokenize.HasLineBreak(space.In(w.essay.Text))
	}
	span := essay.Span{Start: before.End, End: after.Start}
	switch startsPhrase := c.from == 0 || w.isWordAt(c.from) && !w.isWordAt(c.from-1); {
	case isPlain(after) && (before.End > before.Start || startsPhrase && (c.from == 0 || w.classOf(w.places[c.from-1].id) == bracket)):
		span.End = after.End
	case isPlain(before) && (after.End > after.Start || !w.isWordAt(c.to)):
		span.Start = before.Start
	case before.End == before.Start && after.End == after.Start && c.from > 0 && w.isWordAt(c.to):
		return span, " "
	}
	return span, ""
}

func (w *workspace) substitution(c wording, before, after essay.Span, text string) (essay.Span, string) {
	span := essay.Span{Start: before.End, End: after.Start}
	switch was, is := w.clings(w.words[c.from].Norm), w.clings(c.words[0]); {
	case is && !was:
		span.Start = before.Start
	case was && !is && before.Start == before.End && c.from > 0:
		text = " " + text
	}
	switch last := c.words[len(c.words)-1]; {
	case last == "-" && !w.essay.Given:
		span.End = after.End
	case after.Start == after.End && w.isWordAt(c.to) && !w.isWordAt(c.to-1):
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
