package correct

import (
	"strings"
	"testing"
)

func TestRoughTypes(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"", ",", "M:PUNCT"}, {", we", ". We", "R:PUNCT"}, {"!", "", "U:PUNCT"}, {"with out", "Without", "R:ORTH"},
		{"", "the", "M:DET"}, {"did", "made", "R:VERB"},
	} {
		got := roughType(strings.Fields(c.from), strings.Fields(c.to))
		for _, name := range []string{"M:PUNCT", "R:PUNCT", "U:PUNCT", "R:ORTH", "M:DET", "R:VERB"} {
			if fits := got.Type == name || got.Fits != nil && got.Fits(name); fits != (name == c.want) {
				t.Errorf("%q to %q: %s fits is %v", c.from, c.to, name, fits)
			}
		}
	}
}
