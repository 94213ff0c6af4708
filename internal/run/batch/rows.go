package batch

import (
	"runtime/debug"
	"slices"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/schemas"
)

// Rows passes on the rows of each essay, and each reject, in order. The slices of a document are used again for the next.
// It returns the counts that rows do not show.
func (b Batch) Rows(document func(*output.Document), reject func(schemas.Reject)) output.Counts {
	return b.rows(sink{document: func(_ *Item, d *output.Document) { document(d) }, reject: reject})
}

// sink takes a batch's rows.
type sink struct {
	document func(*Item, *output.Document)
	reject   func(schemas.Reject)
	// copies has the rows of the borrowed essays.
	copies map[*Item]*output.Document
	// tokens, if set, takes those of a huge essay ahead of its document, and the essay's analysis is then let go.
	tokens func([]schemas.Token)
}

func (item *Item) isForeign() bool {
	return item.Essay != nil && item.Essay.Foreign || item.Held != nil && item.Held.Foreign
}

func (to sink) textOf(item *Item) string {
	if item.Essay != nil {
		return item.Essay.Text
	}
	return to.copies[item].Text
}

func (b Batch) rows(to sink) (counts output.Counts) {
	var rows tabulate.Rows
	for i := range b.Items {
		item := &b.Items[i]
		rejected := item.Reject
		if item.Essay != nil {
			rejected = item.guard(func() {
				mustBeUTF8(item.Essay)
				rows.Reset()
				rows.WithoutTokens = to.tokens != nil && item.isHuge() &&
					!slices.ContainsFunc(item.Essay.Sentences, func(s essay.Sentence) bool { return s.Corrected != nil })
				rows.Add(item.Document, item.Essay)
			})
		}
		switch {
		case rejected != nil:
			to.reject(*rejected)
		case item.Remarks != nil:
			counts.Add(*item.Remarks)
		case item.Held != nil:
			to.document(item, to.copies[item])
		default:
			if rows.WithoutTokens {
				for tokens := range tabulate.Tokens(item.Document.DocID, item.Essay) {
					to.tokens(tokens)
				}
				item.Essay.Sentences = nil
				debug.FreeOSMemory() // Parquet is about to make many copies of the text
			}
			to.document(item, &output.Document{
				Document: rows.Documents[0], Sentences: rows.Sentences, Tokens: rows.Tokens, Edits: rows.Edits,
				ReferenceEdits: rows.ReferenceEdits, CorrectedTokens: rows.CorrectedTokens,
			})
		}
		if rejected == nil && item.isForeign() {
			counts.ForeignDocuments++
			if advice := engine.LanguageAdvice(to.textOf(item)); advice != "" {
				counts.Add(output.Counts{Notes: []output.Note{{Text: advice, Count: 1, First: item.Document.Source}}})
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
