package tabulate

import (
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/schemas"
)

// addCorrectedTokens needs the essay's rows of tokens and edits, and its corrected text.
func (r *Rows) addCorrectedTokens(d *schemas.Document, e *essay.Essay, written []schemas.Token, edits []schemas.Edit) {
	var analysed Rows
	mended, offsets := &essay.Essay{Text: d.CorrectedText, Given: e.Given}, codePoints{text: d.CorrectedText}
	for i := range e.Sentences {
		if s := e.Sentences[i].Corrected; s != nil {
			analysed.addTokens(schemas.Token{Sentence: int32(i + 1)}, mended, s, &offsets)
		}
	}
	if len(analysed.Tokens) == 0 {
		return
	}
	for i, source := range alignLayers(written, analysed.Tokens, edits) {
		t := &analysed.Tokens[i]
		r.CorrectedTokens = append(r.CorrectedTokens, schemas.CorrectedToken{
			DocID: d.DocID, Sentence: t.Sentence, Token: t.Token, CharStart: t.CharStart, CharEnd: t.CharEnd,
			Form: t.Form, Norm: t.Norm, Lemma: t.Lemma, UPOS: t.UPOS, XPOS: t.XPOS, Feats: t.Feats,
			Head: t.Head, Deprel: t.Deprel, WrittenToken: source,
		})
	}
}

// stretch is a range of code points of the written text.
type stretch struct{ start, end int32 }

// origins traces each corrected token back through the applied edits. An inserted token comes from an empty stretch.
func origins(corrected []schemas.Token, edits []schemas.Edit) []stretch {
	found, growth := make([]stretch, len(corrected)), int32(0)
	for i := range corrected {
		t := &corrected[i]
		for len(edits) > 0 && (!edits[0].Applied || edits[0].CharEnd+growth+growthOf(&edits[0]) <= t.CharStart) {
			growth, edits = growth+growthOf(&edits[0]), edits[1:]
		}
		start, end := t.CharStart-growth, t.CharEnd-growth
		for j := 0; j < len(edits) && edits[j].CharStart < end; j++ {
			if edits[j].Applied {
				start, end = min(start, edits[j].CharStart), max(end-growthOf(&edits[j]), edits[j].CharEnd)
			}
		}
		found[i] = stretch{start, end}
	}
	return found
}

func growthOf(edit *schemas.Edit) int32 {
	if !edit.Applied {
		return 0
	}
	return int32(utf8.RuneCountInString(edit.Replacement)) - (edit.CharEnd - edit.CharStart)
}

// likenesses pair the tokens on the two sides of an edit, the surest way first.
var likenesses = []func(written, corrected *schemas.Token) bool{
	func(w, c *schemas.Token) bool { return strings.EqualFold(w.Norm, c.Norm) },
	func(w, c *schemas.Token) bool { return w.Lemma == c.Lemma },
	func(w, c *schemas.Token) bool { return w.UPOS == c.UPOS },
	func(w, c *schemas.Token) bool { return (w.UPOS == "PUNCT") == (c.UPOS == "PUNCT") },
}

// alignLayers returns the number of the written token that each corrected one stands for, or nil. No number is given twice.
func alignLayers(written, corrected []schemas.Token, edits []schemas.Edit) []*int32 {
	from, sources, taken := origins(corrected, edits), make([]*int32, len(corrected)), make([]bool, len(written))
	for _, alike := range likenesses {
		first := 0
		for i := range corrected {
			for first < len(written) && written[first].CharEnd <= from[i].start {
				first++
			}
			for j := first; sources[i] == nil && j < len(written) && written[j].CharStart < from[i].end; j++ {
				inserted := from[i].start == from[i].end
				if !inserted && !taken[j] && written[j].Sentence == corrected[i].Sentence && alike(&written[j], &corrected[i]) {
					sources[i], taken[j] = new(written[j].Token), true
				}
			}
		}
	}
	return sources
}
