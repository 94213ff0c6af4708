package export

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

func (e *exporter) writeJSONL(ctx context.Context) error {
	var line bytes.Buffer
	var failure error
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	err := e.each(ctx, func(d *output.Document) {
		if d.Metadata == nil {
			d.Metadata = map[string]string{}
		}
		for i := range d.Edits {
			d.Edits[i].Alternatives = notNull(d.Edits[i].Alternatives)
		}
		for i := range d.ReferenceEdits {
			d.ReferenceEdits[i].Alternatives = notNull(d.ReferenceEdits[i].Alternatives)
		}
		line.Reset()
		failure = cmp.Or(failure, encoder.Encode(struct {
			schemas.Document
			Tokens          []schemas.Token          `json:"tokens"`
			Edits           []schemas.Edit           `json:"edits"`
			ReferenceEdits  []schemas.ReferenceEdit  `json:"reference_edits,omitempty"`
			CorrectedTokens []schemas.CorrectedToken `json:"corrected_tokens,omitempty"`
		}{
			Document: d.Document, Tokens: notNull(d.Tokens), Edits: notNull(d.Edits), ReferenceEdits: d.ReferenceEdits,
			CorrectedTokens: d.CorrectedTokens,
		}))
		// JSON allows a raw U+0085, but some readers end a line there.
		_, _ = e.out.Write(bytes.ReplaceAll(line.Bytes(), []byte("\u0085"), []byte(`\u0085`)))
	})
	return cmp.Or(err, failure)
}

func notNull[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
