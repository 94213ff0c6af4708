package ingest

import (
	"errors"
	"strings"
)

// mendQuotes reads a row whose quotation marks break the rules, and never takes a line that starts another row.
func (d *delimited) mendQuotes(p parsed) (cells []string, raw string, err error) {
	if errors.Is(p.err, errTooWide) {
		return nil, d.in.take(p.lines), p.err
	}
	if len(p.cells) < len(d.columns) && d.source.options.Quotes == "" {
		if cells, lines := d.reread(p); cells != nil {
			d.source.note("some cells have stray quotation marks, which were kept as text; --quotes csv rejects such rows")
			return cells, d.in.take(lines), nil
		}
	}
	end := d.nextRow(maxRowLines)
	if d.tooBig(end) {
		return nil, d.dropRow(end), errTooBig
	}
	if p.lines > end || errors.Is(p.err, errTooBig) {
		p.err = errOpenQuote
	}
	return nil, d.in.take(end), p.err
}

// nextRow returns how many lines ahead the next row starts, looking no further than most lines or the size limit.
func (d *delimited) nextRow(most int) int {
	at, size := 1, len(d.in.ahead[0])
	for ; at < most && size <= maxRecordBytes; at++ {
		line, ok := d.in.peek(at)
		if !ok || d.startsRow(at) {
			break
		}
		size += len(line)
	}
	return at
}

func (d *delimited) startsRow(at int) bool {
	if isBlank(d.in.ahead[at]) {
		return false
	}
	p := d.parse(d.in, at)
	if p.err != nil { // a broken row too, but its cells up to the break are in place
		return len(p.cells) > 0 && len(p.cells) < len(d.columns) && len(p.cells) >= d.text && d.fits(0, p.cells) &&
			!startsMidSentence(p.cells)
	}
	for i, cell := range p.cells {
		// The last line of a quoted essay has the same cells after it as a row that starts with its essay.
		closesEssay := i == 0 && d.text == 0 && strings.HasSuffix(cell, `"`) && strings.Count(cell, `"`)%2 == 1
		if !p.quoted[i] && (closesEssay || i > 0 && strings.HasPrefix(cell, " ")) {
			return false
		}
	}
	return len(p.cells) == len(d.columns) && d.fits(0, p.cells)
}

func (d *delimited) tooBig(lines int) bool {
	size := 0
	for _, line := range d.in.ahead[:lines] {
		size += len(line)
	}
	return size > maxRecordBytes || lines >= maxRowLines
}

// dropRow passes over an oversized row without holding it, and returns its start.
func (d *delimited) dropRow(lines int) string {
	start := strings.Clone(excerpt(d.in.ahead[0]))
	for ; lines > 0; lines-- {
		d.in.take(1)
	}
	for {
		if _, ok := d.in.peek(0); !ok || d.startsRow(0) {
			return start
		}
		d.in.take(1)
	}
}

// reread looks for the end of a cell with stray quotes: a place where the row's remaining
// cells follow, and where either the quotes pair up or another row comes next.
func (d *delimited) reread(p parsed) (cells []string, lines int) {
	quotes, size := 0, 0
	for i := range maxRowLines {
		line, ok := d.in.peek(i)
		start := max(size, p.brokenAt)
		if size += len(line); !ok || size > maxRecordBytes || i > 0 && d.startsRow(i) {
			break
		} else if size <= p.brokenAt {
			continue
		}
		rest := chomp(line[len(line)-(size-start):])
		quotes += strings.Count(rest, `"`)
		cut, tail, ok := d.cutTail(rest, len(p.cells)+1)
		if !ok {
			continue
		}
		enclosed := start+cut > p.brokenAt+1 && strings.HasSuffix(rest[:cut], `"`)
		switch {
		case enclosed && (quotes%2 == 0 || d.endsRow(i, p)):
			cell := strings.Join(d.in.ahead[:i+1], "")[p.brokenAt+1 : start+cut-1]
			return append(append(p.cells, strings.ReplaceAll(cell, `""`, `"`)), tail...), i + 1
		case i == 0 && cut > 0 && (d.delimiter == "\t" || quotes%2 == 0) && d.endsRow(i, p):
			// The cell is not enclosed: the essay itself starts with a quotation.
			return append(append(p.cells, rest[:cut]), tail...), 1
		}
	}
	return nil, 0
}

// endsRow tells whether what follows a line of the broken row p is another row, or nothing.
func (d *delimited) endsRow(at int, p parsed) bool {
	for at++; at < maxRowLines; at++ {
		line, ok := d.in.peek(at)
		if !ok {
			break
		} else if !isBlank(line) {
			return d.startsRow(at) || len(p.cells) == 0 && line[0] == '"'
		}
	}
	return true
}

// cutTail reads the columns from first on backwards from the end of a line, and returns where they start.
func (d *delimited) cutTail(line string, first int) (cut int, tail []string, ok bool) {
	tail = make([]string, len(d.columns)-first)
	for i := len(tail) - 1; i >= 0; i-- {
		opener, body := d.delimiter, line
		if d.padded {
			opener += " "
		}
		if quoted, ok := strings.CutSuffix(line, `"`); ok {
			opener, body = opener+`"`, quoted
		}
		at := strings.LastIndex(body, opener)
		if at < 0 {
			return 0, nil, false
		}
		line, tail[i] = line[:at], body[at+len(opener):]
		if strings.Contains(tail[i], `"`) || strings.HasPrefix(tail[i], " ") {
			return 0, nil, false
		}
	}
	return len(line), tail, d.fits(first, tail)
}
