package ingest

import (
	"archive/zip"
	"errors"
	"fmt"
)

// openSheets reads the sheets of an .ods file, with each cell as LibreOffice shows it.
func (s *source) openSheets(archive *zip.Reader) ([]worksheet, error) {
	content := findMember(archive, "content.xml")
	if content == nil {
		return nil, errors.New("the workbook has no content: save it again")
	}
	var sheets []worksheet
	var table *element
	var rows *[]row
	look, number := newStyles(), 0
	err := eachElement(content, []string{"style", "table-row"}, func(e *element) error {
		if e.name == "style" {
			look.addOpenDocument(e)
			return nil
		}
		owner := e.parent
		for owner.parent != nil && owner.name != "table" { // rows may be in groups
			owner = owner.parent
		}
		if owner != table {
			table, rows, number = owner, new([]row), 0
			hidden, _ := look.lookUp(table.attribute("style-name"))
			sheets = append(sheets, worksheet{name: table.attribute("name"), hidden: hidden, rows: eachOf(rows)})
		}
		cells, size, err := openCells(e)
		if err != nil {
			return fmt.Errorf("row %d of the sheet %s: %w", number+1, table.attribute("name"), err)
		}
		count := repeats(e, "number-rows-repeated")
		if err := s.expansion.add(uint64(count) * uint64(size)); err != nil {
			return err
		}
		for i := 0; i < count && len(cells) > 0; i++ {
			*rows = append(*rows, row{number + 1 + i, cells})
		}
		number += count
		return nil
	})
	return sheets, err
}

func eachOf(rows *[]row) func(use func(row) error) error {
	return func(use func(row) error) error {
		for _, r := range *rows {
			if err := use(r); err != nil {
				return err
			}
		}
		return nil
	}
}

// cellOverheadBytes is about what a cell costs in memory beside its text. It makes repeated cells count toward the limits.
const cellOverheadBytes = 32

// openCells returns a row up to its last cell that is not empty, and its size in bytes.
func openCells(tableRow *element) (cells []string, size int, err error) {
	empty := 0
	for _, cell := range tableRow.children {
		if cell.name == "" {
			continue
		}
		var text openText
		text.add(cell, false, false)
		value, count := text.String(), repeats(cell, "number-columns-repeated")
		if value == "" && cell.attribute("value") != "" { // a program may store a number without showing it
			value = cell.attribute("value")
		}
		if isBlank(value) {
			empty += count
			continue
		}
		if len(cells)+empty+count > maxFields {
			return nil, 0, errTooWide
		}
		cells = append(cells, make([]string, empty)...)
		for range count {
			cells = append(cells, value)
		}
		size, empty = size+count*len(value)+(empty+count)*cellOverheadBytes, 0
	}
	return cells, size, nil
}
