package fce

import (
	"reflect"
	"strings"
	"testing"
)

const marked = `{"id": 7, "userid": "u1", "l1": "et", "text": "Ö go too the libary", "edits": [` +
	`[3, [[2, 4, "goes", "AGV"], [5, 8, "to", "SX"], [13, 19, null, "S"]]], [9, [[0, 1, "He", "R"]]]]}`

func TestParseKeepsEveryAnnotatorsMarks(t *testing.T) {
	goes, to, he := "goes", "to", "He"
	want := Essay{ID: "7", User: "u1", L1: "et", Text: "Ö go too the libary", complete: true, Marks: []Mark{
		{Start: 2, End: 4, Correction: &goes, Type: "AGV"},
		{Start: 5, End: 8, Correction: &to, Type: "SX"},
		{Start: 13, End: 19, Type: "S"},
		{Start: 0, End: 1, Correction: &he, Type: "R", Annotator: 1},
	}}
	if got, err := Parse([]byte(marked)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	got, err := Parse([]byte(`{"text": "Fine.", "userid": null}`))
	if err != nil || !reflect.DeepEqual(got, Essay{Text: "Fine."}) {
		t.Errorf("an essay without edits gave %+v, %v", got, err)
	}
}

func TestCorrectedMovesTheMarksThatAreLeft(t *testing.T) {
	e, err := Parse([]byte(marked))
	if err != nil {
		t.Fatal(err)
	}
	text, left := e.Corrected(func(m Mark) bool { return m.Type == "AGV" })
	if text != "Ö goes too the libary" || left[0].Start != 7 || left[1].End != 21 {
		t.Errorf("got %q and %+v", text, left)
	}
	if got := e.SpellingInput(); got != text {
		t.Errorf("the spelling input is %q", got)
	}
}

func TestSpellingTypes(t *testing.T) {
	for kind, want := range map[string]bool{
		"S": true, "SX": true, "IV": true, "DJ": true, "SA": false, "ID": false, "RD": false,
	} {
		if got := (Mark{Type: kind}).IsSpelling(); got != want {
			t.Errorf("%s gave %v", kind, got)
		}
	}
}

func TestReadTellsApartTheAnswersOfOneScript(t *testing.T) {
	const line = `{"id": "a", "text": "", "edits": []}`
	essays, err := Read(strings.NewReader("\uFEFF" + line + "\n\n" + line))
	if err != nil || len(essays) != 2 || essays[0].ID != "a#0" || essays[1].ID != "a#1" {
		t.Errorf("got %+v, %v", essays, err)
	}
}

func TestReadNamesTheBadLine(t *testing.T) {
	for _, line := range []string{`{"text": "a"}`, `{"text": "a", "edits": [[0, [[0, 5, "b", "S"]]]]}`, `[`} {
		if _, err := Read(strings.NewReader("\n" + line)); err == nil || !strings.HasPrefix(err.Error(), "line 2:") {
			t.Errorf("%s gave %v", line, err)
		}
	}
}
