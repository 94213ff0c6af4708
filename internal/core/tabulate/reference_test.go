package tabulate

import (
	"reflect"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/schemas"
)

func TestReferenceEditsCountCodePointsAndFindTheirSentence(t *testing.T) {
	e := essay.FromWords([][]string{{"Zoë"}, {"go"}})
	for i := range e.Sentences {
		e.Sentences[i].Words = []essay.Word{{}}
	}
	e.Reference = essay.Reference{SentenceAnnotators: []int32{2, 1}, Edits: []essay.ReferenceEdit{
		{Span: essay.Span{Start: 4, End: 4}, Corrections: []string{"!", "."}, Type: "P", Annotator: "1"},
		{Span: essay.Span{Start: 5, End: 7}},
	}}
	var rows Rows
	rows.Add(schemas.Document{DocID: "a"}, e)
	want := []schemas.ReferenceEdit{
		{
			DocID: "a", Sentence: 1, CharStart: 3, CharEnd: 3, Replacement: "!", Type: "P", Annotator: "1",
			Corrected: true, Alternatives: []string{"!", "."},
		},
		{DocID: "a", Sentence: 2, CharStart: 4, CharEnd: 6, Original: "go", Replacement: "go"},
	}
	if !reflect.DeepEqual(rows.ReferenceEdits, want) || rows.Sentences[0].ReferenceAnnotators != 2 {
		t.Errorf("got %+v and %+v", rows.ReferenceEdits, rows.Sentences)
	}
}
