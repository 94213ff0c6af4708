package lang_test

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/nlp/encoder/encodertest"
	"github.com/emend-nlp/emend/schemas"
)

// These frozen models have every component that a model may lack. See testdata/README.md.
func TestFrozenModelsWithEveryComponentStillWork(t *testing.T) {
	encodertest.Hub(t)
	for language, c := range map[string]struct{ written, corrected string }{
		"en": {
			"The farmer help the docctor. The singers visit the painter.",
			"The farmer helps the doctor. The singers visit the painter.",
		},
		"xx": {"He make a good cake. We read good letter.", "He makes a good cake. We read a good letter."},
	} {
		t.Run(language, func(t *testing.T) {
			path := filepath.Join("testdata", "whole-1-"+language)
			model := frozenModel(t, path)
			standard, best := rowsOf(t, model, "", c.written), rowsOf(t, model, essay.QualityBest, c.written)
			for _, rows := range []*tabulate.Rows{standard, best} {
				if d := rows.Documents[0]; d.CorrectedText != c.corrected || len(d.EstimatedByType) == 0 {
					t.Errorf("got %+v", d)
				}
			}
			if runtime.GOARCH == "amd64" { // see annotate
				compare(t, withEstimates(standard), path+".rows")
			}
		})
	}
}

func rowsOf(t *testing.T, model fs.FS, quality, text string) *tabulate.Rows {
	t.Helper()
	g, err := engine.New(model, essay.Options{Quality: quality, MinConfidence: essay.DefaultMinConfidence})
	if err != nil {
		t.Fatal(err)
	}
	e, rows := &essay.Essay{Text: text}, &tabulate.Rows{}
	g.Annotate(e)
	rows.Add(schemas.Document{}, e)
	return rows
}

func withEstimates(rows *tabulate.Rows) string {
	var out strings.Builder
	writeRows(&out, rows)
	fmt.Fprintln(&out, "estimates", rows.Documents[0].EstimatedByType)
	for _, token := range rows.Tokens {
		fmt.Fprintln(&out, "error probability", token.Form, *token.ErrorProbability)
	}
	return out.String()
}
