package review

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

const (
	// maxRows is what Excel can open, less the header.
	maxRows = 1<<20 - 1
	// levels is the number of different confidences that three decimals allow.
	levels        = 1001
	contextLength = 70
)

// Amount is how much to review: a number of rows, or a percentage such as "5%". It is a flag's value.
type Amount struct {
	Number  float64
	Percent bool
}

// Set parses an amount.
func (a *Amount) Set(text string) error {
	digits, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	number, err := strconv.ParseFloat(digits, 64)
	if err != nil || !(number >= 0) || percent && number > 100 || !percent && number != math.Trunc(number) {
		return errors.New("give a number of rows, such as 200, or a share, such as 5%")
	}
	*a = Amount{number, percent}
	return nil
}

func (a *Amount) String() string {
	text := strconv.FormatFloat(a.Number, 'f', -1, 64)
	if a.Percent {
		text += "%"
	}
	return text
}

// Type names the value in the help page.
func (a *Amount) Type() string { return "N|P%" }

func (a *Amount) of(total int) int {
	if a.Percent {
		return int(math.Ceil(float64(total) * a.Number / 100))
	}
	return int(min(a.Number, float64(total)))
}

// Sheet holds the rows to review: edits and then lemmas, the least certain first.
type Sheet struct {
	Lemmas, Edits int
	rows          []sheetRow
}

type sheetRow struct {
	id, kind, essay                  string
	before, written, after           string
	proposal, alternatives, category string
	// status says what happens to an edit that is left undecided.
	status     string
	confidence float64
	certainty  int
}

// quota says how many rows of each level of certainty to take.
type quota [levels]int

// limit cuts a count of all rows down to the least certain, and returns how many those are.
func (q *quota) limit(amount Amount) int {
	total := 0
	for _, count := range q {
		total += count
	}
	wanted := amount.of(total)
	left := wanted
	for level := range q {
		q[level] = min(q[level], left)
		left -= q[level]
	}
	return wanted
}

// Choose picks the least certain rows that nobody has reviewed. It reads the folder twice, and holds only those rows.
func Choose(ctx context.Context, folder *output.Folder, lemmas, edits Amount) (*Sheet, error) {
	quotas := map[string]*quota{lemmaKind: {}, editKind: {}}
	for d, err := range folder.Documents(ctx) {
		if err != nil {
			return nil, err
		}
		for p, certainty := range candidates(d) {
			quotas[p.kind][certainty]++
		}
	}
	sheet := &Sheet{Lemmas: quotas[lemmaKind].limit(lemmas), Edits: quotas[editKind].limit(edits)}
	if rows := sheet.Lemmas + sheet.Edits; rows > maxRows {
		return nil, usererr.Errorf("that is %d rows, more than a spreadsheet holds; "+
			"ask for fewer, as in --lemmas 1000 --edits 1000", rows)
	}
	position := 0
	for d, err := range folder.Documents(ctx) {
		if err != nil {
			return nil, err
		}
		var text []rune
		for p, certainty := range candidates(d) {
			if left := &quotas[p.kind][certainty]; *left > 0 {
				if *left--; text == nil {
					text = []rune(d.Text)
				}
				p.document = position
				sheet.rows = append(sheet.rows, describe(d, text, p, certainty))
			}
		}
		position++
	}
	slices.SortStableFunc(sheet.rows, func(a, b sheetRow) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), a.certainty-b.certainty)
	})
	return sheet, nil
}

// candidates yields a document's open questions, each with its level of certainty.
// An edit is least certain at even odds. One that lost its place to an applied edit is left out.
func candidates(d *output.Document) iter.Seq2[place, int] {
	level := func(probability float64) int { return min(max(int(math.Round(probability*(levels-1))), 0), levels-1) }
	return func(yield func(place, int) bool) {
		for i := range d.Tokens {
			t := &d.Tokens[i]
			open := !t.Reviewed && t.UPOS != "PUNCT" && t.Lemma != ""
			if open && !yield(place{kind: lemmaKind, row: i}, level(t.LemmaConfidence)) {
				return
			}
		}
		for i := range d.Edits {
			e := &d.Edits[i]
			if e.Reviewed || !e.Applied && len(appliedRivals(d.Edits, i)) > 0 {
				continue
			}
			if !yield(place{kind: editKind, row: i}, level(math.Abs(e.Confidence-0.5))) {
				return
			}
		}
	}
}

// appliedRivals lists the other applied edits that claim some of an edit's text, or insert at its place.
func appliedRivals(edits []schemas.Edit, index int) []int {
	var rivals []int
	e := &edits[index]
	for _, step := range []int{-1, 1} {
		for i := index + step; i >= 0 && i < len(edits) && edits[i].Sentence == e.Sentence; i += step {
			other := &edits[i]
			overlaps := e.CharStart < other.CharEnd && other.CharStart < e.CharEnd
			samePlace := e.CharStart == other.CharStart && e.CharEnd == other.CharEnd
			if other.Applied && (overlaps || samePlace) {
				rivals = append(rivals, i)
			}
		}
	}
	return rivals
}

func describe(d *output.Document, text []rune, p place, certainty int) sheetRow {
	row := sheetRow{id: p.id(d), kind: p.kind, essay: cmp.Or(d.SourceID, d.DocID), certainty: certainty}
	var start, end int32
	if p.kind == lemmaKind {
		t := &d.Tokens[p.row]
		start, end, row.proposal, row.category, row.confidence = t.CharStart, t.CharEnd, shown(t.Lemma), t.UPOS, t.LemmaConfidence
		if t.Norm != t.Form {
			row.status = "read as " + t.Norm
		}
	} else {
		e := &d.Edits[p.row]
		start, end = e.CharStart, e.CharEnd
		row.proposal, row.category, row.confidence = shown(e.Replacement), e.Type, e.Confidence
		var others []string
		for _, alternative := range e.Alternatives[min(1, len(e.Alternatives)):] {
			others = append(others, shown(alternative))
		}
		row.alternatives, row.status = strings.Join(others, " | "), "not applied"
		if e.Applied {
			row.status = "applied"
		} else if e.Type == essay.TypeUnknown {
			row.status = "unknown word"
		}
	}
	from, to := max(0, int(start)-contextLength), min(len(text), int(end)+contextLength)
	before, after := strings.Fields(string(text[from:start])), strings.Fields(string(text[end:to]))
	if from > 0 && len(before) > 1 {
		before[0] = "…" // the word may be cut
	}
	if to < len(text) && len(after) > 1 {
		after[len(after)-1] = "…"
	}
	row.before, row.written, row.after = strings.Join(before, " "), shown(string(text[start:end])), strings.Join(after, " ")
	return row
}
