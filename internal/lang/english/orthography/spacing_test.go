package orthography

import (
	"strings"
	"testing"
)

func TestSpaced(t *testing.T) {
	for words, want := range map[string]string{
		"I do n’t know , Ann 's dog does .": " I don’t know, Ann's dog does.",
		`He said " go " and " stay " !`:     ` He said "go" and "stay"!`,
		"a well - known ( $ 5 , 10 % ) fee": " a well-known ($5, 10%) fee",
	} {
		if got := strings.Join(Spaced(strings.Fields(words)), ""); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestIsClitic(t *testing.T) {
	for word, want := range map[string]bool{"n't": true, "'ll": true, "'": false, "''": false, "not": false, "": false} {
		if IsClitic(word) != want {
			t.Errorf("%q: want %v", word, want)
		}
	}
}
