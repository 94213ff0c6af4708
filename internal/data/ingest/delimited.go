package ingest

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// delimited reads the rows of a CSV or TSV file, mending what has only one sensible reading.
type delimited struct {
	dialect
	*table
	source *source
	stream *textStream
	in     *lines
	shapes []shape
}

// shape is what most of a column's values look like. It tells the start of a row from a line of an essay.
type shape struct{ oneWord, hasDigit bool }

func (s *source) readDelimited(text *textStream, format string) error {
	d, err := s.openDelimited(text, format)
	if d == nil {
		return err
	}
	if err := s.chooseColumns(d.table); err != nil {
		return s.skipIfNoEssays(err)
	}
	s.noteHeader(d.table)
	return d.each(
		func(position string, cells []string) error { return s.tableRow(d.table, position, cells, "") },
		s.reject,
	)
}

// openDelimited reads up to the end of the header. It returns nil for a file with no rows.
func (s *source) openDelimited(text *textStream, format string) (*delimited, error) {
	d := &delimited{source: s, stream: text, in: newLines(text)}
	d.dialect = s.findDialect(d.in, format)
	rows, _ := d.sample(d.in)
	if len(rows) == 0 {
		for i, line := range d.in.ahead {
			if err := d.parse(d.in, i).err; err != nil {
				return nil, s.reject(atLine(d.in.taken+i+1), err, line)
			}
		}
		return nil, d.in.failure()
	}
	at := s.findHeader(rows)
	end := s.headerEnd(rows, at)
	if at >= 0 {
		if err := d.decodeCells(strings.Join(rows[at].cells, " "), rows[at].cells); err != nil {
			return nil, flagErrorf(s.name, "%s: %v", atLine(rows[at].number), err)
		}
		first := rows[end].number - d.in.taken - 1
		d.in.take(first + d.parse(d.in, first).lines)
	}
	d.table = s.newTable(rows)
	d.learnShapes(rows[end+1:])
	return d, nil
}

func (d *delimited) learnShapes(rows []row) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool {
		return len(r.cells) != len(d.columns) || startsMidSentence(r.cells)
	})
	for i, c := range d.columns {
		var values, oneWord, hasDigit int
		for _, r := range rows {
			if cell := strings.TrimSpace(r.cells[i]); cell != "" {
				values++
				if !strings.Contains(cell, " ") {
					oneWord++
				}
				if strings.ContainsFunc(cell, unicode.IsDigit) {
					hasDigit++
				}
			}
		}
		unseenID := values == 0 && findName([]string{c.name}, idNames...) == 0
		d.shapes = append(d.shapes, shape{oneWord: 3*oneWord > 2*values || unseenID, hasDigit: 3*hasDigit > 2*values})
	}
}

// startsMidSentence sees the space that follows a comma in prose and not in a table.
func startsMidSentence(cells []string) bool {
	return slices.ContainsFunc(cells[1:], func(cell string) bool { return strings.HasPrefix(cell, " ") })
}

// fits tells whether cells could stand in the columns from first on.
func (d *delimited) fits(first int, cells []string) bool {
	for i, cell := range cells {
		cell = strings.TrimSpace(cell)
		if i += first; i == d.text || i >= len(d.shapes) || cell == "" {
			continue
		}
		if d.shapes[i].oneWord && strings.Contains(cell, " ") ||
			d.shapes[i].hasDigit && !strings.ContainsFunc(cell, unicode.IsDigit) {
			return false
		}
	}
	return true
}

// each passes every row below the header to good or to bad.
func (d *delimited) each(good func(position string, cells []string) error,
	bad func(position string, reason error, raw string) error) error {
	for {
		if _, ok := d.in.peek(0); !ok {
			return d.in.failure()
		}
		position := atLine(d.in.taken + 1)
		cells, raw, problem := d.next()
		if problem == nil {
			problem = d.decodeCells(raw, cells)
		}
		var err error
		if problem != nil {
			err = bad(position, problem, raw)
		} else if d.holdsData(cells) {
			err = good(position, cells)
		}
		if err != nil {
			return err
		}
	}
}

func (d *delimited) decodeCells(raw string, cells []string) error {
	page, err := d.stream.decoderFor(raw)
	for i := 0; page != nil && i < len(cells); i++ {
		cells[i] = page.decode(cells[i])
	}
	return err
}

func (d *delimited) next() (cells []string, raw string, err error) {
	p := d.parse(d.in, 0)
	if p.err == nil && d.swallowsRows(p) {
		p = dialect{delimiter: d.delimiter, literal: true, padded: d.padded}.parse(d.in, 0)
	}
	if p.err != nil {
		return d.mendQuotes(p)
	}
	if len(p.cells) != len(d.columns) && p.lines > 1 && d.nextRow(p.lines) < p.lines {
		// An open quote was closed by the first quote of a later row.
		return nil, d.in.take(d.nextRow(p.lines)), errOpenQuote
	}
	raw = d.in.take(p.lines)
	if filled(p.cells) == 0 || strings.TrimSpace(raw) == "```" || raw == "\x1a" { // a code fence, or the end-of-file mark of DOS
		return nil, raw, nil
	}
	cells, err = d.evenOut(p)
	return cells, raw, err
}

// swallowsRows recognises two essays of an unquoted TSV file, one starting and one ending with a quote.
func (d *delimited) swallowsRows(p parsed) bool {
	if p.lines == 1 || d.delimiter != "\t" || d.source.options.Quotes != "" || strings.Contains(strings.Join(p.cells, ""), `"`) {
		return false
	}
	for _, line := range d.in.ahead[:p.lines] {
		cells := strings.Split(chomp(line), "\t")
		if len(cells) != len(d.columns) || filled(cells) < 2 || strings.HasSuffix(cells[0], `"`) && d.text > 0 ||
			!d.fits(0, cells) {
			return false
		}
	}
	d.source.note("some quotation marks were read as text, since each line is a whole row; " +
		"--quotes csv reads them as enclosing one cell")
	return true
}

// evenOut settles a row with more or fewer cells than the header has.
func (d *delimited) evenOut(p parsed) ([]string, error) {
	cells, width := p.cells, len(d.columns)
	for len(cells) > width && isBlank(cells[len(cells)-1]) {
		cells = cells[:len(cells)-1]
	}
	extra := len(cells) - width
	switch {
	case extra == 0:
		return cells, nil
	case extra < 0 && (d.text < 0 || d.text < len(cells) && d.fits(0, cells[:d.text])):
		d.source.note("some rows have fewer cells than the header; their last columns were left empty")
		return cells, nil
	case extra < 0:
		return nil, fmt.Errorf("the row has %d of the header's %d cells, and its essay is missing or out of place: "+
			"if it continues the essay above, enclose that essay in quotation marks", len(cells), width)
	case d.text < 0:
	case p.quoted[d.text] && d.fits(0, cells[:width]):
		return cells, nil
	case !slices.Contains(p.quoted[d.text:d.text+extra+1], true) && d.isOneEssay(cells, extra):
		d.source.note("some essays hold a delimiter with no quotation marks around them; each was put back together")
		essay := strings.Join(cells[d.text:d.text+extra+1], d.delimiter)
		return slices.Replace(cells, d.text, d.text+extra+1, essay), nil
	}
	return nil, fmt.Errorf("the row has %d cells and the header has %d: enclose a cell that holds %q in quotation marks, "+
		"or name the extra columns",
		len(cells), width, d.delimiter)
}

// isOneEssay tells whether the extra cells are pieces of the essay: each starts with a space,
// as after a comma in prose, and the cells around them are where they belong.
func (d *delimited) isOneEssay(cells []string, extra int) bool {
	after := cells[d.text+extra+1:]
	for _, piece := range cells[d.text+1 : d.text+extra+1] {
		if !strings.HasPrefix(piece, " ") {
			return false
		}
	}
	// A comma in an earlier cell would leave that cell's second half in the essay's place.
	shifted := strings.HasPrefix(cells[d.text], " ") || len(after) > 0 && strings.HasPrefix(after[0], " ")
	return !shifted && d.fits(0, cells[:d.text]) && d.fits(d.text+1, after)
}
