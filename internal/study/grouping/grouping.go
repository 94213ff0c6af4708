// Package grouping sorts the essays of a run into groups by their metadata, in the same way for every command.
package grouping

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/output"
)

const (
	// Blank names the group of the essays that have no value.
	Blank = "(blank)"
	// MaxGroups is the most values of a column that can be compared.
	MaxGroups = 300
	// These two columns are not metadata, but are how many corpora are divided.
	fileColumn, folderColumn = "input file", "input folder"
)

// Fields returns every column by which an essay can be grouped, with its value.
func Fields(d *output.Document) map[string]string {
	fields := make(map[string]string, len(d.Metadata)+2)
	fields[fileColumn] = d.Source
	if folder := path.Dir(d.Metadata[ingest.PathKey]); folder != "." {
		fields[folderColumn] = folder
	}
	maps.Copy(fields, d.Metadata)
	for name, value := range fields {
		fields[name] = strings.TrimSpace(value)
	}
	return fields
}

// Names tells whether a user's spelling names a column.
func Names(asked, column string) bool { return strings.EqualFold(strings.TrimSpace(asked), column) }

// Value returns the value of the column that a user asked for.
func Value(fields map[string]string, asked string) (value string, found bool) {
	if value, found = fields[asked]; found || asked == "" {
		return value, found
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if Names(asked, name) {
			return fields[name], true
		}
	}
	return "", false
}

// NoSuchColumn refuses a column that no essay has. A folder of essays has none until a spreadsheet is joined to it.
func NoSuchColumn(column, advice string) error {
	return usererr.Errorf("--by %s: the run has no such column, though `emend annotate --metadata FILE` can add it; %s",
		column, advice)
}

// TooMany refuses a column of more than MaxGroups values.
func TooMany(column string) error {
	return usererr.Errorf("--by %s: the column has more than %d different values; "+
		"choose one that sorts the essays into groups", column, MaxGroups)
}

// InNaturalOrder puts 2.5 before 10, "Year 9" before "Year 10", and Blank last.
func InNaturalOrder(values []string) []string {
	words := collate.New(language.Und, collate.Numeric)
	return slices.SortedStableFunc(slices.Values(slices.Sorted(slices.Values(values))), func(a, b string) int {
		x, errA := strconv.ParseFloat(a, 64)
		y, errB := strconv.ParseFloat(b, 64)
		switch {
		case errA == nil && errB == nil:
			return cmp.Compare(x, y)
		case errA == nil || b == Blank:
			return -1
		case errB == nil || a == Blank:
			return 1
		}
		return words.CompareString(a, b)
	})
}
