package ingest

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const allSheets = "all"

// worksheet is one sheet of a workbook.
type worksheet struct {
	*table
	name   string
	hidden bool
	// rows passes on the rows that are not empty, with each cell as it is shown.
	rows func(use func(row) error) error
}

func (s *source) readWorkbook(file *io.SectionReader, archive *zip.Reader) error {
	return s.withWorksheets(file, archive, func(sheets []worksheet) error {
		if len(sheets) == 0 {
			return nil
		}
		sheets, err := s.essaySheets(sheets)
		if err != nil {
			return s.skipIfNoEssays(err)
		}
		for _, sheet := range sheets {
			s.noteHeader(sheet.table)
			label := ""
			if s.options.Sheet == allSheets {
				label = sheet.name
			}
			err := sheet.each(func(position string, cells []string) error {
				return s.tableRow(sheet.table, position, cells, label)
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// essaySheets keeps the sheets that have a column of essays. Without --sheet there must be just one.
func (s *source) essaySheets(sheets []worksheet) ([]worksheet, error) {
	var kept []worksheet
	var names []string
	for _, sheet := range sheets {
		if s.chooseColumns(sheet.table) == nil && (len(sheets) == 1 || sheet.columns[sheet.text].spaced > 0) {
			kept, names = append(kept, sheet), append(names, sheet.name)
		}
	}
	if len(kept) > 1 && s.options.Sheet != allSheets {
		return nil, flagErrorf(s.name, "more than one sheet has essays (%s): "+
			"choose with --sheet NAME, or give --sheet all", list(names))
	}
	if len(kept) > 0 {
		return kept, nil
	}
	fullest := fullestSheet(sheets)
	return []worksheet{fullest}, s.chooseColumns(fullest.table)
}

// fullestSheet passes over cover sheets and notes.
func fullestSheet(sheets []worksheet) worksheet {
	size := func(sheet worksheet) (cells int) {
		for _, c := range sheet.columns {
			cells += c.filled + 1
		}
		return cells * min(len(sheet.columns), 2)
	}
	return slices.MaxFunc(sheets, func(a, b worksheet) int { return size(a) - size(b) })
}

// withWorksheets calls use with the sheet that --sheet names, or else with every visible sheet that has rows.
func (s *source) withWorksheets(file *io.SectionReader, archive *zip.Reader, use func([]worksheet) error) error {
	if openDocumentKind(archive) == "spreadsheet" {
		all, err := s.openSheets(archive)
		if err != nil {
			return err
		}
		return s.chooseWorksheets(all, use)
	}
	book, err := excelize.OpenReader(file, excelize.Options{ShortDatePattern: "yyyy-mm-dd"})
	if err != nil {
		return fmt.Errorf("the workbook is damaged (%w): save it again as .xlsx or .ods", err)
	}
	defer func() { _ = book.Close() }()
	var all []worksheet
	for _, name := range book.GetSheetList() {
		visible, _ := book.GetSheetVisible(name)
		rows := func(use func(row) error) error { return excelRows(book, name, use) }
		all = append(all, worksheet{name: name, hidden: !visible, rows: rows})
	}
	return s.chooseWorksheets(all, use)
}

func (s *source) chooseWorksheets(all []worksheet, use func([]worksheet) error) error {
	var names []string
	for _, sheet := range all {
		names = append(names, sheet.name)
	}
	if wanted := s.options.Sheet; wanted != "" && wanted != allSheets {
		i := findName(names, wanted)
		if number, err := strconv.Atoi(wanted); i < 0 && err == nil && number <= len(names) {
			i = number - 1
		}
		if i < 0 {
			return flagErrorf(s.name, "--sheet %s: there is no such sheet (the file has %s)", wanted, list(names))
		}
		all = all[i : i+1]
	}
	var sheets []worksheet
	for _, sheet := range all {
		if sheet.hidden && len(all) > 1 {
			s.note("hidden sheets were left out; --sheet names one to read")
			continue
		}
		var sample []row
		err := sheet.rows(func(r row) error {
			if sample = append(sample, r); len(sample) == sampleRecords {
				return io.EOF
			}
			return nil
		})
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if len(sample) > 0 {
			sheet.table = s.newTable(sample)
			sheets = append(sheets, sheet)
		}
	}
	return use(sheets)
}

func excelRows(book *excelize.File, sheet string, use func(row) error) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns()
		if err != nil {
			return fmt.Errorf("row %d of the sheet %s is damaged (%w): save the workbook again from Excel", number, sheet, err)
		}
		if filled(cells) == 0 {
			continue
		}
		for i := range cells {
			cells[i] = strings.ToValidUTF8(cells[i], "\uFFFD")
		}
		if err := use(row{number, cells}); err != nil {
			return err
		}
	}
	return rows.Error()
}

// each passes on the rows below the header.
func (w worksheet) each(use func(position string, cells []string) error) error {
	return w.rows(func(r row) error {
		if r.number <= w.lastHeaderRow || !w.holdsData(r.cells) {
			return nil
		}
		return use("row "+strconv.Itoa(r.number), r.cells)
	})
}
