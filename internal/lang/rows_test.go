package lang_test

import (
	"archive/zip"
	"encoding/csv"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/models"
	"github.com/emend-nlp/emend/schemas"
)

var update = flag.Bool("update", false, "store the rows that the built-in models now give")

var sampleEssays = map[string]string{
	"en": "../../testdata/essays.csv", "et": "testdata/estonian.csv", "de": "testdata/german.csv", "es": "testdata/spanish.csv",
}

// A change that is meant to move these rows stores them again, with `go test ./internal/lang -update`.
func TestBuiltInModelsGiveTheStoredRows(t *testing.T) {
	for language, essays := range sampleEssays {
		t.Run(language, func(t *testing.T) {
			model, err := fs.Sub(models.Files, language)
			if err != nil {
				t.Fatal(err)
			}
			got, path := annotate(t, model, essays), filepath.Join("testdata", "built-in-"+language+".rows")
			if *update {
				if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			compare(t, got, path)
		})
	}
}

// The frozen models stand for users' own, and their rows are those of the release that trained them.
// A difference means that a stored model is now read in another way, so -update leaves these alone.
func TestFrozenModelsGiveTheRowsOfTheirRelease(t *testing.T) {
	for _, language := range []string{"en", "et"} {
		t.Run(language, func(t *testing.T) {
			path := filepath.Join("testdata", "format-1-"+language)
			compare(t, annotate(t, frozenModel(t, path), sampleEssays[language]), path+".rows")
		})
	}
}

func frozenModel(t *testing.T, path string) fs.FS {
	t.Helper()
	model, err := zip.OpenReader(path + ".zip")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = model.Close() })
	return model
}

// annotate returns the rows of a file's essays as text, with one row of a table on each line.
func annotate(t *testing.T, model fs.FS, essays string) string {
	t.Helper()
	if runtime.GOARCH != "amd64" {
		t.Skip("the rows were stored on amd64; elsewhere Go fuses multiplications, which moves the last digit of a confidence")
	}
	g, err := engine.New(model, essay.Options{MinConfidence: essay.DefaultMinConfidence})
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(read(t, essays))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	for _, record := range records[1:] {
		e := &essay.Essay{Text: record[slices.Index(records[0], "text")]}
		g.Annotate(e)
		var rows tabulate.Rows
		rows.Add(schemas.Document{DocID: record[0]}, e)
		writeRows(&out, &rows)
	}
	return out.String()
}

func writeRows(out *strings.Builder, rows *tabulate.Rows) {
	line := func(cells ...any) {
		text := fmt.Sprintf(strings.Repeat("\t%v", len(cells))[1:], cells...)
		out.WriteString(strings.ReplaceAll(text, "\n", `\n`) + "\n")
	}
	for _, d := range rows.Documents {
		line("document", d.DocID, d.NormalizedText, d.CorrectedText)
	}
	for _, s := range rows.Sentences {
		line("sentence", s.Sentence, s.CharStart, s.CharEnd, s.CorrectedText)
	}
	for _, w := range rows.Tokens {
		var head any = "" // a model may have no parser
		if w.Head != nil {
			head = *w.Head
		}
		line("token", w.Sentence, w.Token, w.CharStart, w.CharEnd, w.Form, w.Norm, w.Corrected, w.Lemma, w.UPOS, w.XPOS, w.Feats,
			head, w.Deprel, w.ErrorType, w.Confidence, w.LemmaConfidence)
	}
	for _, e := range rows.Edits {
		line("edit", e.Sentence, e.CharStart, e.CharEnd, e.Original, e.Replacement, e.Type, e.Module,
			strings.Join(e.Alternatives, "|"), e.Confidence, e.Applied)
	}
}

// compare reports the first line that differs from a stored file.
func compare(t *testing.T, rows, path string) {
	t.Helper()
	got, want := strings.Split(rows, "\n"), strings.Split(read(t, path), "\n")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("%s, line %d:\n got %s\nwant %s", path, i+1, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("%s: got %d lines, want %d", path, len(got), len(want))
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
