package m2

import (
	"reflect"
	"strings"
	"testing"
)

func TestReadKeepsAnnotatorsApart(t *testing.T) {
	got, err := Read(strings.NewReader("\uFEFFS She walk to the home\r\n" +
		"A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||1\r\n" +
		"A 2 4|||U:OTHER|||-NONE-|||REQUIRED|||-NONE-|||0\r\n" +
		"A 1 2|||R:VERB|||walks||has walked|||REQUIRED|||-NONE-|||0\r\n\r\nS Fine .\n"))
	if err != nil {
		t.Fatal(err)
	}
	edits := []Edit{
		{Start: 2, End: 4, Type: "U:OTHER", Corrections: []string{""}},
		{Start: 1, End: 2, Type: "R:VERB", Corrections: []string{"walks", "has walked"}},
	}
	want := []Sentence{
		{[]string{"She", "walk", "to", "the", "home"}, []Annotation{{0, edits}, {1, nil}}, 1},
		{[]string{"Fine", "."}, []Annotation{{}}, 6},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if corrected := strings.Join(Apply(want[0].Tokens, edits), " "); corrected != "She walks home" {
		t.Errorf("Apply gave %q", corrected)
	}
}

func TestReadNamesTheBadLine(t *testing.T) {
	for _, line := range []string{
		"A 0 1|||X|||y", "A 0 9|||X|||y|||REQUIRED|||-NONE-|||0", "A a b|||X|||y|||REQUIRED|||-NONE-|||0", "plain text",
	} {
		if _, err := Read(strings.NewReader("S one two\n" + line)); err == nil || !strings.HasPrefix(err.Error(), "line 2:") {
			t.Errorf("%q gave %v", line, err)
		}
	}
}

func TestWhiteSpaceTokensDoNotShiftEdits(t *testing.T) {
	got, err := Read(strings.NewReader("S two   cat\nA 1 2|||U:SPACE||||||3|||-NONE-|||0\n" +
		"A 2 3|||R:NOUN:NUM|||cats|||1|||-NONE-|||0\n"))
	want := []Edit{{Start: 1, End: 2, Type: "R:NOUN:NUM", Corrections: []string{"cats"}}}
	if err != nil || !reflect.DeepEqual(got[0].Annotations[0].Edits, want) {
		t.Errorf("got %v, %v", got, err)
	}
}
