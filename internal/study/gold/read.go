package gold

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/ingest"
)

// piece is a corrected essay, or one sentence of a file that does not say where its essays end.
type piece struct {
	place, text string
	// edits count bytes of text.
	edits      []essay.ReferenceEdit
	annotators int32
	isSentence bool
}

type reader struct {
	rules      *tokenize.Rules
	pieces     []piece
	unfinished int
}

func (r *reader) readAll(ctx context.Context, name string) error {
	files, err := find.Find(ctx, find.Query{Paths: []string{name}})
	if err != nil {
		return fmt.Errorf("--gold: %w", err)
	}
	for _, f := range find.Pair(files, &ingest.Options{}) {
		if err := r.read(f.Input(ctx)); err != nil {
			return fmt.Errorf("--gold: %w", err)
		}
	}
	return nil
}

// read takes a sheet that Draw wrote cell for cell, and any other file as `emend annotate` would.
func (r *reader) read(file ingest.File) error {
	table, err := ingest.ReadSheet(file, nil)
	if err == nil && table.Column(textColumn) >= 0 && table.Column(correctedColumn) >= 0 {
		for i, row := range table.Rows {
			place := file.Name + ", " + table.Positions[i]
			if err := r.addTexts(place, row[table.Column(textColumn)], row[table.Column(correctedColumn)]); err != nil {
				return err
			}
		}
		return nil
	}
	return ingest.Read(file, nil, func(item ingest.Item) error {
		record := item.Record
		if reject := item.Reject; reject != nil {
			return fmt.Errorf("%s, %s: %s", reject.Source, reject.Position, reject.Reason)
		} else if record == nil {
			return nil
		}
		place := record.Source + ", " + record.Position
		switch {
		case !record.Reference.IsChecked():
			return r.addTexts(place, record.Text, cmp.Or(record.Metadata[correctedColumn], record.Metadata[ingest.CorrectedKey]))
		case record.Sentences != nil:
			r.addSentences(record)
		default:
			r.pieces = append(r.pieces, piece{
				place: place, text: record.Text, edits: record.Reference.Edits, annotators: record.Reference.Annotators,
			})
		}
		return nil
	})
}

func (r *reader) addSentences(record *ingest.Record) {
	e, edits := record.Essay(), record.Reference.Edits
	for i := range e.Sentences {
		span := e.Sentences[i].Span()
		p := piece{place: record.Source, text: span.In(e.Text), annotators: e.Reference.AnnotatorsOf(i), isSentence: true}
		for ; len(edits) > 0 && edits[0].Start <= span.End; edits = edits[1:] {
			edit := edits[0]
			edit.Span, edit.Corrections = essay.Span{Start: edit.Start - span.Start, End: edit.End - span.Start}, nil
			for _, correction := range edits[0].Corrections { // the run's text may not be spaced as these tokens are
				edit.Corrections = append(edit.Corrections, " "+correction+" ")
			}
			p.edits = append(p.edits, edit)
		}
		r.pieces = append(r.pieces, p)
	}
}

// leastKeptShare is the share of an essay's length that its corrected version must have. A shorter one is a note, or unfinished.
const leastKeptShare = 0.5

func (r *reader) addTexts(place, written, mended string) error {
	switch {
	case strings.TrimSpace(mended) == "":
		r.unfinished++
		return nil
	case float64(len(mended)) < leastKeptShare*float64(len(written)):
		return fmt.Errorf("%s: %s is under half as long as the essay; "+
			"put the whole corrected essay there, even if it has no error",
			place, correctedColumn)
	}
	edits, err := editsBetween(unguarded(written), unguarded(mended), r.rules)
	if err != nil {
		return fmt.Errorf("%s: %w", place, err)
	}
	r.pieces = append(r.pieces, piece{place: place, text: unguarded(written), edits: edits, annotators: 1})
	return nil
}

// unguarded removes the apostrophe that keeps a CSV cell from being run as a formula.
func unguarded(cell string) string {
	rest, guarded := strings.CutPrefix(cell, "'")
	if guarded && (strings.IndexAny(rest, "\t\r") == 0 || strings.IndexAny(strings.TrimSpace(rest), "=+-@＝＋－＠") == 0) {
		return rest
	}
	return cell
}

// editsBetween counts much as a corrector does: neighbouring changes are one rewording,
// unless one is of a mark, or each puts one word for another.
func editsBetween(written, mended string, rules *tokenize.Rules) (edits []essay.ReferenceEdit, err error) {
	aligned, err := corrected.FromTexts(written, mended, rules)
	if err != nil {
		return nil, err
	}
	for i, sentence := range rules.Split(written) {
		s := &aligned.Sentences[i]
		var joined []corrected.Edit
		for j, step := range s.Edits {
			if j > 0 && areOneEdit(s, s.Edits[j-1], step) {
				last := &joined[len(joined)-1]
				last.End, last.To = step.End, append(last.To[:len(last.To):len(last.To)], step.To...)
			} else {
				joined = append(joined, step)
			}
		}
		for _, edit := range joined {
			span := essay.Span{Start: sentence.Span().End, End: sentence.Span().End}
			if edit.Start < len(sentence.Tokens) {
				span.Start = sentence.Tokens[edit.Start].Start
			}
			if span.End = span.Start; edit.End > edit.Start {
				span.End = sentence.Tokens[edit.End-1].End
			}
			edits = append(edits, essay.ReferenceEdit{Span: span, Corrections: []string{" " + strings.Join(edit.To, " ") + " "}})
		}
	}
	return edits, nil
}

func areOneEdit(s *corrected.Sentence, a, b corrected.Edit) bool {
	from := func(e corrected.Edit) string { return strings.Join(s.Tokens[e.Start:e.End], "") }
	isMark := func(e corrected.Edit) bool {
		return letters.CaseOf(from(e)+strings.Join(e.To, "")) == letters.NoLetters
	}
	isSwap := func(e corrected.Edit) bool { return e.End-e.Start == 1 && len(e.To) == 1 }
	switch {
	case a.End != b.Start:
		return false
	case isSwap(b) && strings.EqualFold(from(b), b.To[0]): // a capital that follows from the change before it
		return true
	}
	return isMark(a) == isMark(b) && (!isSwap(a) || !isSwap(b))
}
