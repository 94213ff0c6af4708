package sheet

import (
	"bufio"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// ByteOrderMark starts a CSV file. Without it, Excel reads UTF-8 as a legacy code page.
const ByteOrderMark = "\uFEFF"

type csvWriter struct {
	out       *bufio.Writer
	delimiter string
}

func newCSV(out *bufio.Writer, columns []Column, delimiter string) *csvWriter {
	w, names := &csvWriter{out, strings.Replace(delimiter, "tab", "\t", 1)}, make([]any, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	_, _ = out.WriteString(ByteOrderMark)
	_ = w.add(names) // the buffer remembers a failure
	return w
}

func (w *csvWriter) add(cells []any) error {
	for i, cell := range cells {
		if i > 0 {
			_, _ = w.out.WriteString(w.delimiter)
		}
		switch value := cell.(type) {
		case string:
			_, _ = w.out.WriteString(CSVCell(value))
		case int64:
			_, _ = w.out.WriteString(strconv.FormatInt(value, 10))
		case float64:
			_, _ = w.out.WriteString(CSVDecimal(value, w.delimiter))
		}
	}
	_, err := w.out.WriteString("\r\n")
	return err
}

func (w *csvWriter) finish() error { return nil }

// CSVDecimal writes a comma where Excel expects semicolons, since there it would read 0.875 as 875.
func CSVDecimal(value float64, delimiter string) string {
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if delimiter == ";" {
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}

var negativeNumber = regexp.MustCompile(`\A-\d+(\.\d+)?\z`)

// CSVCell quotes by hand because encoding/csv, when it writes CRLF, changes the line ends inside a cell.
func CSVCell(value string) string {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(value, unicode.IsSpace))
	looksLikeFormula := strings.ContainsRune("=+-@＝＋－＠", first) && !negativeNumber.MatchString(value)
	if looksLikeFormula || strings.HasPrefix(value, "\t") || strings.HasPrefix(value, "\r") {
		value = "'" + value // so that no spreadsheet runs it as a formula
	}
	if strings.ContainsAny(value, "\",;\t\r\n") || strings.HasPrefix(value, " ") || strings.HasSuffix(value, " ") {
		return `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
	}
	return value
}
