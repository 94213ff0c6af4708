package export

import (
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

func sentencesOf(d *output.Document) []sentence {
	var sentences []sentence
	text, tokens := []rune(d.Text), make([]token, 0, len(d.Tokens))
	for i := 0; i < len(d.Tokens); {
		first, next := &d.Tokens[i], i+1
		for next < len(d.Tokens) && d.Tokens[next].CharStart == first.CharStart {
			next++
		}
		t := token{words: d.Tokens[i:next], form: first.Form, start: first.CharStart, end: first.CharEnd, gap: " "}
		if next < len(d.Tokens) {
			t.gap = slice(text, t.end, d.Tokens[next].CharStart)
		}
		if n := len(tokens); n == 0 || sentences[len(sentences)-1].number != first.Sentence {
			newParagraph := n == 0 || hasBlankLine(tokens[n-1].gap)
			sentences = append(sentences, sentence{number: first.Sentence, tokens: tokens[n:n], newParagraph: newParagraph})
		}
		tokens, i = append(tokens, t), next
		current := &sentences[len(sentences)-1]
		current.tokens = current.tokens[:len(current.tokens)+1]
	}
	markCuts(tokens, d.NormalizedText)
	at := 0
	for _, edit := range d.Edits {
		for at < len(sentences) && sentences[at].number < edit.Sentence {
			at++
		}
		if edit.Applied && at < len(sentences) {
			sentences[at].edits = append(sentences[at].edits, edit)
		}
	}
	return sentences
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

// markCuts finds the tokens that touch in the written text and stand apart in the normalized one.
// Edits cannot tell, since --correct may have turned them off.
func markCuts(tokens []token, normalized string) {
	const reach = 32 // bytes in which to find the place again, after a word that is spelt otherwise there
	for i := range tokens {
		t := &tokens[i]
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
			continue
		}
		normalized = normalized[at+len(word):]
		t.cut = t.gap == "" && strings.HasPrefix(normalized, " ") && joinsWords(t.form, tokens[i+1].form)
	}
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
