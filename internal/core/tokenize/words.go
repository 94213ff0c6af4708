// Package tokenize finds the sentences and words of learner text, in time linear in its length.
package tokenize

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
)

// Rules holds one language's conventions. The zero value is usable. All entries are in lower case.
type Rules struct {
	// Abbreviations keep their full stop ("mr."). The value tells whether one can also end a sentence ("etc.").
	Abbreviations map[string]bool `json:"abbreviations,omitempty"`
	// Clitics are endings with an apostrophe that are words of their own: "n't", "'s".
	Clitics []string `json:"clitics,omitempty"`
	// Cuts gives the byte at which a word is two words: 3 for "cannot".
	Cuts map[string]int `json:"cuts,omitempty"`
	// Elisions cuts a word after its apostrophe, as in Italian "l'opera".
	Elisions bool `json:"elisions,omitempty"`
	// SplitHyphens makes a hyphen a token, except after one of the BoundPrefixes ("e-mail").
	SplitHyphens  bool            `json:"split_hyphens,omitempty"`
	BoundPrefixes map[string]bool `json:"bound_prefixes,omitempty"`
	// Units are cut from the number before them: "km" in "20km".
	Units map[string]bool `json:"units,omitempty"`
	// OrdinalStops keeps the full stop of a number that a small letter follows, as in Estonian "5. mai".
	OrdinalStops bool `json:"ordinal_stops,omitempty"`
}

const (
	maxRuleWord = 12   // bytes in the longest abbreviation, prefix, unit or cut word
	maxAddress  = 2000 // bytes searched for an e-mail address or a bare domain
)

var (
	address = regexp.MustCompile(`^(?:[\w.+-]+@[\w-]+(?:\.[\w-]+)+|` +
		`[\w-]+(?:\.[\w-]+)*\.(?:com|org|net|edu|gov|co\.uk|ee|eu|txt|docx?|pdf|jpg|html?)\b(?:/[\w/.?=&%#~+-]*[\w/])?)`)
	emoticon = regexp.MustCompile(`^(?:[:;]-?[()DP]+|<3)$`)
)

// words appends the tokens of text[from:to], which holds no white space.
func (r *Rules) words(tokens []essay.Span, text string, from, to int) []essay.Span {
	mayHoldAddress := to-from < maxAddress && to-from >= len("a.org") && strings.Contains(text[from+1:to-2], ".")
	for at := from; at < to; {
		rest := text[at:to]
		first, _ := utf8.DecodeRuneInString(rest)
		size := 0
		switch {
		case !isWordRune(first):
			if size = placeholderSize(rest); size == 0 {
				size = r.symbolSize(rest)
			} else if clitic := r.cliticSize(rest[size:]); clitic > 0 {
				tokens = append(tokens, essay.Span{Start: int32(at), End: int32(at + size)})
				at, size = at+size, clitic
			}
		case isURL(rest):
			size = len(strings.TrimRight(rest, `.,;:!?)]>"'’”`))
		default:
			if mayHoldAddress {
				size, mayHoldAddress = len(address.FindString(rest)), false
			}
			if size == 0 {
				size = r.wordSize(rest)
				size += r.stopSize(rest[:size], text[at+size:])
				if cut := r.cut(rest[:size]); cut > 0 {
					tokens = append(tokens, essay.Span{Start: int32(at), End: int32(at + cut)})
					at, size = at+cut, size-cut
				}
			}
		}
		tokens = append(tokens, essay.Span{Start: int32(at), End: int32(at + size)})
		at += size
	}
	return tokens
}

func isWordRune(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || isDigit(r)
	}
	return unicode.IsLetter(r) && !letters.IsApostrophe(r) || unicode.IsDigit(r)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isURL(s string) bool {
	if c := s[0] | 0x20; len(s) < len("www.ab") || c != 'h' && c != 'w' && c != 'f' {
		return false
	}
	for _, start := range [...]string{"http://", "https://", "ftp://", "www."} {
		if len(s) > len(start) && strings.EqualFold(s[:len(start)], start) {
			return true
		}
	}
	return false
}

// wordSize measures the word or number that s starts with.
func (r *Rules) wordSize(s string) int {
	var previous rune
	for at, c := range s {
		if isWordRune(c) || c >= utf8.RuneSelf && (unicode.IsMark(c) || letters.IsInvisible(c)) {
			previous = c
			continue
		}
		_, size := utf8.DecodeRuneInString(s[at:])
		next, _ := utf8.DecodeRuneInString(s[at+size:])
		if letters.IsApostrophe(c) && r.Elisions && unicode.IsLetter(previous) && unicode.IsLetter(next) {
			return at + size
		}
		if !isWordRune(next) || !r.joins(s[:at], previous, c, next, s[at+size:]) {
			return at
		}
	}
	return len(s)
}

// joins tells whether a mark between two letters or digits is part of the word.
func (r *Rules) joins(before string, previous, mark, next rune, after string) bool {
	switch {
	case letters.IsApostrophe(mark), mark == '_':
		return true
	case letters.IsHyphen(mark):
		return !r.SplitHyphens || len(before) <= maxRuleWord && r.BoundPrefixes[strings.ToLower(before)]
	case mark == '&':
		return unicode.IsUpper(previous) && unicode.IsUpper(next)
	case isDigit(previous) && isDigit(next):
		return mark == '.' || mark == ',' || mark == ':' || mark == '/'
	case mark == '.': // between the single letters of "U.S." or "a.m"
		alike := unicode.IsLetter(previous) && unicode.IsLetter(next) && unicode.IsUpper(previous) == unicode.IsUpper(next)
		singleBefore := len(before) == 1 || before[len(before)-2] == '.'
		singleAfter := len(after) == 1 || !isWordRune(rune(after[1])) && after[1] < utf8.RuneSelf
		return alike && singleBefore && singleAfter
	}
	return false
}

// stopSize is 1 when the full stop after a word belongs to it.
func (r *Rules) stopSize(word, after string) int {
	if len(word) > maxRuleWord || !strings.HasPrefix(after, ".") || strings.HasPrefix(after, "..") {
		return 0
	}
	last := rune(word[len(word)-1])
	_, listed := r.Abbreviations[strings.ToLower(word)+"."]
	next, _ := utf8.DecodeRuneInString(strings.TrimPrefix(after[1:], " "))
	initials := len(word) > 2 && word[len(word)-2] == '.' && !isDigit(last)
	initial := len(word) == 1 && unicode.IsUpper(last) && last != 'I' && unicode.IsUpper(next)
	ordinal := r.OrdinalStops && isDigit(last) && unicode.IsLower(next)
	if listed || initials || initial || ordinal {
		return 1
	}
	return 0
}

// cut returns where a word is two tokens, or 0.
func (r *Rules) cut(word string) int {
	if len(word) <= maxRuleWord && len(r.Cuts) > 0 {
		if at := r.Cuts[strings.ToLower(word)]; at < len(word) && at > 0 && utf8.RuneStart(word[at]) {
			return at
		}
	}
	if isDigit(rune(word[0])) {
		unit := strings.TrimLeft(word, "0123456789.,:")
		if len(unit) <= maxRuleWord && r.Units[strings.ToLower(unit)] {
			return len(word) - len(unit)
		}
	}
	if apostrophe := strings.LastIndexFunc(word, letters.IsApostrophe); apostrophe > 0 {
		for _, clitic := range r.Clitics {
			at := apostrophe - strings.IndexByte(clitic, '\'')
			if at > 0 && utf8.RuneStart(word[at]) && letters.Fold(word[at:]) == clitic {
				return at
			}
		}
	}
	return 0
}

// symbolSize measures the punctuation mark, emoticon or emoji that s starts with.
func (r *Rules) symbolSize(s string) int {
	first, size := utf8.DecodeRuneInString(s)
	switch {
	case len(s) == size:
		return size
	case first == '.' || first == '!' || first == '?':
		return len(s) - len(strings.TrimLeft(s, ".!?"))
	case strings.ContainsRune("-*=_~", first):
		return len(s) - len(strings.TrimLeft(s, s[:1]))
	case len(s) <= maxRuleWord && strings.ContainsRune(":;<", first) && emoticon.MatchString(s):
		return len(s)
	case first == '#' || first == '@':
		return len(s) - len(strings.TrimLeftFunc(s[1:], func(c rune) bool { return unicode.IsLetter(c) || c == '_' }))
	case letters.IsApostrophe(first) && len(s) <= maxRuleWord: // a clitic that already stands alone
		for _, clitic := range r.Clitics {
			if letters.Fold(s) == clitic {
				return len(s)
			}
		}
	}
	return graphemeSize(s, first, size)
}

// graphemeSize keeps an emoji together with its modifiers, joined parts, or the second half of its flag.
func graphemeSize(s string, first rune, size int) int {
	const joiner = '\u200D'
	isFlag := func(c rune) bool { return 0x1F1E6 <= c && c <= 0x1F1FF }
	for previous, count := first, 1; size < len(s); count++ {
		c, width := utf8.DecodeRuneInString(s[size:])
		skinTone := 0x1F3FB <= c && c <= 0x1F3FF
		modifies := unicode.IsMark(c) || letters.IsInvisible(c) || skinTone
		joined := previous == joiner && !isWordRune(c)
		endsFlag := count == 1 && isFlag(first) && isFlag(c)
		if !modifies && !joined && !endsFlag {
			break
		}
		previous, size = c, size+width
	}
	return size
}
