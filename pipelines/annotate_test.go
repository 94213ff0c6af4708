package pipelines

import (
	"context"
	"os"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/transforms"
)

func oneEssay(t *testing.T) AnnotateParams {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("a.jsonl", []byte("{\"text\": \"She go to the libary every day.\"}\n{broken\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return AnnotateParams{Read: transforms.ReadParams{Inputs: []string{"a.jsonl"}}, Output: "out"}
}

func TestAnnotateRunsEveryStageOnce(t *testing.T) {
	params := oneEssay(t)
	for _, want := range []string{"Annotating a.jsonl into out", "out already holds the results"} {
		var log strings.Builder
		params.Log = &log
		result, err := Annotate(t.Context(), params)
		if err != nil || result != (Result{Finished: true, Documents: 1, Rejects: 1}) || !strings.HasPrefix(log.String(), want) {
			t.Fatalf("got %+v, %v and %q", result, err, &log)
		}
	}
	folder, err := output.Open(t.Context(), "out")
	if err != nil {
		t.Fatal(err)
	}
	var texts []string
	for d, err := range folder.Documents(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, d.NormalizedText, d.CorrectedText)
	}
	if got := strings.Join(texts, " "); got != "She go to the library every day. She goes to the library every day." {
		t.Errorf("got %q", got)
	}
}

func TestACancelledRunIsNotFinished(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := Annotate(ctx, oneEssay(t)); err == nil || !strings.Contains(err.Error(), "interrupted") || result.Finished {
		t.Errorf("got %+v, %v", result, err)
	}
	if _, err := output.Open(t.Context(), "out"); err == nil {
		t.Error("the folder passes for a finished one")
	}
}
