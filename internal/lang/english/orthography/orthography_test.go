package orthography

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/tokenize"
)

func shown(text string) string {
	var sentences []string
	for _, sentence := range Rules.Split(text) {
		var words []string
		for _, token := range sentence.Tokens {
			words = append(words, token.In(text))
		}
		sentences = append(sentences, strings.Join(words, " "))
	}
	return strings.Join(sentences, " | ")
}

func TestSplit(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"I can't,he won’t.we don´t", "I ca n't , he wo n’t . | we do n´t"},
		{"MR. LEE'S DOG CANNOT SWIM. IT SINKS", "MR. LEE 'S DOG CAN NOT SWIM . | IT SINKS"},
		{"A well-known e-mail at 9.30am, in the U.S.", "A well - known e-mail at 9.30 am , in the U.S."},
		{"See (https://a.example/x-y?z=1). Or a@b.org", "See ( https://a.example/x-y?z=1 ) . | Or a@b.org"},
		{"It cost $1,200.50... but why?! Fine :)", "It cost $ 1,200.50 ... but why ?! | Fine :)"},
		{"\"Why?\" she asked. \"Go.\" He went.", "\" Why ? \" she asked . | \" Go . \" | He went ."},
		{"Dear Ann,\nhow is your new flat?", "Dear Ann , | how is your new flat ?"},
		{"Pears, plums etc. They rot.", "Pears , plums etc. | They rot ."},
		{"1. Buy milk\r\n\r\nGood👍🏽👍 day", "1 . Buy milk | Good 👍🏽 👍 day"},
		{
			"Last summer we took the night train to\nParis and slept all the way there.",
			"Last summer we took the night train to Paris and slept all the way there .",
		},
	} {
		if got := shown(c.text); got != c.want {
			t.Errorf("%q\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestLongRunIsCutAndLosesNothing(t *testing.T) {
	sentences := Rules.Split(strings.Repeat("and on ", tokenize.MaxSentence))
	if len(sentences) != 2 || len(sentences[1].Tokens) != tokenize.MaxSentence {
		t.Errorf("got %d sentences", len(sentences))
	}
}

func FuzzTokensLeaveOutOnlySpace(f *testing.F) {
	for _, seed := range []string{
		"n't 's a.b.c. İ'd 5İ", "www.... x\u00ad \u200d😀", "''a''\u2028-- @ #", "é´t K.K.é", "20:km",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			t.Skip("readers give only valid text")
		}
		done := int32(0)
		for _, sentence := range Rules.Split(text) {
			for _, token := range sentence.Tokens {
				word := token.In(text)
				follows := token.Start >= done && strings.TrimSpace(text[done:token.Start]) == ""
				if !follows || len(strings.Fields(word)) != 1 || !utf8.ValidString(word) {
					t.Fatalf("bad token %q at %d", word, token.Start)
				}
				done = token.End
			}
		}
		if strings.TrimSpace(text[done:]) != "" {
			t.Fatalf("lost %q", text[done:])
		}
	})
}
