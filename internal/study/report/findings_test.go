package report

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
	"github.com/emend-nlp/emend/schemas"
)

// estimatedRun has 40 essays of ten words by ten learners. Each has one error found, and two estimated at level A or one at B.
// The corpus's own corrector marked one preposition in each.
func estimatedRun(t *testing.T) *output.Folder {
	var documents []*output.Document
	for i := range 40 {
		level, topic := "AB"[i%2:][:1], []string{"cat cat cat", "dog dog dog"}[i%2]
		d := outputtest.Document(fmt.Sprintf("Essay n%d is about my {litle|little|R:SPELL|0.9} old %s.", i, topic),
			map[string]string{"level": level, "Student ID": fmt.Sprint(i % 10)})
		d.EstimatedByType = map[string]float64{"R:SPELL": 0.5, "R:VERB": 1.5 - float64(i%2)}
		d.Sentences[0].ReferenceAnnotators = 1
		d.ReferenceEdits = []schemas.ReferenceEdit{{Sentence: 1, CharEnd: 5, Type: "R:PREP"}}
		documents = append(documents, d)
	}
	return outputtest.Folder(t, documents)
}

// sampleOf corrects the first essays of estimatedRun in three places each.
func sampleOf(t *testing.T, essays int) string {
	sheet := "text,corrected_text\n"
	for i := range essays {
		topic := []string{"cat cat cat", "dog dog dog"}[i%2]
		sheet += fmt.Sprintf("Essay n%d is about my litle old %s.,Paper n%[1]d was about my little old %[2]s.\n", i, topic)
	}
	path := filepath.Join(t.TempDir(), "sample.csv")
	if err := os.WriteFile(path, []byte(sheet), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func says(t *testing.T, page string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(page, text) {
			t.Errorf("the page does not say %q", text)
		}
	}
}

func TestThePageLeadsWithTheEstimate(t *testing.T) {
	page, d := build(t, estimatedRun(t), Options{By: []string{"level"}})
	says(t, page, "errors, estimated</dt><dd>60<", "found by emend</dt><dd>40<", "by the standard of", "<code>Student ID</code>")
	if d.Types[1].Code != "R:VERB" || d.Overall.Estimated[1].Value != 100 || d.Overall.Found[1].Count != 0 {
		t.Errorf("the first type is %+v, at %+v", d.Types[1], d.Overall.Estimated[1])
	}
	if a := d.Columns[0].Groups[0]; a.Estimated[0].Value != 200 || a.Corrected != nil {
		t.Errorf("level A has %+v", a)
	}
	if keys := d.Words.Keys[0].Groups[1].Keys; len(keys) != 1 || keys[0].Text != "dog" || d.Words.Commonest[0].Text != "cat" {
		t.Errorf("the words are %+v", d.Words)
	}
	_, apart := build(t, estimatedRun(t), Options{Learner: "none"})
	if got, narrower := d.Overall.Estimated[0].Interval, apart.Overall.Estimated[0].Interval; got[1] <= narrower[1] {
		t.Errorf("ten learners give %v, and forty %v", *got, *narrower)
	}
}

func TestWithoutEstimatesThePageSaysThatTheCountsAreNotRates(t *testing.T) {
	page, d := build(t, smallRun(t), Options{})
	says(t, page, "What errors did emend find?", "this model makes no estimates")
	if d.Overall.Estimated != nil || strings.Contains(page, "errors, estimated") {
		t.Errorf("the run has the estimates %+v", d.Overall.Estimated)
	}
}

func TestASampleTakesThePlaceOfTheCorpusOwnCorrections(t *testing.T) {
	folder := estimatedRun(t)
	page, d := build(t, folder, Options{Gold: sampleOf(t, 10)})
	says(t, page, "errors, estimated</dt><dd>120<", "corrections in <code>sample.csv</code>", "do not have ERRANT’s types")
	if verbs := d.Overall.Corrected[1]; verbs.Value != 200 || verbs.Interval != nil || d.Overall.Checked != 10 {
		t.Errorf("got %+v from %d essays", verbs, d.Overall.Checked)
	}
	if a := d.Types[0].Accuracy; a.Gold != 30 || a.Precision != 100 {
		t.Errorf("the accuracy is %+v", a)
	}
	_, d = build(t, folder, Options{Gold: "reference_edits"})
	if first := d.Overall.Corrected[1]; d.Types[1].Code != "R:PREP" || first.Value != 100 || first.Interval == nil {
		t.Errorf("the first type is %+v, at %+v", d.Types[1], first)
	}
	for _, options := range []Options{{Gold: sampleOf(t, 4)}, {Learner: "age"}} {
		if _, err := Build(t.Context(), folder, options); !usererr.Is(err) {
			t.Errorf("%+v gave %v", options, err)
		}
	}
}
