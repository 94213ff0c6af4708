package metrics

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/schemas"
)

// passage is a sentence or an essay with its stored edits.
type passage struct {
	text []rune
	// offset is where text starts in its document.
	offset int32
	edits  []schemas.Edit
}

// leading splits off the first edits, as long as they belong.
func leading(edits []schemas.Edit, belongs func(*schemas.Edit) bool) (first, rest []schemas.Edit) {
	n := 0
	for n < len(edits) && belongs(&edits[n]) {
		n++
	}
	return edits[:n], edits[n:]
}

// ranked lists an edit's replacements, best first.
func ranked(edit *schemas.Edit) []string {
	if len(edit.Alternatives) == 0 {
		return []string{edit.Replacement}
	}
	return edit.Alternatives
}

func (p *passage) span(edit *schemas.Edit) (start, end int) {
	clamp := func(at int32) int { return min(max(int(at-p.offset), 0), len(p.text)) }
	return clamp(edit.CharStart), clamp(edit.CharEnd)
}

// tokenSpan converts an edit's span to space-separated tokens.
func (p *passage) tokenSpan(edit *schemas.Edit) (start, end int) {
	from, to := p.span(edit)
	return len(strings.Fields(string(p.text[:from]))), len(strings.Fields(string(p.text[:to])))
}

// window widens an edit's span to white space, so that it holds whole words.
func (p *passage) window(edit *schemas.Edit) (from, to int) {
	from, to = p.span(edit)
	for from > 0 && !unicode.IsSpace(p.text[from-1]) {
		from--
	}
	for to < len(p.text) && !unicode.IsSpace(p.text[to]) {
		to++
	}
	return from, to
}

// with returns text[from:to] with a replacement in the place of an edit.
func (p *passage) with(edit *schemas.Edit, replacement string, from, to int) string {
	start, end := p.span(edit)
	return string(p.text[from:start]) + replacement + string(p.text[end:to])
}

func (p *passage) spliced(edits []*schemas.Edit) string {
	slices.SortStableFunc(edits, func(a, b *schemas.Edit) int {
		return cmp.Or(cmp.Compare(a.CharStart, b.CharStart), cmp.Compare(a.CharEnd, b.CharEnd))
	})
	var out strings.Builder
	done := 0
	for _, edit := range edits {
		start, end := p.span(edit)
		out.WriteString(string(p.text[done:start]) + edit.Replacement)
		done = end
	}
	return out.String() + string(p.text[done:])
}

// curve counts what a run would score with each --min-confidence from 0.1 to 0.9.
type curve struct {
	counts [tenths - 1]Counts
	// lowestApplied parts the edits that were too doubtful from those that lost to a rival.
	lowestApplied float64
}

func newCurve(edits []schemas.Edit) *curve {
	c := &curve{lowestApplied: 1}
	for i := range edits {
		if edits[i].Applied && !edits[i].Reviewed {
			c.lowestApplied = min(c.lowestApplied, edits[i].Confidence)
		}
	}
	return c
}

func threshold(index int) float64 { return float64(index+1) / tenths }

// each corrects a passage at every threshold. Doubtful edits join by falling confidence where there is room.
func (c *curve) each(p *passage, count func(corrected string, counts *Counts)) {
	var waiting, chosen []*schemas.Edit
	for i := range p.edits {
		if e := &p.edits[i]; e.Applied || e.Type != essay.TypeUnknown && !e.Reviewed && e.Confidence < c.lowestApplied {
			waiting = append(waiting, e)
		}
	}
	slices.SortStableFunc(waiting, func(a, b *schemas.Edit) int { return cmp.Compare(b.Confidence, a.Confidence) })
	for i := len(c.counts) - 1; i >= 0; i-- {
		for ; len(waiting) > 0 && waiting[0].Confidence >= threshold(i); waiting = waiting[1:] {
			next := waiting[0]
			if !slices.ContainsFunc(chosen, func(e *schemas.Edit) bool {
				return touches(int(e.CharStart), int(e.CharEnd), int(next.CharStart), int(next.CharEnd)) &&
					(!e.Applied || !next.Applied) // two applied insertions may share a place
			}) {
				chosen = append(chosen, next)
			}
		}
		count(p.spliced(chosen), &c.counts[i])
	}
}
