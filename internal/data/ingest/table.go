package ingest

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// unnamedPrefix and its number name a column that has no name.
const unnamedPrefix = "column_"

// maxTitleRows is how many rows may stand above the header of a table with one column.
const maxTitleRows = 2

// row is a row of a delimited file or a worksheet.
type row struct {
	// number is the row's line or row number in its file.
	number int
	cells  []string
}

func filled(cells []string) int {
	n := 0
	for _, cell := range cells {
		if !isBlank(cell) {
			n++
		}
	}
	return n
}

// commonest returns the most frequent measure of the rows, the greater on a tie, and how many have it.
func commonest(rows []row, measure func([]string) int) (value, count int) {
	counts := map[int]int{}
	for _, r := range rows {
		m := measure(r.cells)
		if counts[m]++; counts[m] > count || counts[m] == count && m > value {
			value, count = m, counts[m]
		}
	}
	return value, count
}

// isKnownName tells whether a cell names the column that such a table must have: the essays, or what details are joined by.
func (s *source) isKnownName(cell string) bool {
	if !s.ofDetails {
		return s.isTextName(cell)
	}
	keys := slices.Concat([]string{s.options.MetadataKey}, fileNames, idNames)
	return len(cell) <= maxNameBytes && findName([]string{cell}, keys...) == 0
}

// namedHeader finds the row that has a known name among others, or returns -1.
func (s *source) namedHeader(rows []row) int {
	usual, _ := commonest(rows, filled)
	belowFullRow := false
	isHeader := func(cells []string) bool {
		// A row of data may say "essay" too, as its genre.
		sentence, number := slices.ContainsFunc(cells, isSentence), slices.ContainsFunc(cells, isNumber)
		data := sentence && number || belowFullRow && (sentence || number || slices.ContainsFunc(cells, isFileName))
		return (filled(cells) > 1 || hasUnnamedIndex(cells, usual)) && slices.ContainsFunc(cells, s.isKnownName) && !data
	}
	for i, r := range rows {
		full := filled(r.cells) >= max(usual, 2) && !isComment(r.cells)
		switch {
		case isHeader(r.cells):
			// A sparser row above the header holds the names of groups of columns.
			below := rows[min(i+1, len(rows)-1)].cells
			belowFullRow = belowFullRow || full
			if filled(below) > filled(r.cells) && isHeader(below) && !slices.ContainsFunc(below, isSentence) {
				return i + 1
			}
			return i
		case i > 0 && full && slices.ContainsFunc(r.cells, isSentence):
			return -1 // the essays have begun
		}
		belowFullRow = belowFullRow || full
	}
	return -1
}

func isFileName(cell string) bool {
	return formatByName(strings.TrimSpace(cell)) != "" && !isSentence(cell)
}

// hasUnnamedIndex recognises the header that pandas and R write, whose first cell is empty.
func hasUnnamedIndex(cells []string, usual int) bool {
	return len(cells) == usual && filled(cells) == usual-1 && isBlank(cells[0])
}

func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(strings.TrimSpace(cell), 64)
	return err == nil
}

func isComment(cells []string) bool {
	return strings.HasPrefix(cells[0], "# ") && len(cells[0]) > 4 || strings.HasPrefix(cells[0], "```")
}

// findHeader returns the index of the header among a table's first rows, none of them empty, or -1 for no header.
func (s *source) findHeader(rows []row) int {
	if s.options.HeaderRow == none {
		return -1
	}
	if number, err := strconv.Atoi(s.options.HeaderRow); err == nil {
		if i := slices.IndexFunc(rows, func(r row) bool { return r.number >= number }); i >= 0 {
			return i
		}
		return len(rows) - 1
	}
	if i := s.namedHeader(rows); i >= 0 {
		return i
	}
	usual, _ := commonest(rows, filled)
	if usual == 1 { // one column, perhaps below a title
		for i, r := range rows[:min(len(rows), maxTitleRows+1)] {
			if slices.ContainsFunc(r.cells, s.isKnownName) {
				return i
			}
		}
	}
	return max(0, slices.IndexFunc(rows, func(r row) bool {
		return !isComment(r.cells) && (filled(r.cells) >= usual || hasUnnamedIndex(r.cells, usual))
	}))
}

// table is the layout of a delimited file or a worksheet.
type table struct {
	// header is the header row as written. Its number is 0 when there is none.
	header row
	// lastHeaderRow is the number of the row above the data: the header's own, unless labels follow it.
	lastHeaderRow int
	columns       []column
	// text and id are column indexes, or -1.
	text, id int
	// titled is set when there are rows above the header.
	titled bool
}

// newTable lays a table out from its first rows, of which there is at least one.
func (s *source) newTable(rows []row) *table {
	t := &table{text: -1, id: -1}
	at := s.findHeader(rows)
	end := s.headerEnd(rows, at)
	width, _ := commonest(rows, func(cells []string) int { return len(cells) })
	if at >= 0 {
		t.header, t.lastHeaderRow, t.titled, width = rows[at], rows[end].number, at > 0, len(rows[at].cells)
	}
	seen := map[string]int{}
	for i := range width {
		name := unnamedPrefix + strconv.Itoa(i+1)
		if at >= 0 && !isBlank(t.header.cells[i]) {
			name = norm.NFC.String(strings.Join(strings.Fields(strings.ReplaceAll(t.header.cells[i], byteOrderMark, "")), " "))
		}
		if seen[name]++; seen[name] > 1 {
			name += repeatMark + strconv.Itoa(seen[name])
		}
		t.columns = append(t.columns, column{name: name})
	}
	for _, r := range rows[end+1:] {
		for i, cell := range r.cells[:min(len(r.cells), width)] {
			t.columns[i].add(cell)
		}
	}
	return t
}

func (s *source) chooseColumns(t *table) (err error) {
	if t.text, err = s.chooseText(t.columns, "column"); err != nil {
		return err
	}
	t.id, err = s.chooseID(t.columns, t.text, "column")
	return err
}

// holdsData is false for an empty row, and for the header again where files were pasted together.
func (t *table) holdsData(cells []string) bool {
	repeated := len(cells) > 1 && slices.EqualFunc(cells, t.header.cells, func(a, b string) bool {
		return strings.TrimPrefix(a, byteOrderMark) == b
	})
	return !repeated && filled(cells) > 0
}

// tableRow records a row of a table, unless it sums up the others.
func (s *source) tableRow(t *table, position string, cells []string, sheet string) error {
	record := t.record(position, cells)
	if record.Text == "" && slices.Contains([]string{"total", "totals", "sum", "average", "mean"}, fold(cells[0])) {
		s.note("a row of totals was left out")
		return nil
	}
	if sheet != "" {
		record.Position = sheet + ", " + position
		addField(record.Metadata, "sheet", sheet)
	}
	return s.record(record)
}

func (t *table) record(position string, cells []string) *Record {
	record := &Record{Position: position, Metadata: make(map[string]string, len(t.columns))}
	for i := range max(len(cells), len(t.columns)) {
		cell := ""
		if i < len(cells) {
			cell = cells[i]
		}
		if i == t.id {
			record.ID = strings.TrimSpace(cell)
		}
		switch {
		case i == t.text:
			record.Text = cell
		case i == t.id:
		case i < len(t.header.cells) && !isBlank(t.header.cells[i]):
			addField(record.Metadata, t.columns[i].name, cell)
		case !isBlank(cell):
			addField(record.Metadata, unnamedPrefix+strconv.Itoa(i+1), cell)
		}
	}
	return record
}

func (s *source) noteHeader(t *table) {
	if t.lastHeaderRow > t.header.number {
		s.noteMarkup("the rows of questions and ids that Qualtrics puts below the column names were left out")
	}
	if t.titled && s.options.HeaderRow == "" {
		s.note("the rows above the column names were left out; --header-row names another row")
	}
}
