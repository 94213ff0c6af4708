package metrics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/schemas"
)

// MaxMatchText scores corrected sentences, each of space-separated tokens, as the official M2 scorer does.
// The gold's empty sentences may be left out.
func MaxMatchText(gold []m2.Sentence, corrected []string) (*Result, error) {
	if len(corrected) != len(gold) {
		gold = withTokens(gold)
	}
	if len(corrected) != len(gold) {
		return nil, fmt.Errorf("the hypothesis has %d lines and the gold has %d sentences; give one corrected sentence a line",
			len(corrected), len(gold))
	}
	var total Counts
	breakdown := newTally()
	for i := range gold {
		best := bestReading(readings(&gold[i], corrected[i]), &total)
		for j, edit := range best.gold {
			breakdown.addError(goldError{kind: edit.Type, found: best.found[j]})
		}
	}
	return breakdown.result(MeasureMaxMatch, total, nil), nil
}

// MaxMatch scores a run over the gold's own sentences. It reads the sentences and edits tables.
func MaxMatch(gold []m2.Sentence, rows *tabulate.Rows) (*Result, error) {
	gold = withTokens(gold)
	if err := sameSentences(gold, rows.Sentences); err != nil {
		return nil, err
	}
	var total Counts
	breakdown, curve, edits := newTally(), newCurve(rows.Edits), rows.Edits
	for i, row := range rows.Sentences {
		p := passage{text: []rune(row.Text), offset: row.CharStart}
		p.edits, edits = leading(edits, func(e *schemas.Edit) bool { return e.DocID == row.DocID && e.Sentence == row.Sentence })
		known := map[string][]reading{row.CorrectedText: readings(&gold[i], row.CorrectedText)}
		judgeSentence(&gold[i], &p, bestReading(known[row.CorrectedText], &total), breakdown)
		curve.each(&p, func(corrected string, counts *Counts) {
			if known[corrected] == nil {
				known[corrected] = readings(&gold[i], corrected)
			}
			bestReading(known[corrected], counts)
		})
	}
	return breakdown.result(MeasureMaxMatch, total, curve), nil
}

func withTokens(gold []m2.Sentence) []m2.Sentence {
	return slices.DeleteFunc(slices.Clone(gold), func(s m2.Sentence) bool { return len(s.Tokens) == 0 })
}

func sameSentences(gold []m2.Sentence, rows []schemas.Sentence) error {
	const cure = "run `emend annotate` on the gold file itself, and on nothing else"
	if len(rows) != len(gold) {
		return fmt.Errorf("the run has %d sentences and the gold has %d; %s", len(rows), len(gold), cure)
	}
	for i := range gold {
		if !slices.Equal(gold[i].Tokens, strings.Fields(rows[i].Text)) {
			return fmt.Errorf("line %d of the gold is not the run's sentence %q; %s", gold[i].Line, rows[i].Text, cure)
		}
	}
	return nil
}

// reading is a hypothesis seen as edits, beside one annotator's.
type reading struct {
	Counts
	gold []m2.Edit
	// found tells which of gold the hypothesis has.
	found []bool
}

func readings(gold *m2.Sentence, corrected string) []reading {
	all := make([]reading, len(gold.Annotations))
	for i, changes := range align(gold, strings.Fields(corrected)) {
		edits := gold.Annotations[i].Edits
		r := reading{Counts{Proposed: len(changes), Gold: len(edits)}, edits, make([]bool, len(edits))}
		next := 0
		for _, c := range changes {
			for j := next; j < len(edits); j++ {
				if c.matches(edits[j]) {
					r.Right, r.found[j], next = r.Right+1, true, j+1
				}
			}
		}
		all[i] = r
	}
	return all
}

// bestReading picks the annotator who gives the best F0.5 so far, and adds their counts to total.
func bestReading(all []reading, total *Counts) reading {
	rank := func(r reading) []float64 {
		sum, f := total.plus(r.Counts), 1.0
		size := float64(sum.Proposed) + float64(sum.Gold)/4
		if size > 0 {
			f = 1.25 * float64(sum.Right) / size
		}
		return []float64{f, float64(sum.Right), -size}
	}
	best := slices.MaxFunc(all, func(a, b reading) int { return slices.Compare(rank(a), rank(b)) })
	*total = total.plus(best.Counts)
	return best
}

// judgeSentence gives the gold's verdict on each stored edit. The gold confirms an edit when making
// it alone gives the same tokens as making one gold edit alone, wherever each draws its borders.
func judgeSentence(gold *m2.Sentence, p *passage, best reading, breakdown *tally) {
	errors := make([]goldError, len(best.gold))
	for i, edit := range best.gold {
		errors[i] = goldError{kind: edit.Type, found: best.found[i]}
	}
	if len(p.edits) > 0 {
		var byAnyone []string
		for _, annotation := range gold.Annotations {
			for _, edit := range annotation.Edits {
				byAnyone = append(byAnyone, outcomes(gold.Tokens, edit)...)
			}
		}
		wanted := make([][]string, len(best.gold))
		for i, edit := range best.gold {
			wanted[i] = outcomes(gold.Tokens, edit)
		}
		for i := range p.edits {
			judgeEdit(p, &p.edits[i], best, wanted, byAnyone, errors, breakdown)
		}
	}
	for _, e := range errors {
		breakdown.addError(e)
	}
}

func judgeEdit(
	p *passage, edit *schemas.Edit, best reading, wanted [][]string, byAnyone []string, errors []goldError, breakdown *tally,
) {
	start, end := p.tokenSpan(edit)
	partOfFound := false
	for i, g := range best.gold {
		errors[i].detected = errors[i].detected || touches(start, end, g.Start, g.End)
		partOfFound = partOfFound || best.found[i] && g.Start <= start && end <= g.End
	}
	for rank, replacement := range ranked(edit) {
		outcome := strings.Join(strings.Fields(p.with(edit, replacement, 0, len(p.text))), " ")
		for i := range errors {
			if slices.Contains(wanted[i], outcome) {
				errors[i].offeredAt(rank)
			}
		}
		if rank == 0 {
			confirmed := slices.Contains(byAnyone, outcome)
			breakdown.addEdit(edit, confirmed, confirmed || partOfFound)
		}
	}
}

// outcomes lists the sentences that a gold edit allows when it is made alone. One that changes nothing allows none.
func outcomes(tokens []string, edit m2.Edit) []string {
	var sentences []string
	for _, correction := range edit.Corrections {
		if words := strings.Fields(correction); !slices.Equal(words, tokens[edit.Start:edit.End]) {
			sentences = append(sentences, strings.Join(slices.Concat(tokens[:edit.Start], words, tokens[edit.End:]), " "))
		}
	}
	return sentences
}

// touches tells whether two spans overlap, or are the same empty one.
func touches(start, end, otherStart, otherEnd int) bool {
	return start < otherEnd && otherStart < end || start == otherStart && end == otherEnd
}
