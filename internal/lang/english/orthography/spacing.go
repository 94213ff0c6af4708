package orthography

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
)

// Spaced returns the plain words of a sentence, each with the space that English usually has before it.
// It ignores how they were really spaced, so that raw and tokenised text read the same.
func Spaced(words []string) []string {
	spaced := make([]string, len(words))
	inQuotes, opens := false, false
	for i, word := range words {
		clings := opens || len(word) == 1 && strings.Contains(".!?,;:-)]%", word) || IsClitic(letters.Fold(word))
		opens = len(word) == 1 && strings.Contains("([-$", word)
		if word == `"` {
			clings, opens, inQuotes = clings || inQuotes, !inQuotes, !inQuotes
		}
		if spaced[i] = word; !clings {
			spaced[i] = " " + word
		}
	}
	return spaced
}
