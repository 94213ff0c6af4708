// Package override fixes the normal form, lemma or tags of the words that a linguist lists, in any language.
package override

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
)

// headings gives the names of each column, in the order of essay.Override's fields.
var headings = [...][]string{
	{"form", "word", "written", "token"},
	{"norm", "normal", "normalform", "normalized", "normalised", "correction"},
	{"lemma"},
	{"upos", "pos", "tag"},
	{"xpos"},
	{"feats", "features"},
}

var partsOfSpeech = strings.Fields("ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X")

// Parse reads a spreadsheet. Positions names the place of each row, for errors.
func Parse(header []string, rows [][]string, positions []string) ([]essay.Override, error) {
	columns, err := findColumns(header)
	if err != nil {
		return nil, err
	}
	var overrides []essay.Override
	type origin struct{ row, place int }
	first := map[string]origin{}
	for i, row := range rows {
		var cells [len(headings)]string
		for field, column := range columns {
			if column >= 0 && strings.TrimSpace(row[column]) != "_" {
				cells[field] = strings.Join(strings.Fields(row[column]), " ")
			}
		}
		o := essay.Override{
			Form: cells[0], Norm: cells[1], Lemma: cells[2], UPOS: strings.ToUpper(cells[3]), XPOS: cells[4], Feats: cells[5],
		}
		if o == (essay.Override{Form: o.Form}) {
			continue // a blank row, or a word that is yet to be decided
		}
		if err := check(o); err != nil {
			return nil, fmt.Errorf("%s: %w", positions[i], err)
		}
		if earlier, found := first[letters.Plain(o.Form)]; !found {
			first[letters.Plain(o.Form)], overrides = origin{i, len(overrides)}, append(overrides, o)
		} else if overrides[earlier.place] != o {
			return nil, fmt.Errorf("%s: %q is given another analysis at %s; keep one row for it",
				positions[i], o.Form, positions[earlier.row])
		}
	}
	return overrides, nil
}

func findColumns(header []string) (columns [len(headings)]int, err error) {
	const layout = "start with a header row that has form, and any of norm, lemma, upos, xpos and feats"
	for field := range columns {
		columns[field] = -1
	}
	for column, heading := range header {
		name := strings.NewReplacer(" ", "", "_", "", "-", "").Replace(strings.ToLower(heading))
		field := slices.IndexFunc(headings[:], func(names []string) bool { return slices.Contains(names, name) })
		if field >= 0 && columns[field] >= 0 {
			return columns, fmt.Errorf("the columns %q and %q mean the same; rename one", header[columns[field]], heading)
		}
		if field >= 0 {
			columns[field] = column
			continue
		}
		// Other columns are the linguist's own notes, unless one looks like a slip.
		for _, names := range headings {
			if len(name) < align.MaxLetters && align.Distance(name, names[0]) == 1 {
				return columns, fmt.Errorf("the column %q would be ignored; name it %s, or something less like it",
					heading, names[0])
			}
		}
	}
	if columns[0] < 0 || slices.Max(columns[1:]) < 0 {
		return columns, fmt.Errorf("its columns are %q; %s", header, layout)
	}
	return columns, nil
}

func check(o essay.Override) error {
	if o.Form == "" {
		return errors.New("the form is empty; write the word as learners write it")
	}
	words := o.Norm
	if words == "" {
		words = o.Form
	}
	for _, cell := range []string{o.Lemma, o.UPOS, o.XPOS, o.Feats} {
		if cell != "" && strings.Count(cell, " ") != strings.Count(words, " ") {
			return fmt.Errorf("%q does not give one value for each word of %q; put spaces only between the words' values",
				cell, words)
		}
	}
	for upos := range strings.FieldsSeq(o.UPOS) {
		if upos != "_" && !slices.Contains(partsOfSpeech, upos) {
			return fmt.Errorf("%q is not a UPOS tag; use one of %s, or the xpos column", upos, strings.Join(partsOfSpeech, ", "))
		}
	}
	for feature := range strings.FieldsFuncSeq(o.Feats, func(r rune) bool { return r == '|' || r == ' ' }) {
		if name, value, _ := strings.Cut(feature, "="); feature != "_" && (name == "" || value == "") {
			return fmt.Errorf("%q is not a feature; write feats like Case=Gen|Number=Sing", feature)
		}
	}
	return nil
}
