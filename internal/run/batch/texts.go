package batch

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/schemas"
)

// Text is an essay that comes from a program, and not from a file.
type Text struct {
	ID, Text, L1 string
	Metadata     map[string]string
}

// Item makes the text a source's record of the given number. It is a reject if no file could have given it.
func (t *Text) Item(source string, number int) Item {
	if err := ingest.CheckText(t.Text); err != nil {
		return Item{Reject: ingest.NewReject(source, fmt.Sprintf("id %q", t.ID), err, t.Text)}
	}
	metadata := make(map[string]string, len(t.Metadata))
	for name, value := range t.Metadata {
		metadata[valid(name)] = valid(value)
	}
	return Item{
		Essay: &essay.Essay{Text: t.Text, L1: t.L1}, Position: fmt.Sprintf("id %q", t.ID),
		Document: schemas.Document{DocID: docID(source, number), SourceID: valid(t.ID), Source: source, Metadata: metadata},
	}
}

// CutTexts divides texts into batches of about size bytes, whatever order they came in. There is always one.
// The batches and the records are numbered on from before.
func CutTexts(texts []Text, source string, size int64, before Extent) []Batch {
	slices.SortFunc(texts, func(a, b Text) int {
		if order := cmp.Or(cmp.Compare(a.ID, b.ID), cmp.Compare(a.Text, b.Text), cmp.Compare(a.L1, b.L1)); order != 0 {
			return order
		}
		return cmp.Compare(fmt.Sprint(a.Metadata), fmt.Sprint(b.Metadata))
	})
	batches := []Batch{{Number: before.Batches}}
	for i := range texts {
		if batches[len(batches)-1].InputBytes >= size {
			batches = append(batches, Batch{Number: before.Batches + len(batches)})
		}
		b, item := &batches[len(batches)-1], texts[i].Item(source, before.Records+i+1)
		b.Items, b.InputBytes = append(b.Items, item), b.InputBytes+item.size()
	}
	return batches
}
