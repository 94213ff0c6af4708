package sheet

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
)

var columns = []Column{{"word", Text}, {"count", Count}, {"a rate, in %", Decimal}}

func rowsOf(rows ...[]any) Rows {
	return func(yield func([]any, error) bool) {
		for _, row := range rows {
			if !yield(row, nil) {
				return
			}
		}
	}
}

func written(t *testing.T, name, delimiter string) []byte {
	t.Helper()
	target := Target{Path: filepath.Join(t.TempDir(), name), Delimiter: delimiter}
	count, err := target.Write(t.Context(), columns, rowsOf([]any{"=1+1", int64(2), -0.5}, []any{"007", nil, nil}))
	data, readErr := os.ReadFile(target.Path)
	if count != 2 || err != nil || readErr != nil {
		t.Fatal(count, err, readErr)
	}
	return data
}

func TestCSV(t *testing.T) {
	want := ByteOrderMark + "word;count;\"a rate, in %\"\r\n'=1+1;2;-0,5\r\n007;;\r\n"
	if got := string(written(t, "t.csv", ";")); got != want {
		t.Errorf("got %q", got)
	}
}

func TestWorkbookKeepsTextAsText(t *testing.T) {
	book, err := excelize.OpenReader(bytes.NewReader(written(t, "t.XLSX", "")))
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := book.GetRows("Sheet1")
	formula, _ := book.GetCellFormula("Sheet1", "A2")
	if want := [][]string{{"word", "count", "a rate, in %"}, {"=1+1", "2", "-0.5"}, {"007"}}; !reflect.DeepEqual(rows, want) ||
		formula != "" {
		t.Errorf("got %q and the formula %q", rows, formula)
	}
}

func TestParquetKeepsOrderAndNulls(t *testing.T) {
	data := written(t, "t.parquet", "")
	type row struct {
		Word  *string `parquet:"word,optional"`
		Count *int64  `parquet:"count,optional"`
	}
	rows, err := parquet.Read[row](bytes.NewReader(data), int64(len(data)))
	if want := []row{{new("=1+1"), new(int64(2))}, {new("007"), nil}}; err != nil || !reflect.DeepEqual(rows, want) {
		t.Errorf("got %+v, %v", rows, err)
	}
	if first := parquet.NewReader(bytes.NewReader(data)).Schema().Fields()[0].Name(); first != "word" {
		t.Errorf("the first column is %s", first)
	}
}

func TestACellTooLongForExcelWritesNothing(t *testing.T) {
	target := Target{Path: filepath.Join(t.TempDir(), "t.xlsx")}
	_, err := target.Write(t.Context(), columns, rowsOf([]any{strings.Repeat("a", ExcelCellLength+1), nil, nil}))
	if left, _ := os.ReadDir(filepath.Dir(target.Path)); err == nil || !strings.Contains(err.Error(), "word in row 2") ||
		len(left) > 0 {
		t.Errorf("got %v, and the files %v", err, left)
	}
}

func TestWrongTargets(t *testing.T) {
	folder := outputtest.Folder(t, nil)
	for _, target := range []Target{
		{}, {Path: "a.txt"}, {Path: "a.csv", Delimiter: "|"}, {Path: "a.xlsx", Delimiter: ";"}, {Path: "corpus/essays.csv"},
		{Path: filepath.Join(folder.Dir, "tokens", "part-00000.parquet")},
	} {
		if err := target.Check(t.Context(), folder); !usererr.Is(err) {
			t.Errorf("%+v gave %v", target, err)
		}
	}
}

func TestDistinct(t *testing.T) {
	if got := Distinct([]string{"words", "Words", "words"}); !slices.Equal(got, []string{"words", "Words_2", "words_3"}) {
		t.Errorf("got %q", got)
	}
}
