package evaluate

import (
	"os"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
	"github.com/emend-nlp/emend/schemas"
)

func writeGold(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	const rest = "|||REQUIRED|||-NONE-|||0\n"
	for name, content := range map[string]string{
		"gold.m2":     "S She go hom\nA 1 2|||R:VERB:SVA|||goes" + rest + "A 2 3|||R:SPELL|||home" + rest,
		"gold.jsonl":  `{"id": "a", "text": "She go hom", "edits": [[0, [[4, 6, "goes", "AGV"], [7, 10, "home", "S"]]]]}`,
		"gold.conllu": "1\tHi\thi\tINTJ\t_\t_\t0\troot\t_\t_\n2\tcats\tcat\tNOUN\t_\t_\t1\tvocative\t_\t_\n",
		"empty.m2":    "",
		"other.txt":   "She goes hom\n",
		"other.jsonl": `{"corrected_text": "She goes home"}`,
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func runOf(t *testing.T, markup string, rejects ...schemas.Reject) string {
	return outputtest.Folder(t, []*output.Document{outputtest.Document(markup, nil)}, rejects...).Dir
}

func TestTheFilesChooseTheMeasure(t *testing.T) {
	writeGold(t)
	asWritten, respelt := runOf(t, "She go {hom|home|R:SPELL|0.9}"), runOf(t, "She goes {hom|home|R:SPELL|0.9}")
	for _, c := range []struct {
		request Request
		measure string
		recall  float64
	}{
		{Request{Run: asWritten, Gold: "gold.m2"}, metrics.MeasureMaxMatch, 50},
		{Request{Run: "other.txt", Gold: "gold.m2"}, metrics.MeasureMaxMatch, 50},
		{Request{Run: asWritten, Gold: "gold.jsonl"}, metrics.MeasureMisspellings, 100},
		{Request{Run: respelt, Gold: "gold.jsonl"}, metrics.MeasureSpelling, 100},
		{Request{Run: "other.jsonl", Gold: "gold.jsonl", Measure: metrics.MeasureSpelling}, metrics.MeasureSpelling, 100},
	} {
		score, err := Score(t.Context(), c.request)
		if err != nil {
			t.Fatalf("%+v: %v", c.request, err)
		}
		if got := score.(*metrics.Result); got.Measure != c.measure || got.Precision != 100 || got.Recall != c.recall {
			t.Errorf("%+v: got %+v", c.request, got)
		}
	}
	score, err := Score(t.Context(), Request{Run: runOf(t, "Hi cats"), Gold: "gold.conllu"})
	if got, ok := score.(*metrics.Tagging); err != nil || !ok || got.Lemma != 100 || got.UPOS != 50 {
		t.Errorf("got %+v, %v", score, err)
	}
}

func TestWhatCannotBeScoredIsRefused(t *testing.T) {
	writeGold(t)
	for want, request := range map[string]Request{
		"there is no measure":      {Run: "other.txt", Gold: "gold.m2", Measure: "bleu"},
		"does not tell its format": {Run: "other.txt", Gold: "other.txt"},
		"gone.m2 does not exist":   {Run: "other.txt", Gold: "gone.m2"},
		"empty.m2 is empty":        {Run: "other.txt", Gold: "empty.m2"},
		"which measure it is for":  {Run: "other.jsonl", Gold: "gold.jsonl"},
		"the run rejected 1":       {Run: runOf(t, "Another essay", schemas.Reject{}), Gold: "gold.m2"},
	} {
		if _, err := Score(t.Context(), request); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
