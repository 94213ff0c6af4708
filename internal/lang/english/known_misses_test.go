package english_test

import "testing"

// knownMisses are sentences that the built-in model ought to correct, and does not.
// A sentence that begins to fail elsewhere is listed here, and never swapped for an easier one.
var knownMisses = []struct{ written, want string }{
	{"I can not here the music from my room.", "I can not hear the music from my room."},
	{"My freind like the libary.", "My friend likes the library."},
}

func TestKnownMissesAreStillMissed(t *testing.T) {
	for _, c := range knownMisses {
		got := run(c.written).Documents[0].CorrectedText
		if got == c.want {
			t.Errorf("%q is now corrected; move it from knownMisses to the test of its module", c.written)
		} else {
			t.Logf("%q became %q, and should be %q", c.written, got, c.want)
		}
	}
}
