package metrics

import (
	"testing"

	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/fce"
	"github.com/emend-nlp/emend/schemas"
)

func TestDetectionCountsWordsAndMarks(t *testing.T) {
	// The examiner changed "don't go", and inserted something before "park".
	gold := []fce.Essay{{Text: "He don't go park.", Marks: []fce.Mark{{Start: 3, End: 11}, {Start: 11, End: 11}}}}
	rows := &tabulate.Rows{Documents: make([]schemas.Document, 1), Tokens: []schemas.Token{
		{CharStart: 0, CharEnd: 2},
		{CharStart: 3, CharEnd: 5, ErrorProbability: new(0.95)},
		{CharStart: 5, CharEnd: 8, ErrorProbability: new(0.6)},
		{CharStart: 9, CharEnd: 11, ErrorProbability: new(0.49)},
		{CharStart: 12, CharEnd: 16, ErrorProbability: new(0.5)},
		{CharStart: 16, CharEnd: 17, ErrorProbability: new(0.91)},
	}}
	scores, tenths, err := Detection(gold, rows)
	if want := (Counts{Right: 2, Proposed: 3, Gold: 3}); err != nil || scores.Counts != want {
		t.Fatalf("got %+v, %v", scores, err)
	}
	if top := tenths[len(tenths)-1]; top.Count != 2 || top.Claimed != 93 || top.Share != 50 {
		t.Errorf("the top tenth is %+v", top)
	}
}
