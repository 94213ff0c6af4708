package align

import (
	"strings"
	"testing"
)

func TestSteps(t *testing.T) {
	for _, c := range []struct {
		from, to     string
		substitution float32
		want         string
	}{
		{from: "", to: "", substitution: 1, want: ""},
		{from: "ab", to: "", substitution: 1, want: "a> b>"},
		{from: "", to: "ab", substitution: 1, want: ">a >b"},
		{from: "form", to: "from", substitution: 1, want: "f or>ro m"},
		{from: "kitten", to: "sitting", substitution: 1, want: "k>s i t t e>i n >g"},
		{from: "cat", to: "cut", substitution: 1.9, want: "c a>u t"},
		{from: "cat", to: "cut", substitution: 2.1, want: "c >u a> t"}, // dearer than an insertion and a deletion
	} {
		var got []string
		for _, s := range Steps([]byte(c.from), []byte(c.to), func(_, _ byte) float32 { return c.substitution }) {
			shown := c.from[s.From:s.FromEnd]
			if !s.Same {
				shown += ">" + c.to[s.To:s.ToEnd]
			}
			got = append(got, shown)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%q to %q: got %q, want %s", c.from, c.to, got, c.want)
		}
	}
}
