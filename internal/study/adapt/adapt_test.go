package adapt

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/storage"
)

func correctedIn(t *testing.T, contents map[string]string) (texts []string, err error) {
	dir := t.TempDir()
	for name, content := range contents {
		if err := storage.WriteFile(t.Context(), filepath.Join(dir, name), []byte(content)); err != nil {
			t.Fatal(err)
		}
	}
	files, err := find.Find(t.Context(), find.Query{Paths: []string{dir}})
	if err != nil {
		t.Fatal(err)
	}
	sample, err := readAll(t.Context(), files, Options{}, &tokenize.Rules{})
	for _, e := range sample {
		texts = append(texts, strings.Join(e.Sentences[0].Corrected(), " "))
	}
	return texts, err
}

func TestACorpusIsItsOwnSample(t *testing.T) {
	got, err := correctedIn(t, map[string]string{
		"1.txt": "He {go=>goes} to {=>the} zoo.", "2.txt": "I is here.", "2_corrected.txt": "I am here.",
		"3.txt": "Nobody read this.",
	})
	if err != nil || !slices.Equal(got, []string{"He goes to the zoo .", "I am here ."}) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := correctedIn(t, map[string]string{"3.txt": "Nobody read this."}); !usererr.Is(err) {
		t.Errorf("a folder with no corrections gave %v", err)
	}
}
