package tokenize

import (
	"strings"
	"testing"
)

// shown puts a space between tokens and a bar between sentences.
func shown(r Rules, text string) string {
	var sentences []string
	for _, sentence := range r.Split(text) {
		var words []string
		for _, token := range sentence.Tokens {
			words = append(words, token.In(text))
		}
		sentences = append(sentences, strings.Join(words, " "))
	}
	return strings.Join(sentences, " | ")
}

func check(t *testing.T, r Rules, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		if got := shown(r, c[0]); got != c[1] {
			t.Errorf("%q with %+v\n got %s\nwant %s", c[0], r, got, c[1])
		}
	}
}

func TestTokensOfAnyLanguage(t *testing.T) {
	check(t, Rules{}, [][2]string{
		{" \n", ""},
		{"(one,two)\u00a0three", "( one , two ) three"},
		{"1,200.50 at 9:30 on 2/3", "1,200.50 at 9:30 on 2/3"},
		{"AT&T and you&me", "AT&T and you & me"},
		{"the U.S.A. team", "the U.S.A. team"},
		{"see www.example.org/a-b, or a.b@example.org, or a.org", "see www.example.org/a-b , or a.b@example.org , or a.org"},
		{"#tag @name -- :-) <3", "#tag @name -- :-) <3"},
		{"mar\u00advel o\u0303un", "mar\u00advel o\u0303un"},
		{"👍🏽👍 🇪🇪🇫🇮 👩\u200d🔬a", "👍🏽 👍 🇪🇪 🇫🇮 👩\u200d🔬 a"},
	})
}

func TestEachRuleChangesOnlyItsOwnTokens(t *testing.T) {
	check(t, Rules{}, [][2]string{{"l'opera isn't e-mail cannot 5km 5. mai", "l'opera isn't e-mail cannot 5km 5 . | mai"}})
	check(t, Rules{Elisions: true}, [][2]string{{"l'opera dell’arte po'", "l' opera dell’ arte po '"}})
	check(t, Rules{Clitics: []string{"n't", "'s"}}, [][2]string{{"ISN’T Ann's o'clock 's", "IS N’T Ann 's o'clock 's"}})
	check(t, Rules{Cuts: map[string]int{"cannot": 3}}, [][2]string{{"Cannot cannon", "Can not cannon"}})
	check(t, Rules{Units: map[string]bool{"km": true}}, [][2]string{{"2.5KM 5th", "2.5 KM 5th"}})
	check(t, Rules{OrdinalStops: true}, [][2]string{{"on 5. mai kell 5. Siis", "on 5. mai kell 5 . | Siis"}})
	hyphens := Rules{SplitHyphens: true, BoundPrefixes: map[string]bool{"e": true}}
	check(t, hyphens, [][2]string{{"E-mail well-known", "E-mail well - known"}})
}

func TestSentenceEnds(t *testing.T) {
	check(t, Rules{Abbreviations: map[string]bool{"mr.": false, "etc.": true}}, [][2]string{
		{"Ask Mr. Lee. he knows", "Ask Mr. Lee . | he knows"},
		{"figs etc. and nuts etc. Then", "figs etc. and nuts etc. | Then"},
		{"by J. Smith and I. Then", "by J. Smith and I . | Then"},
		{"Well... maybe... Yes?! no", "Well ... maybe ... | Yes ?! | no"},
		{`"Why?" she said. ("Go.") He went`, `" Why ? " she said . | ( " Go . " ) | He went`},
		{"1. Milk", "1 . Milk"},
	})
}

func TestOnlyAFullLineRunsOn(t *testing.T) {
	const full = "we took the slow night train to the far"
	check(t, Rules{}, [][2]string{
		{full + "\r\nNorth", full + " North"},
		{full + "\n\nnorth", full + " | north"},
		{"My trip\n" + full, "My trip | " + full},
		{"Dear Ann,\nhello", "Dear Ann , | hello"},
		{full + "\nNorth " + full + " " + full, full + " | North " + full + " " + full}, // the first line had room left
	})
}
