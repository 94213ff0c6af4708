package ingest

import (
	"slices"
	"strings"
)

// qualtricsLabels maps the folded names of Qualtrics's own columns to the labels that it writes under them.
var qualtricsLabels = map[string]string{
	"responseid": "responseid", "startdate": "startdate", "enddate": "enddate", "recordeddate": "recordeddate",
	"v1": "responseid",
}

// headerEnd returns the index of the header's last row. Qualtrics puts the questions in a second row and,
// in CSV, its own ids in a third.
func (s *source) headerEnd(rows []row, header int) int {
	if header < 0 || s.options.keepsMarkup() {
		return header
	}
	isImportID := func(cell string) bool { return strings.HasPrefix(cell, `{"ImportId":`) }
	for end := min(header+2, len(rows)-1); end > header; end-- {
		if slices.ContainsFunc(rows[end].cells, isImportID) {
			return end
		}
	}
	if header+1 == len(rows) {
		return header
	}
	names, labels := rows[header].cells, rows[header+1].cells
	for i := range min(len(names), len(labels)) {
		if label, known := qualtricsLabels[fold(names[i])]; known && fold(labels[i]) == label {
			return header + 1
		}
	}
	return header
}
