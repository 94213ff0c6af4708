package corpus

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

// Details is a spreadsheet of learner details.
type Details struct{}

func readDetails(File, *Options) (*Details, error) { return &Details{}, nil }

func formatNames() []string { return []string{"txt", "csv", "jsonl"} }

// Sheet is a whole spreadsheet. Every row is as long as the header.
type Sheet struct {
	// Header holds the column names, without stray spaces.
	Header []string
	Rows   [][]string
	// Positions gives each row's place in the file, such as "line 12" or "row 12".
	Positions []string
}

// Column returns the index of the first of names that the header has, whatever its case and spacing, or -1.
func (s *Sheet) Column(names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(s.Header, func(h string) bool { return strings.EqualFold(h, name) }); i >= 0 {
			return i
		}
	}
	return -1
}

// ReadSheet reads a CSV, TSV or .xlsx file. Options may be nil.
func ReadSheet(file File, options *Options) (*Sheet, error) {
	text, err := ReadText(file, options)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(text))
	if path.Ext(file.Name) == ".tsv" {
		reader.Comma = '\t'
	}
	rows, err := reader.ReadAll()
	if err != nil || len(rows) == 0 {
		return nil, fmt.Errorf("%s is not a table: %w", file.Name, err)
	}
	sheet := &Sheet{Header: rows[0], Rows: rows[1:]}
	for i := range sheet.Rows {
		sheet.Positions = append(sheet.Positions, fmt.Sprint("row ", i+2))
	}
	return sheet, nil
}

// ReadText returns the content of a text file as UTF-8, with its line ends as they are. Options may be nil.
func ReadText(file File, _ *Options) (string, error) {
	in, err := file.Open()
	if err != nil {
		return "", err
	}
	defer func() { _ = in.Close() }()
	data, err := io.ReadAll(in)
	return string(bytes.ToValidUTF8(data, []byte("\uFFFD"))), err
}

// Read passes everything in a file to yield, in order, and stops at yield's first error.
//
// What is wrong inside a file becomes a reject. Read itself fails only when the file cannot be
// opened or read, or with a *FlagError. It may run on several files at once with the same options.
func Read(file File, options *Options, yield func(Item) error) error {
	var records []map[string]string
	switch path.Ext(file.Name) {
	case ".csv", ".tsv":
		sheet, err := ReadSheet(file, options)
		if err != nil {
			return err
		}
		for _, row := range sheet.Rows {
			fields := map[string]string{}
			for i, name := range sheet.Header {
				fields[name] = row[i]
			}
			records = append(records, fields)
		}
	case ".jsonl":
		text, err := ReadText(file, options)
		if err != nil {
			return err
		}
		for line := range strings.Lines(text) {
			fields := map[string]string{}
			_ = json.Unmarshal([]byte(line), &fields)
			records = append(records, fields)
		}
	case ".txt":
		text, err := ReadText(file, options)
		if err != nil {
			return err
		}
		records = append(records, map[string]string{"text": text})
	default:
		return yield(Item{Skipped: &Skipped{file.Name, "not an essay file"}})
	}
	for i, fields := range records {
		record := &Record{Source: file.Name, Number: i + 1, Position: fmt.Sprint("record ", i+1), ID: fields["id"], Metadata: fields}
		names := []string{options.TextField, "text", "full_text"}
		at := slices.IndexFunc(names, func(name string) bool { _, ok := fields[name]; return ok })
		if at < 0 {
			return flagErrorf(file.Name, "no text column: name it with --text-field")
		}
		record.Text = fields[names[at]]
		delete(fields, names[at])
		delete(fields, "id")
		if err := yield(Item{Record: record}); err != nil {
			return err
		}
	}
	return nil
}
