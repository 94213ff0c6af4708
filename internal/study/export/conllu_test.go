package export

import (
	"strings"
	"testing"

	"github.com/emend-nlp/emend/schemas"
)

func TestOnlyAFixedExpressionThatNeedsItGetsExtPos(t *testing.T) {
	first := int32(1)
	for _, c := range [][3]string{
		{"ADJ", "fixed", "Degree=Pos|ExtPos=ADP"}, {"ADJ", "dep", "Degree=Pos"}, {"ADV", "fixed", "Degree=Pos"},
	} {
		word := schemas.Token{Token: first, UPOS: c[0], Feats: "Degree=Pos", Deprel: "case"}
		later := []token{{words: []schemas.Token{{Token: 2, Head: &first, Deprel: c[1]}}}}
		if got := withExternalPOS(&word, later); got != c[2] {
			t.Errorf("%s before %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func TestOnlyAPieceAfterASpaceGoesWithTheFirst(t *testing.T) {
	first := int32(1)
	for gap, want := range map[string]string{" ": "\t1\tgoeswith\t", "": "\t1\tdep\t"} {
		tokens := []token{
			{words: []schemas.Token{{Token: 1, Form: "it", Norm: "its"}}, gap: gap},
			{words: []schemas.Token{{Token: 2, Form: "'s", Head: &first, Deprel: "goeswith"}}, gap: " "},
		}
		var line strings.Builder
		if writeToken(&line, tokens, 1, false, errorMarks); !strings.Contains(line.String(), want) {
			t.Errorf("after %q: got %q", gap, line.String())
		}
	}
}
