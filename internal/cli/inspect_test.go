package cli

import (
	"bytes"
	"cmp"
	"os"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
)

// The commands that look into a finished run: eval, report and review.
func TestCommandsOnAFinishedRun(t *testing.T) {
	run := outputtest.Folder(t, []*output.Document{outputtest.Document("She {go|goes|R:VERB:SVA|0.8} home", nil)}).Dir
	other := outputtest.Folder(t, []*output.Document{outputtest.Document("He {go|went|R:VERB:TENSE|0.8} out", nil)}).Dir
	twin := outputtest.Folder(t, []*output.Document{outputtest.Document("She go home", nil)}).Dir
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"gold.m2":    "S She go home\nA 1 2|||R:VERB:SVA|||goes|||REQUIRED|||-NONE-|||0\n",
		"both.m2":    "S She go home\nA 1 2|||R:VERB:SVA|||goes|||REQUIRED|||-NONE-|||0\n\nS He go out\n",
		"other.m2":   "S He go home\n",
		"gold.jsonl": `{"id": "a", "text": "She go home", "edits": [[0, [[4, 6, "goes", "AGV"]]]]}`,
		"gold.conllu": "1\tShe\tshe\tPRON\t_\t_\t2\tnsubj\t_\t_\n2\tgo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n" +
			"3\thome\thome\tNOUN\t_\t_\t2\tadvmod\t_\t_\n",
		"plain.txt": "She went home\n",
		"novel.txt": "At dusk she goes home.",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		line   string
		status int
		want   string
	}{
		{"eval RUN --gold gold.m2", StatusOK, "all     100.00  100.00"},
		{"eval RUN --gold gold.m2 --json", StatusOK, `"model": "0123"`},
		{"eval plain.txt --gold gold.m2", StatusOK, "all       0.00    0.00"},
		{"eval RUN --gold gold.conllu --json", StatusOK, `"upos": 33.33`},
		{"eval RUN --gold gold.jsonl", StatusOK, "Non-word misspellings"},
		{"eval --spelling-input --gold gold.jsonl", StatusOK, `{"id":"a#0","text":"She goes home"}`},
		{"eval RUN --gold other.m2", StatusWrongCall, "line 1 of the gold is not the run's sentence"},
		{"eval RUN --gold plain.txt", StatusWrongCall, "give --measure"},
		{"eval RUN --gold missing.m2", StatusWrongCall, "missing.m2 does not exist"},
		{"eval RUN", StatusWrongCall, "--gold"},
		{"report RUN -o page.html", StatusOK, "Wrote page.html"},
		{"report RUN -o - --examples plain.txt novel.txt", StatusOK, `["At dusk ","she goes home","."]`},
		{"report RUN -o plain.txt", StatusWrongCall, "-o FILE.html"},
		{"report RUN -o page.html --by age", StatusWrongCall, "no such column"},
		{"eval RUN OTHER --gold both.m2", StatusOK, "all      50.00  100.00"},
		{"measure RUN OTHER -o -", StatusOK, "doc_id,source_id,run_folder,words,errors_found,errors_estimated"},
		{"measure RUN -o measures.txt", StatusWrongCall, "-o FILE.csv"},
		{"frequencies RUN OTHER --by run_folder --ngram 2 --min-count 1 -o keys.xlsx", StatusOK, "Wrote 4 rows"},
		{"sample RUN OTHER -o sample.csv", StatusOK, "--gold sample.csv"},
		{"sample RUN -o sample.csv", StatusWrongCall, "somebody's corrections"},
		{"report RUN OTHER -o - --gold sample.csv", StatusWrongCall, "holds no corrected essay"},
		{"export RUN OTHER --format text", StatusOK, "He went out"},
		{"export RUN RUN --format text", StatusWrongCall, "named twice"},
		{"report RUN OTHER -o - --by run_folder --examples plain.txt novel.txt", StatusOK, "VERB:TENSE"},
		{"report RUN TWIN -o -", StatusOK, "<dt>Note</dt><dd>essays.csv#0000001: an earlier folder has the text"},
		{"report RUN plain.txt -o -", StatusWrongCall, "plain.txt is a file"},
		{"review export RUN OTHER -o both.xlsx --edits 2 --lemmas 0", StatusOK, "2 edits"},
		{"review apply RUN OTHER both.xlsx -o new", StatusFailed, "holds no decisions"},
		{"review apply RUN OTHER -o new", StatusWrongCall, "name the sheet"},
		{"review", StatusWrongCall, "emend review export"},
		{"review export RUN -o sheet.xlsx --lemmas 2", StatusOK, "1 edit and 2 lemmas"},
		{"review export RUN -o sheet.xlsx", StatusWrongCall, "--overwrite"},
		{"review export RUN -o sheet.csv --lemmas 0.05", StatusWrongCall, "such as 5%"},
		{"review apply RUN sheet.xlsx -o new", StatusFailed, "holds no decisions"},
		{"review apply RUN sheet.xlsx", StatusWrongCall, "with -o"},
	} {
		args := strings.Fields(c.line)
		for i := range args {
			args[i] = cmp.Or(map[string]string{"RUN": run, "OTHER": other, "TWIN": twin}[args[i]], args[i])
		}
		var out bytes.Buffer
		if status := Run(t.Context(), args, &out, &out); status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("%s: status %d and %.500q; want %d and %q", c.line, status, out.String(), c.status, c.want)
		}
	}
}
