package align

import (
	"math/rand/v2"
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

func TestDistancesKeepToTheirOwnLanes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	word := func(length int) (letters []byte) {
		for range length {
			letters = append(letters, "aab"[random.IntN(3)])
		}
		return letters
	}
	for i := range 400 {
		typed, length := word(1+i%(laneBits+2)), 1+random.IntN(laneBits+4)
		p, words := NewPattern(typed), [Together][]byte{word(length), word(length), word(length), word(length)}
		for lane, got := range p.Distances(&words) {
			if want := p.Distance(words[lane]); got != want {
				t.Fatalf("%s to %s is %d, want %d", typed, words[lane], got, want)
			}
		}
	}
}
