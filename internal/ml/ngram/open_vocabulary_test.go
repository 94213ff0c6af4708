package ngram

import (
	"math"
	"strings"
	"testing"
)

func TestRareWordsStandForTheirClass(t *testing.T) {
	var text OpenTrainer
	for name := range strings.FieldsSeq("Ann Bob Cem Dee") {
		text.Add("dear", "word")
		text.Add(name, "name")
		text.End()
	}
	m := text.Train(10, 0)
	dear, listed := m.ID("dear", "word")
	eve, eveListed := m.ID("Eve", "name")
	if ann, _ := m.ID("Ann", "name"); !listed || eveListed || ann != eve {
		t.Fatalf("dear is listed: %v, Eve: %v; Ann is %d and Eve %d", listed, eveListed, ann, eve)
	}
	if right, wrong := m.Window([]int32{Boundary, dear, eve}, 1), m.Window([]int32{Boundary, eve, dear}, 1); right <= wrong {
		t.Errorf("dear Eve scores %v, and Eve dear %v", right, wrong)
	}
}

func TestClassesTakeTheCountsOfTheWordsLeftOut(t *testing.T) {
	var text OpenTrainer
	for word := range strings.FieldsSeq("b a b a c a d") {
		text.Add(word, "letter")
	}
	text.End()
	m := text.Train(1, 0)
	for _, c := range []struct {
		item, class string
		count       float64
	}{{"a", "letter", 3}, {"b", "letter", 4}, {"7", "digit", 1}} {
		id, listed := m.ID(c.item, c.class)
		if got := math.Exp(float64(m.LogCount(id))); math.Abs(got-c.count) > 1e-5 || listed != (c.item == "a") {
			t.Errorf("%s has the count %v, want %v; listed is %v", c.item, got, c.count, listed)
		}
	}
}
