// Package sheet writes a table as CSV, as an Excel workbook or as Parquet, a row at a time.
// A learner's text stays text: no spreadsheet runs it as a formula.
package sheet

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
)

// What a worksheet can hold.
const (
	ExcelRows       = 1_048_576
	ExcelCellLength = 32_767
)

// Kind says what a column holds. A cell of any kind may also be nil, for no value.
type Kind int

// The kinds of column.
const (
	// Text cells are strings.
	Text Kind = iota
	// Prose is Text that is long enough to be wrapped.
	Prose
	// Count cells are int64.
	Count
	// Decimal cells are float64.
	Decimal
)

// Column is a named column.
type Column struct {
	Name string
	Kind Kind
}

// Rows yields a cell for each column. It may use one slice for all rows.
type Rows = iter.Seq2[[]any, error]

// Target says where a table goes.
type Target struct {
	// Path ends in .csv, .tsv, .xlsx or .parquet. "-" means CSV on Stdout.
	Path string
	// Delimiter is ",", ";" or "tab", and is for CSV only.
	Delimiter string
	Stdout    io.Writer
}

func (t Target) ending() string { return strings.ToLower(path.Ext(t.Path)) }

// Check refuses a wrong target before any work is done for it.
func (t Target) Check(ctx context.Context, folder *output.Folder) error {
	delimited := t.Path == "-" || t.ending() == ".csv" || t.ending() == ".tsv"
	switch {
	case !delimited && t.ending() != ".xlsx" && t.ending() != ".parquet":
		return usererr.Errorf("name the table with -o FILE.csv, .xlsx or .parquet, or give -o - for standard output")
	case !slices.Contains([]string{"", ",", ";", "tab", "\t"}, t.Delimiter):
		return usererr.Errorf("--delimiter %s: choose ',', ';' or tab", t.Delimiter)
	case t.Delimiter != "" && !delimited:
		return usererr.Errorf("--delimiter applies only to a .csv file")
	}
	return CheckNotOwn(ctx, folder, t.Path)
}

// rowWriter is one format.
type rowWriter interface {
	add(cells []any) error
	finish() error
}

// Write writes the table, and returns the number of its rows. It leaves no partial file behind.
func (t Target) Write(ctx context.Context, columns []Column, rows Rows) (int, error) {
	if t.Path == "-" {
		return t.writeTo(ctx, t.Stdout, columns, rows)
	}
	file, err := storage.Create(ctx, t.Path)
	if err != nil {
		return 0, err
	}
	defer file.Discard()
	count, err := t.writeTo(ctx, file, columns, rows)
	if err != nil {
		return 0, err
	}
	return count, file.Commit()
}

func (t Target) writeTo(ctx context.Context, out io.Writer, columns []Column, rows Rows) (count int, err error) {
	buffered := bufio.NewWriter(out)
	var w rowWriter
	switch t.ending() {
	case ".parquet":
		w = newParquet(buffered, columns)
	case ".xlsx":
		book, err := newWorkbook(buffered, columns)
		if err != nil {
			return 0, err
		}
		defer book.close()
		w = book
	case ".tsv":
		w = newCSV(buffered, columns, cmp.Or(t.Delimiter, "tab"))
	default:
		w = newCSV(buffered, columns, cmp.Or(t.Delimiter, ","))
	}
	for cells, err := range rows {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		if err := w.add(cells); err != nil {
			return 0, fmt.Errorf("%s: %w", t.Path, err)
		}
		count++
	}
	if err := w.finish(); err != nil {
		return 0, fmt.Errorf("%s: %w", t.Path, err)
	}
	return count, buffered.Flush()
}

// Distinct numbers the names that repeat an earlier one in any letter case, which SPSS and DuckDB ignore.
func Distinct(names []string) []string {
	taken, distinct := map[string]bool{}, slices.Clone(names)
	for i, name := range names {
		for n := 2; taken[strings.ToLower(distinct[i])]; n++ {
			distinct[i] = name + "_" + strconv.Itoa(n)
		}
		taken[strings.ToLower(distinct[i])] = true
	}
	return distinct
}
