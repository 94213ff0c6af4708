package batch

import (
	"context"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// Rows passes on the rows of each essay, and each reject, in order. The slices of a document are used again for the next.
// It returns the counts that rows do not show.
func (b Batch) Rows(document func(*output.Document), reject func(schemas.Reject)) (counts output.Counts) {
	var rows tabulate.Rows
	for i := range b.Items {
		item := &b.Items[i]
		rejected := item.Reject
		if item.Essay != nil {
			rejected = item.guard(func() {
				mustBeUTF8(item.Essay)
				rows.Reset()
				rows.Add(item.Document, item.Essay)
			})
		}
		switch {
		case rejected != nil:
			reject(*rejected)
		case item.Remarks != nil:
			counts.Add(*item.Remarks)
		default:
			document(&output.Document{
				Document: rows.Documents[0], Sentences: rows.Sentences, Tokens: rows.Tokens, Edits: rows.Edits,
				ReferenceEdits: rows.ReferenceEdits,
			})
			if item.Essay.Foreign {
				counts.ForeignDocuments++
			}
		}
	}
	return counts
}

// mustBeUTF8 panics if a stage cut a character in two. One such string would make its whole part file unreadable.
func mustBeUTF8(e *essay.Essay) {
	whole := func(s essay.Span) bool {
		isBoundary := func(at int32) bool { return int(at) == len(e.Text) || utf8.RuneStart(e.Text[at]) }
		return isBoundary(s.Start) && isBoundary(s.End)
	}
	ok := utf8.ValidString(e.Text)
	for i := range e.Sentences {
		s := &e.Sentences[i]
		for _, token := range s.Tokens {
			ok = ok && whole(token)
		}
		for w := range s.Words {
			ok = ok && utf8.ValidString(s.Words[w].Norm) && utf8.ValidString(s.Words[w].Lemma)
		}
		for _, edits := range [][]essay.Edit{s.Respellings, s.Edits} {
			for j := range edits {
				ok = ok && whole(edits[j].Span) && utf8.ValidString(edits[j].Replacement)
				for _, alternative := range edits[j].Alternatives {
					ok = ok && utf8.ValidString(alternative)
				}
			}
		}
	}
	if !ok {
		panic("a character was cut in two")
	}
}

// Save writes the batch's part files and then its receipt. For a finished batch it only fetches the receipt.
func (b Batch) Save(ctx context.Context, dir string) (output.Receipt, error) {
	if b.Finished {
		return output.ReadReceipt(ctx, dir, b.Number)
	}
	part := output.NewPart()
	unseen := b.Rows(part.Add, part.Reject)
	receipt := output.Receipt{Part: b.Number, Last: b.Last, Counts: part.Counts, Fingerprints: part.Fingerprints}
	receipt.Counts.Add(unseen)
	// A part with no records gets no receipt, so that it is not work to be protected from the next run.
	if err := part.Save(ctx, dir, b.Number); err != nil || receipt.Counts.Records == 0 {
		return receipt, err
	}
	return receipt, output.WriteReceipt(ctx, dir, receipt)
}
