package edited

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/tokenize"
)

func fileOf(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "text.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func passages(t *testing.T, path string, part Part, step int) (got []string) {
	t.Helper()
	if err := Passages(path, part, step, func(text string) { got = append(got, text) }); err != nil {
		t.Fatal(err)
	}
	return got
}

// The built-in model never read the passages at these places, so moving them would spoil what is measured on them.
func TestThePartsDoNotMoveOrOverlap(t *testing.T) {
	var text strings.Builder
	for n := 1; n <= 200; n++ {
		fmt.Fprintf(&text, "%d\n\n", n)
	}
	path := fileOf(t, text.String())
	tune, test, train := passages(t, path, Tune, 1), passages(t, path, Test, 1), passages(t, path, Train, 1)
	if got := fmt.Sprint(tune, test, len(train), train[5:7]); got != "[7 107] [57 157] 196 [6 8]" {
		t.Errorf("got %s", got)
	}
	if got := passages(t, path, Train, 100); !slices.Equal(got, []string{"1", "103"}) {
		t.Errorf("every hundredth: got %v", got)
	}
}

func TestALongDocumentIsCut(t *testing.T) {
	got := passages(t, fileOf(t, strings.Repeat("a\n", passageLines)+"b\nc"), Train, 1)
	if len(got) != 2 || got[1] != "b\n\nc" {
		t.Errorf("got %q", got)
	}
}

func TestSentencesHavePlainQuotes(t *testing.T) {
	var got []string
	err := Sentences(fileOf(t, "It’s late. Go home.\n"), Train, 1, &tokenize.Rules{}, func(words []string) {
		got = append(got, strings.Join(words, " "))
	})
	if err != nil || !slices.Equal(got, []string{"It's late .", "Go home ."}) {
		t.Errorf("got %q, %v", got, err)
	}
}
