package corrected

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/recipe"
)

func read(t *testing.T, essays, m2 string) ([]Essay, error) {
	t.Helper()
	dir, files := t.TempDir(), fstest.MapFS{}
	var source Source
	if essays != "" {
		source.Essays, files["a.jsonl"] = "a.jsonl", &fstest.MapFile{Data: []byte(essays)}
	}
	if m2 != "" {
		source.M2, files["a.m2"] = "a.m2", &fstest.MapFile{Data: []byte(m2)}
	}
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	return Read(recipe.Job{Data: dir}, []Source{source}, &tokenize.Rules{})
}

func TestOnlyTheFirstAnnotatorCountsAndUnmendedErrorsStay(t *testing.T) {
	essays, err := read(t, `{"text": "A zorp go.", "edits": [[1, [[2, 6, null, "RN"]]], [0, [[7, 9, "goes", "AGV"]]]]}`, "")
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(essays[0].Sentences[0].Edits); got != "[{1 2 [zorp] UNK}]" {
		t.Errorf("got %s", got)
	}
}

func TestM2SentencesAreDealtToTheirEssays(t *testing.T) {
	const texts = `{"id": "a", "text": "He go. Yes."}` + "\n" + `{"id": "b", "text": "No."}`
	const m2 = "S He go .\nA 1 2|||R:VERB:SVA|||goes|||REQUIRED|||-NONE-|||0\n\nS Yes .\n\nS No .\n"
	essays, err := read(t, texts, m2)
	if err != nil || corrected(essays[0]) != "He goes . | Yes ." || corrected(essays[1]) != "No ." || !essays[0].Minimal {
		t.Errorf("got %+v, %v", essays, err)
	}
	if _, err := read(t, texts, strings.Replace(m2, "No", "Never", 1)); err == nil || !strings.Contains(err.Error(), "essay b") {
		t.Errorf("other sentences gave %v", err)
	}
	if alone, err := read(t, "", m2); err != nil || len(alone) != 3 {
		t.Errorf("without essays: got %+v, %v", alone, err)
	}
}

func TestAWritersEssaysShareAFold(t *testing.T) {
	const writers = 40
	var lines strings.Builder
	for n := range 2 * writers {
		fmt.Fprintf(&lines, `{"id": "%d", "userid": "w%d", "text": "Hi."}`+"\n", n, n%writers)
	}
	essays, err := read(t, lines.String(), "")
	if err != nil {
		t.Fatal(err)
	}
	var sizes [Folds]int
	for n, e := range essays {
		sizes[e.Fold]++
		if e.Fold != essays[n%writers].Fold || e.HeldOut && e.Fold != HeldOutFold {
			t.Errorf("essay %d is %+v", n, e)
		}
	}
	for fold, size := range sizes {
		if outside := len(Outside(essays, fold)); size == 0 || size+outside != len(essays) {
			t.Errorf("fold %d has %d essays, and %d are outside it", fold, size, outside)
		}
	}
}

func TestStepsChangeOneWordEach(t *testing.T) {
	for pair, want := range map[[2]string]string{
		{"cat sleep", "the cats sleep"}: "[{0 0 [the] } {0 1 [cats] }]",
		{"only can", "can only"}:        "[{0 2 [can only] }]",
		{"with out", "without"}:         "[{0 2 [without] }]",
	} {
		s := Sentence{Tokens: strings.Fields(pair[0])}
		if got := fmt.Sprint(s.Steps(Edit{End: len(s.Tokens), To: strings.Fields(pair[1])})); got != want {
			t.Errorf("%q: got %s", pair, got)
		}
	}
}
