package infer

import (
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
)

func edit(start, end int32, replacement string, confidence float32, numbers ...essay.Concord) essay.Edit {
	span := essay.Span{Start: start, End: end}
	return essay.Edit{Span: span, Replacement: replacement, Confidence: confidence, Concords: numbers}
}

func TestSettle(t *testing.T) {
	one := func(word int32) essay.Concord { return essay.Concord{Slot: word, Cells: 0b01} }
	many := func(word int32) essay.Concord { return essay.Concord{Slot: word, Cells: 0b10} }
	for name, c := range map[string]struct {
		edits []essay.Edit
		links []Link
		want  string
	}{
		"two good edits beat one better that overlaps both": {
			edits: []essay.Edit{edit(0, 9, "wide", 0.9), edit(0, 3, "left", 0.8), edit(5, 9, "right", 0.8)}, want: "left right"},
		"one insertion at a place": {
			edits: []essay.Edit{edit(4, 4, "a", 0.6), edit(4, 4, "the", 0.7), edit(9, 9, "weak", 0.4)}, want: "the"},
		"cars is: only one side is mended": {
			edits: []essay.Edit{edit(0, 4, "car", 0.6, one(0)), edit(5, 7, "are", 0.8, many(1))},
			links: []Link{{many(0), one(1)}}, want: "are"},
		"car is: both sides change together": {
			edits: []essay.Edit{edit(0, 3, "cars", 0.6, many(0)), edit(4, 6, "are", 0.6, many(1))},
			links: []Link{{one(0), one(1)}}, want: "cars are"},
		"a word that can be either agrees with both": {
			edits: []essay.Edit{edit(2, 11, "sheep", 0.9, essay.Concord{Slot: 1, Cells: 0b11})},
			links: []Link{{one(0), one(1)}}, want: "sheep"},
		"a situation: the noun cannot change alone": {
			edits: []essay.Edit{edit(2, 11, "situations", 0.9, many(1))}, links: []Link{{one(0), one(1)}}, want: ""},
	} {
		Settle(c.edits, Problem{MinConfidence: 0.5, Links: c.links})
		var applied []string
		for _, e := range c.edits {
			if e.Applied {
				applied = append(applied, e.Replacement)
			}
		}
		if got := strings.Join(applied, " "); got != c.want {
			t.Errorf("%s: applied %q, want %q", name, got, c.want)
		}
	}
}

func TestManyRivalsStayCheapAndApart(t *testing.T) {
	var edits []essay.Edit
	for i := range int32(20 * maxGroup) {
		edits = append(edits, edit(i, i+2, "x", 0.9))
	}
	Settle(edits, Problem{MinConfidence: 0.5})
	applied := 0
	for i, e := range edits {
		if e.Applied {
			if applied++; i > 0 && edits[i-1].Applied {
				t.Fatalf("edits %d and %d overlap", i-1, i)
			}
		}
	}
	if applied == 0 {
		t.Error("nothing was applied")
	}
}
