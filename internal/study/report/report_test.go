package report

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
	"github.com/emend-nlp/emend/internal/study/rates"
	"github.com/emend-nlp/emend/schemas"
)

// hostile is markup that would set window.hacked, or end the page's data, if it were not shown as text.
const hostile = `</script><img src=x onerror="window.hacked=1"><!--<script>`

func smallRun(t *testing.T) *output.Folder {
	var documents []*output.Document
	for i, e := range []struct{ level, markup string }{
		{"10", "🙂 My {freind|friend/fiend|R:SPELL|0.9} has {|a |M:DET|0.7}dog. " +
			"It {bark|barks|R:VERB:SVA|0.3} at {zorps|zorps|UNK|0.6}."},
		{"10", "{Freind|Friend|R:SPELL|0.8} or {freind|friend|R:SPELL|0.8}, nobody came."},
		{"9", "Our neighbour has a dog too."},
		{"9", "They wrote " + hostile + " on {the ||U:DET|0.6}paper."},
		{hostile, "Nothing is wrong here."},
		{hostile, "Nor is anything here."},
		{"", "This one has no level."},
	} {
		d := outputtest.Document(e.markup, map[string]string{"level": e.level, "pupil": fmt.Sprint("p", i), hostile: hostile})
		d.SourceID = fmt.Sprint("essay ", i+1)
		documents = append(documents, d)
	}
	documents[3].SourceID = hostile
	reject := schemas.Reject{Source: "essays.csv", Position: "line 9", Reason: "it has no text", Record: hostile}
	return outputtest.Folder(t, documents, reject)
}

func build(t *testing.T, folder *output.Folder, options Options) (string, data) {
	t.Helper()
	page, err := Build(t.Context(), folder, options)
	if err != nil {
		t.Fatal(err)
	}
	_, embedded, _ := strings.Cut(string(page), `id="data">`)
	embedded, _, _ = strings.Cut(embedded, "</script>")
	var d data
	if err := json.Unmarshal([]byte(embedded), &d); err != nil {
		t.Fatal(err)
	}
	return string(page), d
}

func TestFiguresOfASmallRun(t *testing.T) {
	page, d := build(t, smallRun(t), Options{Essays: DefaultEssays})
	explains := strings.Contains(page, "no measured precision") && strings.Contains(page, "it has no text")
	if strings.Contains(page, "<img") || !explains {
		t.Error("the page has raw markup, or lacks the notice on accuracy or the reject")
	}
	var got []string
	for i, kind := range d.Types {
		got = append(got, fmt.Sprint(kind.Label, " ", d.Overall.Found[i].Count))
	}
	for _, g := range d.Columns[0].Groups {
		got = append(got, fmt.Sprint(g.Name, ": ", g.Essays, " ", g.Found[0].Count))
	}
	for _, e := range d.Common {
		got = append(got, fmt.Sprintf("%s>%s %d %d %d", e.Original, e.Replacement, e.Count, e.Essays, len(e.Lines)))
	}
	want := []string{
		"All errors 5", "Spelling 3", "Missing determiner 1", "Unnecessary determiner 1",
		"9: 2 1", "10: 2 4", hostile + ": 2 0", "(blank): 1 0",
		"freind>friend 3 2 3", ">a 1 1 1", "the> 1 1 1", "zorps>zorps 1 1 1",
	}
	if !slices.Equal(got, want) || len(d.Columns) != 1 {
		t.Errorf("got %d columns and\n%q, want\n%q", len(d.Columns), got, want)
	}
	if ten := d.Columns[0].Groups[1]; ten.Words != 14 || ten.Found[0].Value != 285.71429 {
		t.Errorf("level 10 has %+v", ten)
	}
	found := d.Essays[0].Edits[1].Examples
	if len(found) != 1 || d.Examples[found[0]] != [3]string{"Our neighbour ", "has a dog", " too."} {
		t.Errorf("the examples are %v of %q", found, d.Examples)
	}
}

func TestOptions(t *testing.T) {
	folder, dir := smallRun(t), t.TempDir()
	accuracy, reference := filepath.Join(dir, "mine.json"), filepath.Join(dir, "novel.txt")
	for file, content := range map[string]string{
		accuracy: `{"gold_file": "ours.m2", "model": "0123", "options": {"min-confidence": "0.2"}, ` +
			`"gold": 9, "types": [{"type": "R:SPELL", "recall": 75}]}`,
		reference: "The miller has a dog and a cat.",
	} {
		if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	page, d := build(t, folder, Options{
		Essays: DefaultEssays, By: []string{"Pupil"}, Accuracy: accuracy, Examples: []string{reference},
	})
	if d.Columns[0].Name != "pupil" || d.Columns[0].Groups[0].Found[0].Interval != nil {
		t.Errorf("the first column is %+v", d.Columns[0])
	}
	warns := strings.Contains(page, "with --min-confidence 0.2, and this run has --min-confidence 0.5")
	if d.Types[1].Accuracy.Recall != 75 || !warns || strings.Contains(page, "another version") {
		t.Error("the measured accuracy or its caveat is wrong")
	}
	if len(d.Examples) != 1 || d.Examples[0][0] != "The miller " {
		t.Errorf("the examples are %q", d.Examples)
	}
	if _, err := Build(t.Context(), folder, Options{By: []string{"age"}}); !usererr.Is(err) ||
		!strings.Contains(err.Error(), "look like groups: level") {
		t.Errorf("an unknown column gave %v", err)
	}
	if _, err := Build(t.Context(), folder, Options{Accuracy: reference}); err == nil {
		t.Error("a novel was taken for an accuracy file")
	}
}

func TestTheSampleChangesNoFigure(t *testing.T) {
	folder := smallRun(t)
	_, whole := build(t, folder, Options{Essays: DefaultEssays})
	page, sampled := build(t, folder, Options{Essays: 2})
	figures := func(d data) string {
		encoded, _ := json.Marshal([]any{d.Overall, d.Columns, d.Common[0].Count})
		return string(encoded)
	}
	if len(sampled.Essays) != 2 || figures(sampled) != figures(whole) || !strings.Contains(page, "sample of 2 of the 7 essays") {
		t.Errorf("the sample has %d essays, and the figures %s", len(sampled.Essays), figures(sampled))
	}
	if again, _ := build(t, folder, Options{Essays: 2}); again != page {
		t.Error("the same run gave another page")
	}
}

func TestLongEssaysAreCutAndTheSampleStaysSmall(t *testing.T) {
	d := outputtest.Document(strings.Repeat("We {goed|went|R:SPELL|0.9} out. ", maxEssayLength/10), nil)
	s := newSample(math.MaxInt)
	for i := range 150 {
		d.DocID = fmt.Sprint(i)
		s.add(d, i)
	}
	e := s.essays[0]
	cutWell := e.Cut && len(e.Text) <= maxEssayLength && strings.HasSuffix(e.Text, "out.")
	if s.bytes > maxSampleBytes || len(s.essays) == 150 || !cutWell {
		t.Errorf("kept %d essays in %d bytes, the first of %d", len(s.essays), s.bytes, len(e.Text))
	}
}

func TestCommonEditsSurviveASmallMemory(t *testing.T) {
	frequent := newFrequentEdits(5)
	var documents []*output.Document
	for i := range 100 {
		d := outputtest.Document(fmt.Sprintf("A {rare%d|word|R:SPELL|0.9} and {teh|the|R:SPELL|0.9} end.", i), nil)
		d.DocID, documents = fmt.Sprint(i), append(documents, d)
		frequent.add(d)
	}
	common := frequent.commonest()
	for _, d := range documents {
		common.add(d)
	}
	top := common.ranked(nil)[0]
	if len(frequent.counts) > 5 || top.Original != "teh" || top.Count != 100 || len(top.Lines) != linesPerEdit {
		t.Errorf("kept %d, led by %+v", len(frequent.counts), top)
	}
}

func TestMTLD(t *testing.T) {
	var markup strings.Builder
	for i := range 30 {
		fmt.Fprintf(&markup, "cats {kat%d|cat|R:SPELL|0.9} ", i)
	}
	d := countEssay(outputtest.Document(markup.String(), nil), new(rates.Types)).diversity
	if d[writtenLayer] <= d[respeltLayer] || d[respeltLayer] <= d[lemmaLayer] {
		t.Errorf("misspellings and inflections should each raise the figure: %v", d)
	}
}

func TestEachQualityHasItsOwnAccuracy(t *testing.T) {
	run := output.Manifest{Model: output.Model{Language: "en"}}
	standard, standardErr := readAccuracy(t.Context(), &run, "")
	run.Options = map[string]string{"quality": "best", "correct": "all", "min-confidence": "0.4"}
	best, bestErr := readAccuracy(t.Context(), &run, "")
	if standardErr != nil || bestErr != nil || best == nil || best.Recall <= standard.Recall {
		t.Fatalf("got %+v: %v, %v", best, standardErr, bestErr)
	}
	warns := func(accuracy *metrics.Result) bool {
		return strings.Contains(strings.Join(caveats(accuracy, run), ""), "--quality")
	}
	if !warns(standard) || warns(best) {
		t.Errorf("the caveats are %q and %q", caveats(standard, run), caveats(best, run))
	}
}
