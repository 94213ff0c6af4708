// Package lexicontest builds tiny English lexicons for tests.
package lexicontest

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

// New returns a lexicon of common words. Each is written like "cat", or with its uses in the native text like "cat:200",
// or with its variety too like "colour:200:british". Inflections are lines like "cat N: cats".
func New(t testing.TB, words string, inflections ...string) *lexicon.Lexicon {
	t.Helper()
	var list, text strings.Builder
	for entry := range strings.FieldsSeq(words) {
		word, rest, _ := strings.Cut(entry, ":")
		count, variety, _ := strings.Cut(rest, ":")
		uses, err := strconv.Atoi(cmp.Or(count, "0"))
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintf(&list, "%s\t10\t%s\twords\n", word, cmp.Or(variety, "english"))
		text.WriteString(strings.Repeat(word+" ", uses))
	}
	job := Job(t, map[string]string{
		"words": list.String(), "text": text.String(), "inflections": strings.Join(inflections, "\n"), "empty": "",
	})
	r := lexicon.Recipe{
		Words: "words", Inflections: []string{"inflections"},
		Names: "empty", Books: "empty", Pronunciations: "empty", WordNet: "empty",
	}
	l, err := lexicon.Train(job, r, []edited.Source{{File: "text", Weight: 1}})
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// Job returns a training job whose data folder holds some files, given by name and content.
func Job(t testing.TB, files map[string]string) recipe.Job {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return recipe.Job{Data: dir}
}
