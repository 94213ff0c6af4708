package export

import (
	"context"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/sheet"
)

// csvColumns lists each table's own columns, which follow doc_id and source_id and precede the metadata.
var csvColumns = map[string][]string{
	"documents": {"source", "text", "normalized_text", "corrected_text"},
	"sentences": {"sentence", "char_start", "char_end", "text", "corrected_text"},
	"tokens": {
		"sentence", "token", "char_start", "char_end", "form", "norm", "corrected", "lemma", "upos", "xpos", "feats",
		"head", "deprel", "error_type", "confidence", "lemma_confidence", "reviewed",
	},
	"edits": {
		"sentence", "char_start", "char_end", "original", "replacement", "type", "module", "confidence", "applied",
		"alternatives", "reviewed",
	},
	"corrected_tokens": {
		"sentence", "token", "char_start", "char_end", "form", "norm", "lemma", "upos", "xpos", "feats", "head", "deprel",
		"written_token",
	},
	"reference_edits": {
		"sentence", "char_start", "char_end", "original", "replacement", "type", "annotator", "corrected", "alternatives",
	},
}

// csvLastColumns follow the metadata, so that a program that counts columns finds those of format 1 in their places.
var csvLastColumns = map[string][]string{
	"documents": {"estimated_by_type"}, "sentences": {"reference_annotators", "errors_estimated"},
	"tokens": {"error_probability"},
}

// csvTable writes rows as Excel reads them, and counts what Excel would cut.
type csvTable struct {
	*exporter
	rows, longCells int
}

func (e *exporter) writeCSV(ctx context.Context) error {
	table := &csvTable{exporter: e}
	e.put(sheet.ByteOrderMark)
	write := table.writeAnnotations
	if e.Table == "rejects" {
		write = table.writeRejects
	}
	if err := write(ctx); err != nil {
		return err
	}
	if table.rows > sheet.ExcelRows {
		e.warn("Excel shows only the first %d of these %d rows; --table edits is smaller, and R or DuckDB read all",
			sheet.ExcelRows, table.rows)
	}
	if table.longCells > 0 {
		e.warn("Excel cannot hold the cells with more than %d characters (%d); --table sentences has shorter ones",
			sheet.ExcelCellLength, table.longCells)
	}
	return nil
}

func (t *csvTable) writeRejects(ctx context.Context) error {
	t.row([]string{"source", "position", "reason", "record"})
	for reject, err := range t.folder.Rejects(ctx) {
		if err != nil {
			return err
		}
		t.row([]string{reject.Source, reject.Position, reject.Reason, reject.Record})
	}
	return nil
}

func (t *csvTable) writeAnnotations(ctx context.Context) error {
	longest := maxLabel
	if t.Table == "documents" {
		longest = math.MaxInt
	}
	names, err := t.metadataNames(ctx, longest)
	if err != nil {
		return err
	}
	first, last := slices.Concat([]string{"doc_id", "source_id"}, csvColumns[t.Table]), csvLastColumns[t.Table]
	t.row(distinct(first, slices.Concat(names, last), func(name string) string { return name }))
	return t.each(ctx, func(d *output.Document) {
		ids, metadata := t.cells([]string{d.DocID, d.SourceID}), ""
		for _, name := range names {
			metadata += t.Delimiter + t.cell(d.Metadata[name])
		}
		t.eachRow(d, func(values ...string) {
			t.put(ids)
			cut := len(values) - len(last)
			t.putCells(values[:cut])
			t.put(metadata)
			t.putCells(values[cut:])
			t.put("\r\n")
			t.rows++
		})
	})
}

func (t *csvTable) putCells(values []string) {
	for _, value := range values {
		t.put(t.Delimiter, t.cell(value))
	}
}

func (t *csvTable) eachRow(d *output.Document, row func(...string)) {
	whole, truth := func(n int32) string { return strconv.Itoa(int(n)) }, strconv.FormatBool
	switch t.Table {
	case "documents":
		var estimates []string
		for _, name := range slices.Sorted(maps.Keys(d.EstimatedByType)) {
			estimates = append(estimates, name+"="+t.decimal(d.EstimatedByType[name]))
		}
		row(d.Source, d.Text, d.NormalizedText, d.CorrectedText, strings.Join(estimates, "|"))
	case "sentences":
		for _, s := range d.Sentences {
			row(whole(s.Sentence), whole(s.CharStart), whole(s.CharEnd), s.Text, s.CorrectedText, whole(s.ReferenceAnnotators),
				t.optionalDecimal(s.ErrorsEstimated))
		}
	case "tokens":
		for i := range d.Tokens {
			w := &d.Tokens[i]
			row(whole(w.Sentence), whole(w.Token), whole(w.CharStart), whole(w.CharEnd), w.Form, w.Norm, w.Corrected,
				w.Lemma, w.UPOS, w.XPOS, w.Feats, optionalNumber(w.Head), w.Deprel, w.ErrorType,
				t.decimal(w.Confidence), t.decimal(w.LemmaConfidence), truth(w.Reviewed), t.optionalDecimal(w.ErrorProbability))
		}
	case "corrected_tokens":
		for i := range d.CorrectedTokens {
			w := &d.CorrectedTokens[i]
			row(whole(w.Sentence), whole(w.Token), whole(w.CharStart), whole(w.CharEnd), w.Form, w.Norm, w.Lemma, w.UPOS, w.XPOS,
				w.Feats, optionalNumber(w.Head), w.Deprel, optionalNumber(w.WrittenToken))
		}
	case "reference_edits":
		for _, c := range d.ReferenceEdits {
			row(whole(c.Sentence), whole(c.CharStart), whole(c.CharEnd), c.Original, c.Replacement, c.Type, c.Annotator,
				truth(c.Corrected), strings.Join(c.Alternatives, " | "))
		}
	case "edits":
		for _, c := range d.Edits {
			row(whole(c.Sentence), whole(c.CharStart), whole(c.CharEnd), c.Original, c.Replacement, c.Type, c.Module,
				t.decimal(c.Confidence), truth(c.Applied), strings.Join(c.Alternatives, " | "), truth(c.Reviewed))
		}
	}
}

func (t *csvTable) row(values []string) {
	t.put(t.cells(values), "\r\n")
	t.rows++
}

func (t *csvTable) cells(values []string) string {
	cells := make([]string, len(values))
	for i, value := range values {
		cells[i] = t.cell(value)
	}
	return strings.Join(cells, t.Delimiter)
}

func (t *csvTable) cell(value string) string {
	if len(value) > sheet.ExcelCellLength && utf8.RuneCountInString(value) > sheet.ExcelCellLength {
		t.longCells++
	}
	return sheet.CSVCell(value)
}

func (t *csvTable) decimal(value float64) string { return sheet.CSVDecimal(value, t.Delimiter) }

func (t *csvTable) optionalDecimal(value *float64) string {
	if value == nil {
		return ""
	}
	return t.decimal(*value)
}
