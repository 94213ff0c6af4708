package progress

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
	"github.com/emend-nlp/emend/schemas"
)

func TestReportsReachTheWatcherIfThereIsOne(t *testing.T) {
	var documents int64
	var failures []error
	watched := With(t.Context(), Watcher{
		Progress: func(p Progress) { documents += p.Documents },
		Fail:     func(err error) { failures = append(failures, err) },
	})
	full := errors.New("the disk is full")
	Report(watched, Progress{Documents: 3})
	Report(t.Context(), Progress{Documents: 5})
	if Fail(watched, nil) != nil || !errors.Is(Fail(watched, full), full) || !errors.Is(Fail(t.Context(), full), full) {
		t.Error("Fail did not return its error")
	}
	if documents != 3 || len(failures) != 1 {
		t.Errorf("the watcher got %d documents and %v", documents, failures)
	}
}

func TestMeterRewritesOneLineOnATerminal(t *testing.T) {
	var out strings.Builder
	m := NewMeter(&out)
	m.terminal = true
	m.Add(Progress{TotalBytes: 200})
	m.Add(Progress{Bytes: 200, Documents: 1, Tokens: 1200})
	m.Clear()
	m.Clear()
	const line = "100%  1 essay, 1,200 tokens"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

func TestMeterLeavesResumedWorkOutOfItsEstimate(t *testing.T) {
	var out strings.Builder
	m := NewMeter(&out)
	m.Add(Progress{TotalBytes: 100})
	m.Add(Progress{Bytes: 25, Documents: 2, Resumed: true})
	m.Add(Progress{Bytes: 25, Documents: 2, Resumed: true})
	m.started, m.shown = time.Now().Add(-time.Hour), time.Time{}
	m.Add(Progress{Bytes: 10, Documents: 1, Tokens: 7})
	m.shown = time.Now().Add(time.Hour)
	m.Add(Progress{Bytes: 10}) // too soon for another line
	want := "Resuming: the parts that an earlier run finished are kept.\n 60%  5 essays, 7 tokens, about 4h"
	if got := out.String(); !strings.HasPrefix(got, want) || strings.Count(got, "\n") != 2 {
		t.Errorf("got %q", got)
	}
}

func TestInputsAreNamedBriefly(t *testing.T) {
	for paths, want := range map[string]string{"-": "standard input", "a": "a", "a b": "a and b", "a b c": "a and 2 more"} {
		if got := Inputs(strings.Fields(paths)); got != want {
			t.Errorf("%s: got %q", paths, got)
		}
	}
}

func TestSummaryTellsOfAllThatWasLeftOut(t *testing.T) {
	reject := schemas.Reject{Source: "a.csv", Position: "line 2", Reason: "no text"}
	folder := outputtest.Folder(t, []*output.Document{outputtest.Document("Hello.", nil)}, reject, reject, reject, reject)
	folder.Manifest.Counts = output.Counts{
		Records: 6, Documents: 2, Sentences: 1, Tokens: 1500, Rejects: 4, ForeignDocuments: 1,
		Edits: 20, AppliedEdits: 13, AppliedByType: map[string]int64{"A": 1, "B": 5, "C": 2, "D": 2, "E": 2, "F": 1},
		SkippedFiles: 2, SkippedExamples: []string{"scan.pdf"},
		Notes: []output.Note{{Text: "read as Latin-1", Count: 3, First: "b.txt"}},
	}
	var out strings.Builder
	Summarize(t.Context(), &out, folder, 1234*time.Millisecond)
	got := strings.ReplaceAll(out.String(), folder.Dir, "DIR")
	for _, want := range []string{
		"Annotated 2 essays (1 sentence, 1,500 tokens) in 1.23s.\n",
		"Applied 13 edits: B 5, C 2, D 2, E 2, A 1, and others. Stored 7 more without applying them.\n",
		"Left 1 essay uncorrected as not in the model's language (zxx)",
		"Skipped 2 files with no essays:\n  scan.pdf\n  and 1 more\n",
		"Note: b.txt: read as Latin-1 (and 2 more like it)\n",
		"Rejected 4 records", "rejects:\n" + strings.Repeat("  a.csv, line 2: no text\n", 3) + "  and 1 more\n",
		"The tables are in DIR.",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in:\n%s", want, got)
		}
	}
}

func TestASuggestedCommandKeepsAPathWhole(t *testing.T) {
	if got := quoted("out") + " " + quoted(`C:\My essays`); got != `out "C:\My essays"` {
		t.Errorf("got %s", got)
	}
}
