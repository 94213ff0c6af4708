package export

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// sentence is a sentence's tokens as they stand in the text.
type sentence struct {
	number int32
	tokens []token
	// edits holds the applied edits.
	edits []schemas.Edit
	// newParagraph is set for the first sentence, and after a blank line.
	newParagraph bool
}

// token is a written token: one word, or the several words of a fused one ("della").
type token struct {
	words      []schemas.Token
	form       string
	start, end int32
	// gap is the white space up to the next token. After a document's last token it is a space.
	gap string
	// cut is set when this token and the next were written as one word ("alot").
	cut bool
}

// sentencesOf builds one sentence at a time, since a huge essay's tokens already fill most of the memory that an export may take.
func sentencesOf(d *output.Document) iter.Seq2[int, sentence] {
	return func(yield func(int, sentence) bool) {
		text, normalized, rest, edits := []rune(d.Text), d.NormalizedText, d.Tokens, d.Edits
		for i, newParagraph := 0, true; len(rest) > 0; i++ {
			s := sentence{number: rest[0].Sentence, newParagraph: newParagraph}
			for len(rest) > 0 && rest[0].Sentence == s.number {
				first, n := &rest[0], 1
				for n < len(rest) && rest[n].CharStart == first.CharStart {
					n++
				}
				t, following := token{words: rest[:n], form: first.Form, start: first.CharStart, end: first.CharEnd, gap: " "}, ""
				if rest = rest[n:]; len(rest) > 0 {
					t.gap, following = slice(text, t.end, rest[0].CharStart), rest[0].Form
				}
				normalized = t.markCut(normalized, following)
				s.tokens = append(s.tokens, t)
			}
			for ; len(edits) > 0 && edits[0].Sentence <= s.number; edits = edits[1:] {
				if edits[0].Applied {
					s.edits = append(s.edits, edits[0])
				}
			}
			if newParagraph = hasBlankLine(s.tokens[len(s.tokens)-1].gap); !yield(i, s) {
				return
			}
		}
	}
}

func slice(text []rune, start, end int32) string {
	end = min(end, int32(len(text)))
	if start == end-1 && text[start] == ' ' {
		return " "
	}
	return string(text[min(start, end):end])
}

func hasBlankLine(gap string) bool {
	return strings.Count(gap, "\n") > 1 || strings.Count(gap, "\r") > 1 || strings.Contains(gap, "\u2029")
}

// markCut notes whether the token and the following one touch in the written text and stand apart in the normalized one.
// Edits cannot tell, since --correct may have turned them off. It returns the normalized text after the token.
func (t *token) markCut(normalized, following string) string {
	const reach = 32 // bytes in which to find the place again, after a word that is spelt otherwise there
	word := t.words[0].Norm
	if len(t.words) > 1 {
		word = t.form
	}
	normalized = strings.TrimLeftFunc(normalized, unicode.IsSpace)
	if !strings.HasPrefix(normalized, word) && strings.HasPrefix(normalized, t.form) {
		word = t.form
	}
	at := strings.Index(normalized[:min(len(normalized), len(word)+reach)], word)
	if at < 0 {
		return normalized
	}
	normalized = normalized[at+len(word):]
	t.cut = t.gap == "" && strings.HasPrefix(normalized, " ") && joinsWords(t.form, following)
	return normalized
}

// joinsWords tells whether two texts would run together as one word.
func joinsWords(left, right string) bool {
	last, _ := utf8.DecodeLastRuneInString(left)
	first, _ := utf8.DecodeRuneInString(right)
	return unicode.In(last, unicode.L, unicode.N, unicode.M) && unicode.In(first, unicode.L, unicode.N)
}

// oneLine makes a text safe inside a tab-separated line, for every reader's idea of a line end.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\u2028' || r == '\u2029' || unicode.IsControl(r) && unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF:
			return utf8.RuneError
		}
		return r
	}, text)
}

// orBlank gives the underscore that line formats write for an empty value.
func orBlank(value string) string {
	if value = strings.Trim(oneLine(value), " "); value == "" {
		return "_"
	}
	return value
}
