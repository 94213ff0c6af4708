package corrected

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/tokenize"
)

func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRunsLeaveOutTheFifthHeldBack(t *testing.T) {
	var text strings.Builder
	for i := range 80 {
		fmt.Fprintf(&text, "S %d cat\nA 1 2|||R|||cats|||REQUIRED|||-NONE-|||0\n\n", i)
	}
	path := tempFile(t, "gold.m2", text.String())
	for holdBack, want := range map[bool]string{
		false: "0+15 15+15 30+15 45+15 60+15 75+5 ", true: "0+15 15+15 30+15 45+15 75+5 ",
	} {
		essays, err := ReadRuns(path, holdBack)
		got := ""
		for _, e := range essays {
			got += fmt.Sprintf("%s+%d ", e.Sentences[0].Tokens[0], len(e.Sentences))
		}
		if err != nil || got != want {
			t.Errorf("held back %v: got %s, %v", holdBack, got, err)
		}
	}
}

func TestEssaysOfOneWriterShareAFold(t *testing.T) {
	var lines strings.Builder
	for i := range 12 {
		fmt.Fprintf(&lines, `{"id": "e%d", "learner": "w", "l1": "en", "text": "Ella es alto. Si.", `+
			`"corrected": ["Ella es alta. Sí.", "Es alta."]}`+"\n", i)
	}
	lines.WriteString(`{"id": "later", "learner": "v", "l1": "en", "text": "Hola.", "corrected": []}` + "\n")
	essays, err := ReadEssays(tempFile(t, "essays.jsonl", lines.String()), &tokenize.Rules{})
	if err != nil || len(essays) != 12 {
		t.Fatalf("got %d essays, %v", len(essays), err)
	}
	for _, e := range essays {
		got := fmt.Sprint(e.L1, e.Sentences)
		if want := "en[{[Ella es alto .] [{2 3 [alta] }]} {[Si .] [{0 1 [Sí] }]}]"; got != want || e.Fold != essays[0].Fold {
			t.Errorf("got %s in fold %d", got, e.Fold)
		}
	}
}

func TestAFileWithNoCorrectionsIsRefused(t *testing.T) {
	_, err := ReadEssays(tempFile(t, "essays.csv", "id,text\n1,Ella es alto.\n"), &tokenize.Rules{})
	if err == nil || !strings.Contains(err.Error(), "essays.csv holds no corrected essay") {
		t.Errorf("got %v", err)
	}
}
