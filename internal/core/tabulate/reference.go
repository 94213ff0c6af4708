package tabulate

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/schemas"
)

// addReferenceEdits gives each of the corpus's own corrections to the sentence in which it starts.
func (r *Rows) addReferenceEdits(docID string, e *essay.Essay, offsets *codePoints) {
	at := 0
	for _, edit := range e.Reference.Edits {
		for at+1 < len(e.Sentences) && isPast(edit.Span, e.Sentences[at].Span()) {
			at++
		}
		row := schemas.ReferenceEdit{
			DocID: docID, Sentence: int32(min(at+1, len(e.Sentences))),
			CharStart: offsets.at(edit.Start), CharEnd: offsets.at(edit.End),
			Original: edit.In(e.Text), Replacement: edit.In(e.Text), Type: edit.Type, Annotator: edit.Annotator,
		}
		if len(edit.Corrections) > 0 {
			row.Replacement, row.Alternatives = edit.Corrections[0], edit.Corrections
		}
		row.Corrected = row.Replacement != row.Original
		r.ReferenceEdits = append(r.ReferenceEdits, row)
	}
}

// isPast keeps with a sentence what is inserted at its very end.
func isPast(edit, sentence essay.Span) bool {
	return edit.Start > sentence.End || edit.Start == sentence.End && edit.End > edit.Start
}
