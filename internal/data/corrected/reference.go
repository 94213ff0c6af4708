package corrected

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tokenize"
)

// FromReference converts an essay that came with its corpus's own corrections, by the first annotator who made one.
func FromReference(text string, reference []essay.ReferenceEdit, rules *tokenize.Rules) Essay {
	var edits []charEdit
	for _, edit := range reference {
		if edit.Annotator != reference[0].Annotator {
			continue
		}
		converted := charEdit{Span: edit.Span, kind: edit.Type}
		if len(edit.Corrections) > 0 {
			converted.correction = &edit.Corrections[0]
		}
		edits = append(edits, converted)
	}
	return Essay{Sentences: widen(text, edits, rules)}
}
