package metrics

import (
	"fmt"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/fce"
	"github.com/emend-nlp/emend/schemas"
)

// Spelling scores corrected_text on all seven kinds of error of Sakaguchi et al. (2012).
// The run is over each essay's SpellingInput. It reads the documents and edits tables.
func Spelling(gold []fce.Essay, rows *tabulate.Rows) (*Result, error) {
	result, _, err := scoreEssays(MeasureSpelling, gold, rows, func(e *fce.Essay, d *schemas.Document) spellingTask {
		source, marks := e.Corrected(func(m fce.Mark) bool { return !m.IsSpelling() })
		target, _ := e.Corrected(func(fce.Mark) bool { return true })
		return spellingTask{source: source, target: target, output: d.CorrectedText, marks: marks}
	})
	return result, err
}

// Misspellings scores normalized_text on the non-words of the essays as written, after Flor and Futagi (2012).
// A change inside an error of another type is neither right nor wrong. It reads the documents and edits tables.
func Misspellings(gold []fce.Essay, rows *tabulate.Rows) (*Result, error) {
	pose := func(e *fce.Essay, d *schemas.Document) spellingTask {
		target, _ := e.Corrected(isNonWord)
		return spellingTask{source: e.Text, target: target, output: d.NormalizedText, marks: e.Marks, nonWordsOnly: true}
	}
	result, falseAlarms, err := scoreEssays(MeasureMisspellings, gold, rows, pose)
	if err != nil {
		return nil, err
	}
	words := 0
	for i := range gold {
		words += len(splitWords([]rune(gold[i].Text)))
	}
	result.FalseAlarms = new(percent(10*falseAlarms, words))
	return result, nil
}

func isNonWord(m fce.Mark) bool { return m.Type == fce.TypeNonWord && m.Correction != nil }

// spellingTask is one essay under one measure.
type spellingTask struct {
	source, target, output string
	// marks are the gold's errors in source, and gold the changes that lead to target.
	marks        []fce.Mark
	gold         []wordChange
	nonWordsOnly bool
}

func scoreEssays(
	measure string, gold []fce.Essay, rows *tabulate.Rows, pose func(*fce.Essay, *schemas.Document) spellingTask,
) (*Result, int, error) {
	cure := "run `emend annotate` on the gold file itself"
	if measure == MeasureSpelling {
		cure = "run `emend annotate` on the texts that `emend eval --spelling-input` writes"
	}
	if len(rows.Documents) != len(gold) {
		return nil, 0, fmt.Errorf("the run has %d documents and the gold has %d; %s", len(rows.Documents), len(gold), cure)
	}
	var total Counts
	breakdown, curve, edits, falseAlarms := newTally(), newCurve(rows.Edits), rows.Edits, 0
	for i := range gold {
		document := &rows.Documents[i]
		task := pose(&gold[i], document)
		if document.Text != "" && document.Text != task.source {
			return nil, 0, fmt.Errorf("document %d of the run is not the text that the %s measure needs; %s", i+1, measure, cure)
		}
		p := passage{text: []rune(task.source)}
		p.edits, edits = leading(edits, func(e *schemas.Edit) bool { return e.DocID == document.DocID })
		if task.nonWordsOnly {
			p.edits = slices.DeleteFunc(slices.Clone(p.edits), func(e schemas.Edit) bool { return !respells(&e) })
		}
		task.gold = wordChanges(p.text, task.target)
		changes := wordChanges(p.text, task.output)
		falseAlarms += task.count(changes, &total)
		task.judge(&p, changes, breakdown)
		previous, changes := task.source, nil
		curve.each(&p, func(corrected string, counts *Counts) {
			if corrected != previous {
				previous, changes = corrected, wordChanges(p.text, corrected)
			}
			task.count(changes, counts)
		})
	}
	if len(rows.Edits) == 0 {
		curve = nil
	}
	return breakdown.result(measure, total, curve), falseAlarms, nil
}

// respells tells whether an edit is of the kind that the normalized layer holds.
func respells(e *schemas.Edit) bool {
	return e.Module == essay.ModuleSpelling || e.Type == essay.TypeSpelling || e.Type == "R:NOUN:INFL" || e.Type == "R:VERB:INFL"
}

// verdict tells whether a change counts as a proposal, is right, and touches any marked error.
func (t *spellingTask) verdict(c wordChange) (counts, right, marked bool) {
	right = slices.Contains(t.gold, c)
	for _, m := range t.marks {
		if m.Start < c.end && c.start < m.End {
			marked, counts = true, counts || isNonWord(m)
		}
	}
	return counts || right || !marked || !t.nonWordsOnly, right, marked
}

func (t *spellingTask) count(changes []wordChange, total *Counts) (falseAlarms int) {
	total.Gold += len(t.gold)
	for _, c := range changes {
		counts, right, marked := t.verdict(c)
		total.Proposed += count(counts)
		total.Right += count(right)
		falseAlarms += count(!marked && !right)
	}
	return falseAlarms
}

func (t *spellingTask) judge(p *passage, made []wordChange, breakdown *tally) {
	errors := make([]goldError, len(t.gold))
	for i, g := range t.gold {
		errors[i] = goldError{kind: t.typeOf(g), found: slices.Contains(made, g)}
	}
	for i := range p.edits {
		edit := &p.edits[i]
		start, end := p.span(edit)
		partOfFound := false
		for j, g := range t.gold {
			errors[j].detected = errors[j].detected || touches(start, end, g.start, g.end)
			partOfFound = partOfFound || errors[j].found && g.start <= start && end <= g.end
		}
		from, to := p.window(edit)
		for rank, replacement := range ranked(edit) {
			anyCounts, allRight := false, true
			for _, c := range wordChanges(p.text[from:to], p.with(edit, replacement, from, to)) {
				c.start, c.end = c.start+from, c.end+from
				counts, right, _ := t.verdict(c)
				anyCounts, allRight = anyCounts || counts, allRight && right
				if right {
					errors[slices.Index(t.gold, c)].offeredAt(rank)
				}
			}
			if rank == 0 && anyCounts {
				breakdown.addEdit(edit, allRight, allRight || partOfFound)
			}
		}
	}
	for _, e := range errors {
		breakdown.addError(e)
	}
}

// typeOf finds the gold's type for one of its changes.
func (t *spellingTask) typeOf(c wordChange) string {
	if t.nonWordsOnly {
		return fce.TypeNonWord
	}
	for _, m := range t.marks {
		if m.Start <= c.end && c.start <= m.End {
			return m.Type
		}
	}
	return "other"
}
