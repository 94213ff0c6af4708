// Package measure describes each essay of a run by its accuracy, its vocabulary and its syntax.
package measure

import (
	"context"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/sheet"
)

// maxFieldBytes is the longest metadata value that the table takes. Longer ones are texts, not details of a learner.
const maxFieldBytes = 2000

// Options holds the user's choices.
type Options struct {
	// WordList names a file that ranks words by frequency, in the place of the model's list.
	WordList string
	// Warnings is told which columns are empty or missing, and why.
	Warnings io.Writer
}

// Table returns a row for each essay, in input order.
func Table(ctx context.Context, folder *output.Folder, options Options) ([]sheet.Column, sheet.Rows, error) {
	warn := func(format string, args ...any) { _, _ = fmt.Fprintf(options.Warnings, "emend: "+format+"\n", args...) }
	list, err := findWordList(ctx, folder, options.WordList, warn)
	if err != nil {
		return nil, nil, err
	}
	found, err := surveyRun(ctx, folder)
	if err != nil {
		return nil, nil, err
	}
	found.explain(&folder.Manifest, warn)
	applied := slices.Sorted(maps.Keys(folder.Manifest.Counts.AppliedByType))
	measures := append(Measures(), typeMeasures(applied, slices.Sorted(maps.Keys(found.estimatedTypes)))...)
	fields := slices.Sorted(maps.Keys(found.fields))
	rows := func(yield func([]any, error) bool) {
		var cells []any
		for d, err := range folder.Documents(ctx) {
			if err != nil {
				yield(nil, err)
				return
			}
			cells = append(cells[:0], d.DocID, d.SourceID)
			for _, name := range fields {
				cells = append(cells, cellOf(d.Metadata[name], found.fields[name]))
			}
			counts := Count(d, list)
			for _, m := range measures {
				cells = append(cells, m.Of(counts))
			}
			if !yield(cells, nil) {
				return
			}
		}
	}
	return found.columns(fields, measures), rows, nil
}

func findWordList(ctx context.Context, folder *output.Folder, named string, warn func(string, ...any)) (WordList, error) {
	if named != "" {
		return readWordList(ctx, named)
	}
	list, err := modelWordList(ctx, folder.Manifest.Model)
	if err != nil {
		warn("the band_ columns are empty, since the run's model cannot be read (%v); --word-list fills them", err)
	} else if list == nil {
		warn("the band_ columns are empty, since this model has no frequency list; --word-list fills them")
	}
	return list, nil
}

// survey is what must be known of a run before the first row is written.
type survey struct {
	fields         map[string]sheet.Kind
	longFields     map[string]bool
	estimatedTypes map[string]bool
	// unestimated counts the essays that have text and no estimate.
	unestimated int
}

// plainNumber matches what loses nothing as a number: no leading zero, and few enough digits for Excel.
var plainNumber = regexp.MustCompile(`\A-?(0|[1-9]\d{0,8})(\.\d{1,6})?\z`)

func surveyRun(ctx context.Context, folder *output.Folder) (*survey, error) {
	s := &survey{fields: map[string]sheet.Kind{}, longFields: map[string]bool{}, estimatedTypes: map[string]bool{}}
	// "1.1" and "1.10" may be two tasks, so a column that spells one number in two ways stays text.
	spellings := map[string]map[float64]string{}
	for d, err := range folder.DocumentsWithoutTokens(ctx) {
		if err != nil {
			return nil, err
		}
		for name := range d.EstimatedByType {
			s.estimatedTypes[name] = true
		}
		s.unestimated += count(len(d.EstimatedByType) == 0 && len(d.Sentences) > 0)
		for name, value := range d.Metadata {
			if _, known := s.fields[name]; !known {
				s.fields[name], spellings[name] = sheet.Decimal, map[float64]string{}
			}
			if len(value) > maxFieldBytes {
				s.longFields[name] = true
			}
			if value != "" && s.fields[name] == sheet.Decimal && !isNewNumberOrSpeltAlike(spellings[name], value) {
				s.fields[name] = sheet.Text
			}
		}
	}
	maps.DeleteFunc(s.fields, func(name string, _ sheet.Kind) bool { return s.longFields[name] })
	return s, nil
}

// maxSpellings bounds the numbers that are remembered for a column.
const maxSpellings = 1000

func isNewNumberOrSpeltAlike(spellings map[float64]string, value string) bool {
	number, _ := strconv.ParseFloat(value, 64)
	earlier, seen := spellings[number]
	if !seen && len(spellings) < maxSpellings {
		spellings[number] = value
	}
	return plainNumber.MatchString(value) && (!seen || earlier == value)
}

func cellOf(value string, kind sheet.Kind) any {
	if value == "" {
		return nil
	}
	if number, err := strconv.ParseFloat(value, 64); kind == sheet.Decimal && err == nil {
		return number
	}
	return value
}

// columns lets the measures keep their names, and numbers a metadata field that has one of them.
func (s *survey) columns(fields []string, measures []Measure) []sheet.Column {
	names := []string{"doc_id", "source_id"}
	columns := []sheet.Column{{Name: names[0]}, {Name: names[1]}}
	for _, m := range measures {
		names = append(names, m.Name)
	}
	names = sheet.Distinct(append(names, fields...))[len(columns):]
	for i, field := range fields {
		columns = append(columns, sheet.Column{Name: names[len(measures)+i], Kind: s.fields[field]})
	}
	for i, m := range measures {
		columns = append(columns, sheet.Column{Name: names[i], Kind: m.Kind})
	}
	return columns
}

func (s *survey) explain(run *output.Manifest, warn func(string, ...any)) {
	if len(s.estimatedTypes) == 0 && s.unestimated > 0 {
		warn("errors_estimated is empty: %s. errors_found is only the part of the errors that emend mends", WhyNoEstimates(run))
	} else if s.unestimated > 0 {
		warn("errors_estimated is empty for %d essays, which are in another language or from a run without estimates",
			s.unestimated)
	}
	if modules := run.Options["correct"]; modules != "" && modules != "all" {
		warn("errors_found and the unedited_ columns count only the edits that --correct %s allowed", modules)
	}
	if run.Counts.Rejects > 0 {
		warn("the table lacks the run's rejected records (%d)", run.Counts.Rejects)
	}
	if len(s.longFields) > 0 {
		warn("left out the metadata with long values (%q)", slices.Sorted(maps.Keys(s.longFields)))
	}
}

// WhyNoEstimates explains a run in which no essay has estimated errors.
func WhyNoEstimates(run *output.Manifest) string {
	modules := run.Options["correct"]
	switch {
	case run.FormatVersion == 1:
		return "an older emend made this run"
	case run.Model.Correctors == "":
		return "this model makes no estimates"
	case run.Options["decoder"] != "":
		return "estimates are not made with --decoder " + run.Options["decoder"]
	case modules == "none" || modules == "spelling":
		return "estimates need a grammar module, and this run has --correct " + modules
	}
	return "the model could give none for these essays"
}
