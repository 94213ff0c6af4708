package transforms

import (
	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/schemas"
)

func init() {
	register.Function8x0(emitRows)
	register.Emitter1[schemas.Document]()
	register.Emitter1[schemas.Sentence]()
	register.Emitter1[schemas.Token]()
	register.Emitter1[schemas.Edit]()
	register.Emitter1[schemas.Reject]()
	register.Emitter1[schemas.ReferenceEdit]()
	register.Emitter1[schemas.CorrectedToken]()
}

// Tables holds a PCollection for each table. The elements are the row types of package schemas.
type Tables struct {
	Documents, Sentences, Tokens, Edits, Rejects beam.PCollection
	// ReferenceEdits holds the corrections that came with the corpus.
	ReferenceEdits beam.PCollection
	// CorrectedTokens is empty without Params.TagCorrected.
	CorrectedTokens beam.PCollection
}

// Rows turns essays into rows, for transforms of your own. It follows Infer.
// A resumed run that has it annotates every batch again, so that no row is missing.
func Rows(s beam.Scope, essays Essays) (Tables, error) {
	if err := essays.check("Rows", infer); err != nil {
		return Tables{}, err
	}
	essays.chain.target.Redo = true
	var t Tables
	t.Documents, t.Sentences, t.Tokens, t.Edits, t.Rejects, t.ReferenceEdits, t.CorrectedTokens = beam.ParDo7(
		s.Scope("emend.Rows"), emitRows, essays.batches)
	return t, nil
}

func emitRows(b batch.Batch, document func(schemas.Document), sentence func(schemas.Sentence),
	token func(schemas.Token), edit func(schemas.Edit), reject func(schemas.Reject), reference func(schemas.ReferenceEdit),
	corrected func(schemas.CorrectedToken),
) {
	b.Rows(func(d *output.Document) {
		document(d.Document)
		emitAll(d.Sentences, sentence)
		emitAll(d.Tokens, token)
		emitAll(d.Edits, edit)
		emitAll(d.ReferenceEdits, reference)
		emitAll(d.CorrectedTokens, corrected)
	}, reject)
}

func emitAll[T any](rows []T, emit func(T)) {
	for _, row := range rows {
		emit(row)
	}
}
