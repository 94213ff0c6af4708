package align

import (
	"strings"
	"testing"
)

func TestDistanceCountsLettersAndSwaps(t *testing.T) {
	for pair, want := range map[[2]string]int{
		{"owl", "owl"}: 0, {"libary", "library"}: 1, {"freind", "friend"}: 1, {"öö", "oö"}: 1, {"kitten", "sitting"}: 3,
		{"", "owl"}: 3, {strings.Repeat("a", MaxLetters), "a"}: MaxLetters - 1,
		{strings.Repeat("a", MaxLetters+1), "a"}: MaxLetters + 1,
	} {
		if got := Distance(pair[0], pair[1]); got != want {
			t.Errorf("%q: got %d, want %d", pair, got, want)
		}
	}
}
