package review

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// role decides how a column looks.
type role int

const (
	plain role = iota
	leftContext
	emphasised
	filledIn
	faint
	numeric
	heading
)

var columns = []struct {
	name  string
	width float64
	role  role
	value func(*sheetRow) string
}{
	{name: "kind", width: 8, role: plain, value: func(r *sheetRow) string { return r.kind }},
	{name: "before", width: 58, role: leftContext, value: func(r *sheetRow) string { return r.before }},
	{name: writtenColumn, width: 15, role: emphasised, value: func(r *sheetRow) string { return r.written }},
	{name: "after", width: 36, role: plain, value: func(r *sheetRow) string { return r.after }},
	{name: proposalColumn, width: 15, role: emphasised, value: func(r *sheetRow) string { return r.proposal }},
	{name: decisionColumn, width: 11, role: filledIn, value: func(*sheetRow) string { return "" }},
	{name: correctionColumn, width: 15, role: filledIn, value: func(*sheetRow) string { return "" }},
	{name: newTypeColumn, width: 13, role: filledIn, value: func(*sheetRow) string { return "" }},
	{name: "type", width: 15, role: plain, value: func(r *sheetRow) string { return r.category }},
	{name: "alternatives", width: 26, role: plain, value: func(r *sheetRow) string { return r.alternatives }},
	{name: "confidence", width: 13, role: numeric, value: func(r *sheetRow) string {
		return strconv.FormatFloat(r.confidence, 'f', -1, 64)
	}},
	{name: "status", width: 16, role: plain, value: func(r *sheetRow) string { return r.status }},
	{name: "essay", width: 16, role: plain, value: func(r *sheetRow) string { return r.essay }},
	{name: idColumn, width: 26, role: faint, value: func(r *sheetRow) string { return r.id }},
}

// WriteCSV writes the sheet as UTF-8 with the byte-order mark that Excel needs to see that.
func (s *Sheet) WriteCSV(w io.Writer) error {
	if _, err := io.WriteString(w, "\uFEFF"); err != nil {
		return err
	}
	out, cells := csv.NewWriter(w), make([]string, len(columns))
	out.UseCRLF = true
	for i, column := range columns {
		cells[i] = column.name
	}
	_ = out.Write(cells) // Error reports it
	for r := range s.rows {
		for i, column := range columns {
			if cells[i] = column.value(&s.rows[r]); strings.IndexAny(cells[i], "=+-@\t\r") == 0 {
				cells[i] = "'" + cells[i] // or a spreadsheet would run the learner's text as a formula
			}
		}
		_ = out.Write(cells)
	}
	out.Flush()
	return out.Error()
}

// WriteXLSX writes the sheet as a workbook whose cells are text, so that what is typed stays as typed.
func (s *Sheet) WriteXLSX(w io.Writer) (err error) {
	const name = "Review"
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := book.SetSheetName(book.GetSheetName(0), name); err != nil {
		return err
	}
	styles, err := addStyles(book)
	if err != nil {
		return err
	}
	if err := addGuidance(book, name, len(s.rows)); err != nil {
		return err
	}
	out, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	cells := make([]any, len(columns))
	for i, column := range slices.Backward(columns) { // the library lists the last width first, and Excel wants them in order
		cells[i] = excelize.Cell{StyleID: styles[heading], Value: column.name}
		err = errors.Join(err, out.SetColWidth(i+1, i+1, column.width))
	}
	frozen := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := errors.Join(err, out.SetPanes(frozen), out.SetRow("A1", cells)); err != nil {
		return err
	}
	for r := range s.rows {
		for i, column := range columns {
			cell := excelize.Cell{StyleID: styles[column.role]}
			if text := column.value(&s.rows[r]); column.role == numeric {
				cell.Value = s.rows[r].confidence
			} else if text != "" {
				cell.Value = text
			}
			cells[i] = cell
		}
		if err := out.SetRow(fmt.Sprint("A", r+2), cells); err != nil {
			return err
		}
	}
	if err := out.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}

func addStyles(book *excelize.File) (map[role]int, error) {
	const textFormat = 49
	fill := func(colour string) excelize.Fill {
		return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
	}
	edges := []excelize.Border{{Type: "bottom", Color: "D9D2B6", Style: 1}, {Type: "right", Color: "D9D2B6", Style: 1}}
	ids := map[role]int{}
	for r, style := range []*excelize.Style{
		plain:       {NumFmt: textFormat},
		leftContext: {NumFmt: textFormat, Alignment: &excelize.Alignment{Horizontal: "right"}},
		emphasised:  {NumFmt: textFormat, Font: &excelize.Font{Bold: true}, Alignment: &excelize.Alignment{Horizontal: "center"}},
		filledIn:    {NumFmt: textFormat, Fill: fill("FFF8DC"), Border: edges},
		faint:       {NumFmt: textFormat, Font: &excelize.Font{Color: "808080"}},
		numeric:     {Alignment: &excelize.Alignment{Horizontal: "center"}},
		heading:     {Font: &excelize.Font{Bold: true, Color: "FFFFFF"}, Fill: fill("1F5F8B")},
	} {
		id, err := book.NewStyle(style)
		if err != nil {
			return nil, err
		}
		ids[role(r)] = id
	}
	return ids, nil
}

// addGuidance adds a filter, a list of the decisions, and a hint on each column to fill in.
func addGuidance(book *excelize.File, sheet string, rows int) error {
	hints := map[string]string{
		decisionColumn:   "accept or reject the proposal. Leave the cell empty to skip the row.",
		correctionColumn: "To retype, put the right lemma or wording here. " + nothing + " deletes the written words.",
		newTypeColumn:    "Only if the type is wrong: an error type such as R:PREP, or for a lemma a tag such as NOUN.",
	}
	var err error
	for i, column := range columns {
		if hint := hints[column.name]; hint != "" {
			rule := excelize.NewDataValidation(true)
			rule.Sqref = fmt.Sprintf("%c2:%[1]c%d", 'A'+i, max(rows, 1)+1)
			rule.SetInput(column.name, hint)
			if column.name == decisionColumn {
				err = errors.Join(err, rule.SetDropList([]string{"accept", "reject", "retype"}))
			}
			err = errors.Join(err, book.AddDataValidation(sheet, rule))
		}
	}
	whole := fmt.Sprintf("A1:%c%d", 'A'+len(columns)-1, rows+1)
	return errors.Join(err, book.AutoFilter(sheet, whole, nil), book.SetSheetDimension(sheet, whole))
}
