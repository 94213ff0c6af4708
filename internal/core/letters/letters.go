// Package letters folds words to the forms that models know, and reads and changes their capitals.
package letters

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Plain returns a word as models see it, keeping its letter case: composed accents,
// straight quotes, and no invisible characters.
func Plain(word string) string {
	for i := range len(word) {
		if word[i] >= utf8.RuneSelf || word[i] == '`' {
			if plain := norm.NFC.String(strings.Map(plainRune, word)); plain != "" {
				return plain
			}
			break
		}
	}
	return word
}

// Fold is Plain in lower case: the key under which lexicons keep a word.
func Fold(word string) string { return strings.ToLower(Plain(word)) }

func plainRune(r rune) rune {
	switch {
	case IsApostrophe(r):
		return '\''
	case r == '“' || r == '”' || r == '„' || r == '«' || r == '»':
		return '"'
	case IsHyphen(r):
		return '-'
	case IsInvisible(r):
		return -1
	}
	return r
}

// IsApostrophe tells whether people type r for an apostrophe.
func IsApostrophe(r rune) bool {
	return r == '\'' || r == '’' || r == '´' || r == '`' || r == '‘' || r == 'ʼ'
}

// IsHyphen tells whether r joins the parts of a word.
func IsHyphen(r rune) bool { return r == '-' || r == '\u2010' || r == '\u2011' }

// IsInvisible tells whether r is a soft hyphen or another character with no width.
func IsInvisible(r rune) bool {
	return r == '\u00AD' || r == '\uFEFF' || r == '\u2060' || '\u200B' <= r && r <= '\u200F'
}

// Case is the pattern of capitals in a word.
type Case uint8

// The patterns of capitals. A single capital letter counts as Title.
const (
	NoLetters Case = iota
	Lower
	Title
	Upper
	Mixed
)

// CaseOf returns a word's pattern of capitals.
func CaseOf(word string) Case {
	count, capitals, firstIsCapital := 0, 0, false
	for _, r := range word {
		switch {
		case 'a' <= r && r <= 'z':
			count++
		case unicode.IsUpper(r):
			firstIsCapital = firstIsCapital || count == 0
			count++
			capitals++
		case unicode.IsLetter(r):
			count++
		}
	}
	switch {
	case count == 0:
		return NoLetters
	case capitals == 0:
		return Lower
	case capitals == 1 && firstIsCapital:
		return Title
	case capitals == count:
		return Upper
	}
	return Mixed
}

// Capitalize makes the first character a capital.
func Capitalize(word string) string { return mapFirst(word, unicode.ToUpper) }

// Uncapitalize makes the first character a small letter.
func Uncapitalize(word string) string { return mapFirst(word, unicode.ToLower) }

func mapFirst(word string, change func(rune) rune) string {
	r, size := utf8.DecodeRuneInString(word)
	if change(r) == r {
		return word
	}
	return string(change(r)) + word[size:]
}

// StartsUpper tells whether the first character is a capital.
func StartsUpper(word string) bool {
	r, _ := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(r)
}

// MatchCase gives a word the capitals of the written word that it replaces.
func MatchCase(word, written string) string {
	switch {
	case CaseOf(written) == Upper:
		return strings.ToUpper(word)
	case StartsUpper(written):
		return Capitalize(word)
	}
	return word
}

// Unaccented returns a word without its acute and grave accents, which mark stress and make no other letter.
func Unaccented(word string) string { return strings.Map(unaccented, word) }

func unaccented(r rune) rune {
	const accented, plain = "áéíóúàèìòùÁÉÍÓÚÀÈÌÒÙ", "aeiouaeiouAEIOUAEIOU"
	if r >= utf8.RuneSelf {
		if at := strings.IndexRune(accented, r); at >= 0 {
			return rune(plain[at/len("á")])
		}
	}
	return r
}
