package respell

import (
	"slices"
	"strings"
	"testing"
)

func TestVerdicts(t *testing.T) {
	c := Corrected{
		Written: strings.Fields("Koolsi ma olen koguaeg bussi juhiga hmm ."),
		Meant:   strings.Fields("Ma olen kogu aeg koolis bussijuhiga ."),
		// An alignment word by word sees only the first half of a split.
		Replaced: map[int]string{3: "kogu"},
	}
	want := []Verdict{
		{Meant: "koolis"}, {}, {}, {Meant: "kogu aeg"}, {JoinsNext: true, Lost: true}, {Lost: true}, {Lost: true}, {},
	}
	if got := c.Verdicts(); !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}
