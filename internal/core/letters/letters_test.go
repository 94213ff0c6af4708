package letters

import "testing"

// Stored models hold these numbers, as features and in the keys of the guesser.
func TestCasesKeepTheirStoredValues(t *testing.T) {
	for want, got := range []Case{NoLetters, Lower, Title, Upper, Mixed} {
		if int(got) != want {
			t.Errorf("case %d is now %d", want, got)
		}
	}
}

func TestCaseOf(t *testing.T) {
	for word, want := range map[string]Case{
		"": NoLetters, "12.5": NoLetters, "õun": Lower, "3rd": Lower, "猫": Lower, "I": Title, "Õun": Title, "'Tis": Title,
		"ÕUN": Upper, "B2B": Upper, "iPod": Mixed, "McKay": Mixed, "USAs": Mixed,
	} {
		if got := CaseOf(word); got != want {
			t.Errorf("%q has case %d, want %d", word, got, want)
		}
	}
}

func TestPlainAndFold(t *testing.T) {
	for _, c := range []struct{ word, plain, folded string }{
		{"Don’t", "Don't", "don't"},
		{"I`m", "I'm", "i'm"},
		{"O\u0303un", "Õun", "õun"},
		{"Mar\u00advel", "Marvel", "marvel"},
		{"E\u2011mail", "E-mail", "e-mail"},
		{"„", `"`, `"`},
		{"\u200b", "\u200b", "\u200b"}, // a word never becomes empty
	} {
		if plain, folded := Plain(c.word), Fold(c.word); plain != c.plain || folded != c.folded {
			t.Errorf("%q gave %q and %q, want %q and %q", c.word, plain, folded, c.plain, c.folded)
		}
	}
}

func TestMatchCase(t *testing.T) {
	for _, c := range []struct{ word, written, want string }{
		{"õun", "oun", "õun"}, {"õun", "Oun", "Õun"}, {"õun", "OUN", "ÕUN"}, {"an", "A", "An"}, {"Paris", "pariss", "Paris"},
		{"", "The", ""},
	} {
		if got := MatchCase(c.word, c.written); got != c.want {
			t.Errorf("%q for %q is %q, want %q", c.word, c.written, got, c.want)
		}
	}
	if got := Uncapitalize("ÕUN"); got != "õUN" {
		t.Errorf("got %q", got)
	}
}
