package sheet

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

const (
	// Widths are in characters, and heights in points.
	leastWidth, proseWidth, proseHeight = 12, 80, 240
	// textFormat is Excel's number for the format that keeps what is typed as text.
	textFormat = 49
)

type workbook struct {
	out     io.Writer
	book    *excelize.File
	stream  *excelize.StreamWriter
	columns []Column
	styles  map[Kind]int
	options excelize.RowOpts
	rows    int
	cells   []any
}

func newWorkbook(out io.Writer, columns []Column) (*workbook, error) {
	w := &workbook{out: out, book: excelize.NewFile(), columns: columns, rows: 1, cells: make([]any, len(columns))}
	heading, headingErr := w.book.NewStyle(&excelize.Style{NumFmt: textFormat, Font: &excelize.Font{Bold: true}})
	text, textErr := w.book.NewStyle(&excelize.Style{NumFmt: textFormat})
	wrapped := &excelize.Alignment{WrapText: true, Vertical: "top"}
	prose, proseErr := w.book.NewStyle(&excelize.Style{NumFmt: textFormat, Alignment: wrapped})
	stream, err := w.book.NewStreamWriter(w.book.GetSheetName(0))
	if err := errors.Join(headingErr, textErr, proseErr, err); err != nil {
		return nil, err
	}
	w.stream, w.styles = stream, map[Kind]int{Text: text, Prose: prose}
	for i, column := range slices.Backward(columns) { // the library lists the last width first, and Excel wants them in order
		width := max(leastWidth, min(len(column.Name)+2, proseWidth))
		if column.Kind == Prose {
			width, w.options.Height = proseWidth, proseHeight
		}
		w.cells[i] = excelize.Cell{StyleID: heading, Value: column.Name}
		err = errors.Join(err, stream.SetColWidth(i+1, i+1, float64(width)))
	}
	frozen := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	return w, errors.Join(err, stream.SetPanes(frozen), stream.SetRow("A1", w.cells))
}

func (w *workbook) add(cells []any) error {
	const cure = "name a .csv or .parquet file"
	if w.rows++; w.rows > ExcelRows {
		return fmt.Errorf("a worksheet holds only %d rows; %s", ExcelRows, cure)
	}
	for i, cell := range cells {
		if text, _ := cell.(string); len(text) > ExcelCellLength && len(utf16.Encode([]rune(text))) > ExcelCellLength {
			return fmt.Errorf("%s in row %d is longer than Excel's %d characters; %s",
				w.columns[i].Name, w.rows, ExcelCellLength, cure)
		}
		if w.cells[i] = cell; w.styles[w.columns[i].Kind] != 0 {
			w.cells[i] = excelize.Cell{StyleID: w.styles[w.columns[i].Kind], Value: cell}
		}
	}
	return w.stream.SetRow(fmt.Sprint("A", w.rows), w.cells, w.options)
}

func (w *workbook) finish() error {
	if err := w.stream.Flush(); err != nil {
		return err
	}
	return w.book.Write(w.out)
}

// close removes the library's temporary files.
func (w *workbook) close() { _ = w.book.Close() }
