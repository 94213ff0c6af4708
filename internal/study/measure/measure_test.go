package measure

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
	"github.com/emend-nlp/emend/schemas"
)

func rowsOf(t *testing.T, folder *output.Folder, wordList string) (rows []map[string]any, warnings string) {
	t.Helper()
	var said bytes.Buffer
	columns, cells, err := Table(t.Context(), folder, Options{WordList: wordList, Warnings: &said})
	if err != nil {
		t.Fatal(err)
	}
	for row, err := range cells {
		if err != nil {
			t.Fatal(err)
		}
		rows = append(rows, map[string]any{})
		for i, column := range columns {
			rows[len(rows)-1][column.Name] = row[i]
		}
	}
	return rows, said.String()
}

func expect(t *testing.T, row, want map[string]any) {
	t.Helper()
	for name, value := range want {
		if got, has := row[name]; !has || got != value {
			t.Errorf("%s is %#v, and should be %#v", name, got, value)
		}
	}
}

func TestTable(t *testing.T) {
	first := outputtest.Document("My {freind|friend|R:SPELL|0.9} has {zorps|zorps|UNK|0.6}. My dogs {bark|barks|R:VERB:SVA|0.3}.",
		map[string]string{"score": "2.5", "pupil": "007", "task": "1.1", "Words": "9"})
	first.EstimatedByType = map[string]float64{"R:SPELL": 1, "R:VERB": 0.25}
	first.Sentences[0].ErrorsEstimated, first.Sentences[1].ErrorsEstimated = new(1.0), new(0.25)
	for i, p := range []float64{0, 0.8, 0, 0.8, 0, 0, 0, 0.3, 0} {
		first.Tokens[i].ErrorProbability = &p
	}
	second := outputtest.Document("Tere hommikust", map[string]string{"task": "1.10"})
	list := filepath.Join(t.TempDir(), "list.csv")
	if err := os.WriteFile(list, []byte("My,900\ndog,80\nhas,7\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	rows, warnings := rowsOf(t, outputtest.Folder(t, []*output.Document{first, second, outputtest.Document("", nil)}), list)
	expect(t, rows[0], map[string]any{
		"doc_id": "essays.csv#0000001", "score": 2.5, "pupil": "007", "task": "1.1", "Words_2": 9.0, "words": int64(7),
		"errors_found": int64(1), "errors_estimated": 1.25, "errors_found_per_1000": 142.857143,
		"found_R_SPELL": int64(1), "estimated_R_VERB": 0.25, "unedited_sentences": int64(1), "unedited_t_units": int64(1),
		"error_free_sentences": 0.5*0.5 + 0.75, "error_free_t_units": 1.0, "types": int64(6), "mtld": nil, "hdd": nil,
		"band_1k": 0.666667, "band_beyond": 0.333333, "sentences": int64(2), "mlt": 3.5,
	})
	expect(t, rows[1], map[string]any{
		"score": nil, "errors_found": int64(0), "errors_estimated": nil, "estimated_R_VERB": nil, "error_free_sentences": nil,
	})
	expect(t, rows[2], map[string]any{
		"words": int64(0), "errors_found_per_1000": nil, "mls": nil, "clauses": nil, "band_1k": nil,
	})
	if !strings.Contains(warnings, "empty for 1 essays") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestAFolderOfFormat1HasNoEstimates(t *testing.T) {
	folder, err := output.Open(t.Context(), "../../data/output/testdata/format-1")
	if err != nil {
		t.Fatal(err)
	}
	rows, warnings := rowsOf(t, folder, "")
	expect(t, rows[0], map[string]any{"words": int64(2), "errors_found": int64(1), "errors_estimated": nil, "t_units": nil})
	if !strings.Contains(warnings, "an older emend") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestDiversity(t *testing.T) {
	// Forwards, "a b a" is one factor and "c d" adds nothing. Backwards, 4 types in 5 words are 0.2/0.28 of one.
	if got, want := Number(strings.Fields("a b a c d")).MTLD(), (5+5/(0.2/0.28))/2; math.Abs(got-want) > 1e-9 {
		t.Errorf("MTLD is %v, and should be %v", got, want)
	}
	// 50 different words, and then the last again: the two windows have 50 and 49 types.
	var tokens []schemas.Token
	for i := range 51 {
		tokens = append(tokens, schemas.Token{Norm: fmt.Sprint("w", min(i, 49))})
	}
	v := vocabularyOf(tokens, nil)
	bothDrawn := 42.0 / 51 * 41 / 50
	if math.Abs(v.mattr()-0.99) > 1e-9 || math.Abs(v.hdd()-(42-bothDrawn)/42) > 1e-9 {
		t.Errorf("MATTR is %v and HD-D %v", v.mattr(), v.hdd())
	}
}

func TestBands(t *testing.T) {
	list := WordList{"go": 1000, "went": 4000, "swim": 1001, "wade": 5001}
	for want, word := range [][2]string{{"went", "go"}, {"swam", "swim"}, {"went", "wend"}, {"wade", "wade"}} {
		if got := list.bandOf(word[0], word[1]); got != want {
			t.Errorf("%s is in band %d", word, got)
		}
	}
}
