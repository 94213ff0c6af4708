package export

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"

	"github.com/emend-nlp/emend/internal/data/output"
)

// jsonLine writes a document a row at a time, since a long essay's line is fifty times its size.
type jsonLine struct {
	*exporter
	value   bytes.Buffer
	encoder *json.Encoder
	failure error
}

func (e *exporter) writeJSONL(ctx context.Context) error {
	line := &jsonLine{exporter: e}
	line.encoder = json.NewEncoder(&line.value)
	line.encoder.SetEscapeHTML(false)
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
		line.putValue(&d.Document, "}\n")
		putList(line, "tokens", d.Tokens)
		putList(line, "edits", d.Edits)
		if len(d.ReferenceEdits) > 0 {
			putList(line, "reference_edits", d.ReferenceEdits)
		}
		if len(d.CorrectedTokens) > 0 {
			putList(line, "corrected_tokens", d.CorrectedTokens)
		}
		e.put("}\n")
	})
	return cmp.Or(err, line.failure)
}

// putValue writes a value's JSON without its ending.
func (l *jsonLine) putValue(value any, ending string) {
	l.value.Reset()
	l.failure = cmp.Or(l.failure, l.encoder.Encode(value))
	data := bytes.TrimSuffix(l.value.Bytes(), []byte(ending))
	if bytes.Contains(data, []byte("\u0085")) { // JSON allows it raw, but some readers end a line there
		data = bytes.ReplaceAll(data, []byte("\u0085"), []byte(`\u0085`))
	}
	_, _ = l.out.Write(data)
}

func putList[T any](l *jsonLine, name string, rows []T) {
	l.put(`,"`, name, `":[`)
	for i := range rows {
		if i > 0 {
			l.put(",")
		}
		l.putValue(&rows[i], "\n")
	}
	l.put("]")
}

func notNull[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
