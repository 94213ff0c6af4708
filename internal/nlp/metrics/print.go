package metrics

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

var titles = map[string]string{
	MeasureMaxMatch:     "Corrections, by MaxMatch",
	MeasureSpelling:     "Spelling of all kinds, in the corrected text",
	MeasureMisspellings: "Non-word misspellings, in the normalized text",
}

// String lays the result out as tables for a person.
func (r *Result) String() string {
	scoreCells := func(s Scores) []any { return []any{s.Precision, s.Recall, s.F05, s.F1, s.Right, s.Proposed, s.Gold} }
	var p page
	p.start(titles[r.Measure], "", "precision", "recall", "F0.5", "F1", "right", "proposed", "gold")
	p.row(append([]any{"all"}, scoreCells(r.Scores)...)...)
	if r.Sentences > 0 {
		p.note(fmt.Sprintf("Against the corpus's own corrections. Sentences that its annotators checked: %d", r.Sentences))
	}
	if r.FalseAlarms != nil {
		p.note(fmt.Sprintf("False alarms per 1,000 words: %.2f", *r.FalseAlarms))
	}
	if r.KBest == nil {
		p.start("By the gold's type", "type", "gold", "found", "recall")
		for _, t := range r.Types {
			p.row(t.Type, t.Gold, t.Found, t.Recall)
		}
		return p.String()
	}
	p.start("By type: recall by the gold's types, precision by the run's",
		"type", "gold", "found", "recall", "detected", "in top 5", "applied", "confirmed", "precision")
	for _, t := range r.Types {
		p.row(t.Type, t.Gold, t.Found, share(t.Recall, t.Gold), t.Detected, t.InTop5,
			t.Applied, t.Confirmed, share(t.Precision, t.Applied))
	}
	p.start("By module", "module", "applied", "confirmed", "precision")
	for _, m := range r.Modules {
		p.row(m.Module, m.Applied, m.Confirmed, m.Precision)
	}
	p.start("The gold's correction among the first k alternatives", "k", "found", "% of gold", "% of detected")
	for _, k := range r.KBest {
		p.row(k.K, k.Found, k.Recall, k.OfDetected)
	}
	p.start("With another --min-confidence, estimated from the stored edits",
		"from", "precision", "recall", "F0.5", "F1", "right", "proposed", "gold")
	for _, t := range r.Curve {
		p.row(append([]any{fmt.Sprintf("%.1f", t.MinConfidence)}, scoreCells(t.Scores)...)...)
	}
	p.calibration("Calibration of the stored edits, applied or not", "edits", r.Calibration)
	return p.String()
}

// String lays the result out as tables for a person.
func (t *Tagging) String() string {
	var p page
	p.start("Tags, lemmas and trees", "", "words", "UPOS", "XPOS", "feats", "lemma", "UAS", "LAS", "typos", "typo lemma")
	p.row("all", t.Words, t.UPOS, t.XPOS, t.Feats, t.Lemma, t.UAS, t.LAS, t.Typos, share(t.TypoLemma, t.Typos))
	p.start("By the gold's part of speech", "class", "words", "UPOS", "XPOS", "lemma")
	for _, c := range t.Classes {
		p.row(c.Class, c.Words, c.UPOS, c.XPOS, c.Lemma)
	}
	p.start("Lemma errors among the least certain words", "reviewed", "words", "caught", "of", "% caught")
	for _, y := range t.Review {
		p.row(fmt.Sprintf("%d%%", y.Percent), y.Words, y.Caught, y.LemmaErrors, y.Share)
	}
	p.calibration("Calibration of the lemmas", "words", t.Calibration)
	return p.String()
}

func share(percentage float64, whole int) any {
	if whole == 0 {
		return "-"
	}
	return percentage
}

// page lays out tables with a label on the left and numbers on the right. A table with no rows is left out.
type page struct {
	text  strings.Builder
	title string
	rows  [][]string
}

func (p *page) start(title string, header ...string) {
	p.flush()
	p.title, p.rows = title, [][]string{header}
}

func (p *page) row(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		if number, ok := cell.(float64); ok {
			cell = fmt.Sprintf("%.2f", number)
		}
		row[i] = fmt.Sprint(cell)
	}
	p.rows = append(p.rows, row)
}

func (p *page) calibration(title, unit string, table []Tenth) {
	p.start(title, "confidence", unit, "confirmed", "% claimed", "% confirmed")
	for _, t := range table {
		p.row(fmt.Sprintf("%.1f-%.1f", t.From, t.To), t.Count, t.Confirmed, t.Claimed, t.Share)
	}
}

func (p *page) note(line string) {
	p.flush()
	p.text.WriteString(line + "\n\n")
}

func (p *page) flush() {
	rows := p.rows
	if p.rows = nil; len(rows) < 2 {
		return
	}
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	p.text.WriteString(p.title + "\n")
	for _, row := range rows {
		fmt.Fprintf(&p.text, "  %-*s", widths[0], row[0])
		for i, cell := range row[1:] {
			fmt.Fprintf(&p.text, "  %*s", widths[i+1], cell)
		}
		p.text.WriteString("\n")
	}
	p.text.WriteString("\n")
}

func (p *page) String() string {
	p.flush()
	return strings.TrimSuffix(p.text.String(), "\n")
}
