package tokenize

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
)

const (
	// MaxSentence is the most tokens in a sentence. A longer run with no full stop is cut there.
	MaxSentence = 400
	// A line shorter than this, in bytes, is a heading or a greeting, not a wrapped line.
	minWrappedLine = 30
	// No editor wraps lines at more bytes than this.
	maxWrappedLine = 140
	// At most so many brackets and quotation marks may follow the mark that ends a sentence.
	maxClosers = 3
)

// Split returns the sentences of a text, with their tokens, by rule alone. Package boundary improves on it with a model.
func (r *Rules) Split(text string) []essay.Sentence {
	tokens := r.Tokens(text)
	var sentences []essay.Sentence
	start, lineStart, width := 0, 0, longestLine(text)
	for i := 1; i <= len(tokens); i++ {
		ends := i == len(tokens) || i-start == MaxSentence
		if i < len(tokens) {
			breaks := LineBreaks(text[tokens[i-1].End:tokens[i].Start])
			ends = ends || breaks > 1 || r.endsSentence(text, tokens[start:i], tokens[i])
			if breaks > 0 {
				line := text[tokens[lineStart].Start:tokens[i-1].End]
				ends = ends || !isWrapped(line, tokens[i].In(text), width)
				lineStart = i
			}
		}
		if ends {
			sentences = append(sentences, essay.Sentence{Tokens: tokens[start:i:i]})
			start = i
		}
	}
	return sentences
}

// Tokens returns the tokens of a text. They leave out only white space.
func (r *Rules) Tokens(text string) []essay.Span {
	tokens := make([]essay.Span, 0, len(text)/4+1)
	start := 0
	for at, c := range text {
		if (c <= ' ' || c >= utf8.RuneSelf) && unicode.IsSpace(c) {
			tokens = r.words(tokens, text, start, at)
			start = at + utf8.RuneLen(c)
		}
	}
	return r.words(tokens, text, start, len(text))
}

func isLineBreak(c rune) bool {
	return '\n' <= c && c <= '\r' || c == '\u0085' || c == '\u2028' || c == '\u2029'
}

// HasLineBreak tells whether a text holds a line end of any kind.
func HasLineBreak(text string) bool { return strings.ContainsFunc(text, isLineBreak) }

// LineBreaks counts the line ends in the white space between two tokens.
func LineBreaks(space string) int {
	if len(space) == 0 || space == " " {
		return 0
	}
	count := -strings.Count(space, "\r\n")
	for _, c := range space {
		if isLineBreak(c) {
			count++
		}
	}
	return count
}

func longestLine(text string) int {
	longest := 0
	for line := range strings.FieldsFuncSeq(text, isLineBreak) {
		longest = max(longest, len(line))
	}
	return longest
}

// isWrapped tells whether a line was broken only because it was full.
func isWrapped(line, nextWord string, width int) bool {
	first, _ := utf8.DecodeRuneInString(nextWord)
	if unicode.IsLower(first) {
		return len(line) >= minWrappedLine || !strings.HasSuffix(line, ",") && 2*len(line) > width
	}
	threeQuartersFull := 4*(len(line)+len(nextWord)) >= 3*width
	return isWordRune(first) && width <= maxWrappedLine && len(line) >= minWrappedLine && threeQuartersFull
}

// endsSentence tells whether the sentence so far is complete before the next token.
func (r *Rules) endsSentence(text string, sentence []essay.Span, next essay.Span) bool {
	last := len(sentence) - 1
	if c := text[sentence[last].End-1]; c < utf8.RuneSelf && isWordRune(rune(c)) {
		return false
	}
	for last > 0 && len(sentence)-last <= maxClosers && closes(text, sentence[last-1], sentence[last]) {
		last--
	}
	mark := sentence[last].In(text)
	first, _ := utf8.DecodeRuneInString(next.In(text))
	if closes(text, sentence[len(sentence)-1], next) || strings.ContainsRune(",;:.!?", first) {
		return false
	}
	switch {
	case mark == ".":
		return last != 1 || !isListNumber(sentence[0].In(text))
	case mark == "…" || strings.HasPrefix(mark, ".."):
		return unicode.IsUpper(first)
	case strings.Trim(mark, ".!?") == "":
		return last == len(sentence)-1 || !unicode.IsLower(first) // but not in: "Why?" she asked
	case strings.HasSuffix(mark, "."):
		canEnd, listed := r.Abbreviations[strings.ToLower(mark)]
		return unicode.IsUpper(first) && (canEnd || !listed && len(mark) > 2 && letters.CaseOf(mark) == letters.Lower)
	}
	return false
}

func isListNumber(word string) bool { return len(word) <= 2 && isDigit(rune(word[0])) }

// closes tells whether a token is a closing bracket or quotation mark.
func closes(text string, previous, token essay.Span) bool {
	c, size := utf8.DecodeRuneInString(token.In(text))
	if size != int(token.End-token.Start) {
		return false
	}
	if c == ')' || c == ']' || c == '”' || c == '»' {
		return true
	}
	return (c == '"' || c == '“' || letters.IsApostrophe(c)) && previous.End == token.Start
}
