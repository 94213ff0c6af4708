package english_test

import "testing"

// knownMisses are sentences that the built-in model gets wrong.
// A sentence that begins to fail elsewhere is listed here, and never swapped for an easier one.
var knownMisses = []struct {
	written, want string
	// normalized is set where the corrected text is right, and the normalized layer is not.
	normalized bool
}{
	{"I can not here the music from my room.", "I can not hear the music from my room.", true},
	{"My freind like the libary.", "My friend likes the library.", false},
	{"I went to the shop and I buy milk.", "I went to the shop and I bought milk.", false},
	{"Yesterday I go to the cinema.", "Yesterday I went to the cinema.", false},
	// It gains a needless comma too.
	{"Yesterday I go to the cinema and I saw a good film.", "Yesterday I went to the cinema and I saw a good film.", false},
	{"In Poland we say tak all the time.", "In Poland we say tak all the time.", false}, // it gains a needless comma
}

func TestKnownMissesAreStillMissed(t *testing.T) {
	for _, c := range knownMisses {
		d := run(c.written).Documents[0]
		got := d.CorrectedText
		if c.normalized {
			got = d.NormalizedText
		}
		if got == c.want {
			t.Errorf("%q is now corrected; move it from knownMisses to the test of its module", c.written)
		} else {
			t.Logf("%q became %q, and should be %q", c.written, got, c.want)
		}
	}
}
