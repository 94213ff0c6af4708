package ngram

import (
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
