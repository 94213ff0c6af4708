package review

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// fill puts answers, keyed by a row's kind and written word, into the three columns that a reviewer fills in.
func fill(rows [][]string, answers map[string][3]string, set func(row, column int, text string)) {
	written, first := slices.Index(rows[0], writtenColumn), slices.Index(rows[0], decisionColumn)
	for r, cells := range rows {
		for i, text := range answers[cells[0]+" "+cells[written]] {
			if text != "" {
				set(r, first+i, text)
			}
		}
	}
}

func fillWorkbook(t *testing.T, sheet *Sheet, answers map[string][3]string) []byte {
	var file bytes.Buffer
	check(t, sheet.WriteXLSX(&file))
	archive, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	check(t, err)
	xml, err := fs.ReadFile(archive, "xl/worksheets/sheet1.xml")
	check(t, err)
	dimension := fmt.Appendf(nil, `<dimension ref="A1:N%d"`, len(sheet.rows)+1)
	if !bytes.Contains(xml, []byte(`<cols><col min="1" `)) || !bytes.Contains(xml, dimension) {
		t.Error("the workbook's column widths are out of order, or its size is wrong")
	}
	book, err := excelize.OpenReader(&file)
	check(t, err)
	name := book.GetSheetName(0)
	if rules, err := book.GetDataValidations(name); err != nil || len(rules) != 3 {
		t.Errorf("the workbook has %d hints: %v", len(rules), err)
	}
	rows, err := book.GetRows(name)
	check(t, err)
	fill(rows, answers, func(row, column int, text string) {
		check(t, book.SetCellStr(name, fmt.Sprintf("%c%d", 'A'+column, row+1), text))
	})
	saved, err := book.WriteToBuffer()
	check(t, err)
	return saved.Bytes()
}

// fillAndSaveLikeExcel does to a CSV what a European Excel does: semicolons, a code page, decimal commas,
// truth values and lost zeros. Its user has also sorted the rows and added a column.
func fillAndSaveLikeExcel(t *testing.T, sheet *Sheet, answers map[string][3]string) []byte {
	var file, saved bytes.Buffer
	check(t, sheet.WriteCSV(&file))
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(file.String(), "\uFEFF"))).ReadAll()
	check(t, err)
	fill(rows, answers, func(row, column int, text string) { rows[row][column] = text })
	slices.Reverse(rows[1:])
	for r, cells := range rows {
		for i, cell := range cells {
			switch {
			case cell == "true":
				cells[i] = "WAHR"
			case cell == "007":
				cells[i] = "7"
			case strings.HasPrefix(cell, "0."):
				cells[i] = "0," + cell[2:]
			}
		}
		rows[r] = append([]string{"notes"}, cells...)
	}
	out := csv.NewWriter(encoding.ReplaceUnsupported(charmap.Windows1252.NewEncoder()).Writer(&saved))
	out.Comma, out.UseCRLF = ';', true
	check(t, out.WriteAll(append(rows, make([]string, len(rows[0])))))
	return saved.Bytes()
}
