// Package tabulate turns an annotated essay into table rows.
package tabulate

import (
	"math"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/schemas"
)

// Rows collects the rows of one or more essays.
type Rows struct {
	Documents      []schemas.Document
	Sentences      []schemas.Sentence
	Tokens         []schemas.Token
	Edits          []schemas.Edit
	ReferenceEdits []schemas.ReferenceEdit
	// CorrectedTokens is empty unless the corrected layer was analysed.
	CorrectedTokens []schemas.CorrectedToken
	// WithoutTokens makes Add drop the rows of Tokens as it goes, which the function Tokens then gives a few at a time.
	// The corrected layer cannot do without them.
	WithoutTokens bool
}

// Reset empties the rows and keeps their memory.
func (r *Rows) Reset() {
	r.Documents, r.Sentences, r.Tokens = r.Documents[:0], r.Sentences[:0], r.Tokens[:0]
	r.Edits, r.ReferenceEdits, r.CorrectedTokens = r.Edits[:0], r.ReferenceEdits[:0], r.CorrectedTokens[:0]
}

// Add appends an essay's rows. The document's ids, source and metadata come from the caller.
func (r *Rows) Add(document schemas.Document, e *essay.Essay) {
	var respellings, applied []essay.Edit
	offsets, firstToken, firstEdit := codePoints{text: e.Text}, len(r.Tokens), len(r.Edits)
	for i := range e.Sentences {
		s := &e.Sentences[i]
		number, span, firstApplied := int32(i+1), s.Span(), len(applied)
		respellings = append(respellings, s.Respellings...)
		for _, edit := range s.Edits {
			r.Edits = append(r.Edits, schemas.Edit{
				DocID: document.DocID, Sentence: number, CharStart: offsets.at(edit.Start), CharEnd: offsets.at(edit.End),
				Original: edit.In(e.Text), Replacement: edit.Replacement, Type: edit.Type, Module: edit.Module,
				Confidence: rounded(edit.Confidence), Applied: edit.Applied, Alternatives: edit.Alternatives,
			})
			if edit.Applied {
				applied = append(applied, edit)
			}
		}
		r.Sentences = append(r.Sentences, schemas.Sentence{
			DocID: document.DocID, Sentence: number, CharStart: offsets.at(span.Start), CharEnd: offsets.at(span.End),
			Text: span.In(e.Text), CorrectedText: Splice(e.Text, span, applied[firstApplied:]),
			ReferenceAnnotators: e.Reference.AnnotatorsOf(i),
		})
		if e.EstimatedErrors != nil {
			r.Sentences[len(r.Sentences)-1].ErrorsEstimated = new(roundedForSums(s.EstimatedErrors))
		}
		r.addTokens(schemas.Token{DocID: document.DocID, Sentence: number}, e, s, &offsets)
		if r.WithoutTokens {
			r.Tokens = r.Tokens[:firstToken]
		}
	}
	r.addReferenceEdits(document.DocID, e, &offsets)
	whole := essay.Span{End: int32(len(e.Text))}
	document.Text = e.Text
	document.NormalizedText = Splice(e.Text, whole, respellings)
	document.CorrectedText = Splice(e.Text, whole, applied)
	if e.EstimatedErrors != nil {
		document.EstimatedByType = make(map[string]float64, len(e.EstimatedErrors))
		for name, expected := range e.EstimatedErrors {
			document.EstimatedByType[name] = roundedForSums(expected)
		}
	}
	r.addCorrectedTokens(&document, e, r.Tokens[firstToken:], r.Edits[firstEdit:])
	r.Documents = append(r.Documents, document)
}

// Splice returns a span of text with edits made. They must lie inside it, in order, without overlap.
func Splice(text string, span essay.Span, edits []essay.Edit) string {
	if len(edits) == 0 {
		return span.In(text)
	}
	var out strings.Builder
	out.Grow(int(span.End-span.Start) + 8*len(edits))
	done := span.Start
	for i := range edits {
		out.WriteString(text[done:edits[i].Start])
		out.WriteString(edits[i].Replacement)
		done = edits[i].End
	}
	out.WriteString(text[done:span.End])
	return out.String()
}

// rounded keeps three decimals: more would claim a precision that the models lack.
func rounded(probability float32) float64 {
	return math.Round(float64(probability)*1000) / 1000
}

// roundedForSums keeps five decimals, for values that are summed over an essay or a corpus and are mostly too small for three.
func roundedForSums(value float32) float64 { return math.Round(float64(value)*1e5) / 1e5 }

// codePoints converts byte offsets to code points, cheaply when they come nearly in order.
type codePoints struct {
	text         string
	bytes, count int32
}

func (c *codePoints) at(offset int32) int32 {
	for ; c.bytes < offset; c.bytes++ {
		if c.text[c.bytes]&0xC0 != 0x80 {
			c.count++
		}
	}
	for ; c.bytes > offset; c.bytes-- {
		if c.text[c.bytes-1]&0xC0 != 0x80 {
			c.count--
		}
	}
	return c.count
}
