package gold

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/rates"
	"github.com/emend-nlp/emend/internal/study/sheet"
)

// DefaultSize is the number of essays in a sample, unless the user says otherwise.
const DefaultSize = 30

// The columns of a drawn sample that are read back.
const textColumn, correctedColumn = "text", "corrected_text"

// Draw picks a simple random sample of the essays that have text, and lists them in random order.
// A larger sample with the same seed starts with the same essays. It shows none of emend's edits, which would sway a corrector.
func Draw(ctx context.Context, folder *output.Folder, size int, seed int64) ([]sheet.Column, sheet.Rows, error) {
	if size < rates.MinSample {
		return nil, nil, usererr.Errorf("--essays is %d; give %d or more", size, rates.MinSample)
	}
	type ticket struct {
		lot   [sha256.Size]byte
		cells []any
	}
	var drawn []ticket
	for d, err := range folder.DocumentsWithoutTokens(ctx) {
		if err != nil {
			return nil, nil, err
		}
		t := ticket{sha256.Sum256(fmt.Append(nil, seed, " ", d.DocID)), []any{d.DocID, d.SourceID, d.Text, nil}}
		at, _ := slices.BinarySearchFunc(drawn, t, func(a, b ticket) int { return bytes.Compare(a.lot[:], b.lot[:]) })
		if at < size && len(d.Sentences) > 0 {
			drawn = slices.Insert(drawn[:min(len(drawn), size-1)], at, t)
		}
	}
	columns := []sheet.Column{
		{Name: "doc_id"}, {Name: "source_id"}, {Name: textColumn, Kind: sheet.Prose}, {Name: correctedColumn, Kind: sheet.Prose},
	}
	return columns, func(yield func([]any, error) bool) {
		for _, t := range drawn {
			if !yield(t.cells, nil) {
				return
			}
		}
	}, nil
}
