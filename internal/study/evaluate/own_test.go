package evaluate

import (
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
	"github.com/emend-nlp/emend/schemas"
)

func TestARunIsScoredByItsCorpusOwnCorrections(t *testing.T) {
	checked := outputtest.Document("Zoë {go|goes|R:VERB|0.9} to {|the |M:DET|0.9}zoo{|,|M:PUNCT|0.9} now. "+
		"It {is|was|R:VERB|0.9} odd.", nil)
	checked.Sentences[0].ReferenceAnnotators, checked.Sentences[1].ReferenceAnnotators = 1, 1
	reference := func(sentence, start, end int32, corrections ...string) schemas.ReferenceEdit {
		return schemas.ReferenceEdit{
			Sentence: sentence, CharStart: start, CharEnd: end, Corrected: len(corrections) > 0, Alternatives: corrections,
		}
	}
	checked.ReferenceEdits = []schemas.ReferenceEdit{
		reference(1, 4, 9),            // only marked, around a correction
		reference(1, 6, 6, "es"),      // inside a word
		reference(1, 9, 9, " the"),    // on the other side of the space
		reference(1, 13, 14, "\n"),    // changes no word
		reference(2, 25, 28, "weird"), // missed
	}
	unchecked := outputtest.Document("He {go|goes|R:VERB|0.9}.", nil)
	result, err := Score(t.Context(), Request{Run: outputtest.Folder(t, []*output.Document{unchecked, checked}).Dir})
	if err != nil {
		t.Fatal(err)
	}
	if got := result.(*metrics.Result); got.Counts != (metrics.Counts{Right: 2, Proposed: 4, Gold: 3}) || got.Sentences != 2 {
		t.Errorf("got %+v", got)
	}
	if _, err := Score(t.Context(), Request{Run: outputtest.Folder(t, []*output.Document{unchecked}).Dir}); !usererr.Is(err) {
		t.Errorf("a run with no corrections gave %v", err)
	}
}
