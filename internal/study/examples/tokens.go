package examples

import "unicode"

// token is a run of letters and digits, or one other character. Any language's text and any
// tokenised text come apart the same way, so no model is needed.
type token struct {
	start, end int32
	// hash ignores letter case and the shape of an apostrophe.
	hash   uint64
	isWord bool
}

// The constants of the FNV-1a hash.
const hashOffset, hashPrime = 14695981039346656037, 1099511628211

func appendTokens(tokens []token, text string) []token {
	open := false // whether the last token's end is still to be found
	for at, r := range text {
		isWord := unicode.IsLetter(r) || unicode.IsNumber(r) || r > unicode.MaxLatin1 && unicode.IsMark(r)
		if open && (!isWord || !tokens[len(tokens)-1].isWord) {
			tokens[len(tokens)-1].end, open = int32(at), false
		}
		if !isWord && unicode.IsSpace(r) {
			continue
		}
		if !open {
			tokens = append(tokens, token{start: int32(at), end: int32(len(text)), hash: hashOffset, isWord: isWord})
			open = true
		}
		if r == '’' {
			r = '\''
		}
		last := &tokens[len(tokens)-1]
		last.hash = (last.hash ^ uint64(unicode.ToLower(r))) * hashPrime
	}
	return tokens
}

// extend adds a token to the key of a phrase.
func extend(key uint64, next token) uint64 {
	return (key<<7|key>>57)*hashPrime + next.hash
}
