package ingest

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
)

var delimiters = []string{",", "\t", ";", "|"}

// noDelimiter never occurs inside a line, so it makes a table of one column.
const noDelimiter = "\n"

const (
	// usualCells is the room that a row starts with.
	usualCells = 32
	// A delimiter scores the share of rows that it gives the usual width, and widthBonus for each of up to maxBonusColumns.
	widthBonus      = 0.01
	maxBonusColumns = 20
	// minDelimiterScore is what a delimiter needs when the file could also be one column.
	minDelimiterScore = 0.8
)

// dialect is the way that a delimited file is written.
type dialect struct {
	delimiter string
	// literal is set when quotation marks are ordinary text.
	literal bool
	// padded is set when a space follows each delimiter.
	padded bool
}

// parsed is a row as RFC 4180 reads it, except that a cell with no enclosing quotes may hold a quote.
type parsed struct {
	cells  []string
	quoted []bool
	// lines is how many lines the row takes.
	lines int
	// err says why the cell after cells could not be read. That cell starts at byte brokenAt of the row.
	err      error
	brokenAt int
}

var (
	errStrayQuote = errors.New(`a quotation mark inside a quoted cell is not doubled, and the cell's end is unclear: ` +
		`write it as "", or give --quotes none`)
	errOpenQuote = errors.New(`a cell opens with a quotation mark that is never closed: close it, or give --quotes none`)
)

// parse reads the row that starts from lines ahead, and takes nothing.
func (d dialect) parse(in *lines, from int) parsed {
	rest, _ := in.peek(from)
	p, size := parsed{lines: 1, cells: make([]string, 0, usualCells), quoted: make([]bool, 0, usualCells)}, len(rest)
	for {
		if d.padded && len(p.cells) > 0 {
			rest = strings.TrimPrefix(rest, " ")
		}
		p.brokenAt = size - len(rest)
		switch {
		case size > maxRecordBytes:
			p.err = errTooBig
			return p
		case len(p.cells) >= maxFields:
			p.err = errTooWide
			return p
		case d.literal || !strings.HasPrefix(rest, `"`):
			cell, _, more := strings.Cut(chomp(rest), d.delimiter)
			p.cells, p.quoted = append(p.cells, cell), append(p.quoted, false)
			if !more {
				return p
			}
			rest = rest[len(cell)+len(d.delimiter):]
			continue
		}
		pieces := make([]string, 0, usualCells) // joined once, which copies less than a growing buffer
		for rest = rest[1:]; ; {
			end := closingQuote(rest)
			if end >= 0 {
				pieces, rest = append(pieces, rest[:end]), rest[end+1:]
				break
			}
			pieces = append(pieces, rest)
			var ok bool
			if rest, ok = in.peek(from + p.lines); !ok {
				p.err = errOpenQuote
				return p
			}
			p.lines++
			if size += len(rest); size > maxRecordBytes || p.lines > maxRowLines {
				p.err = errTooBig
				return p
			}
		}
		rest = strings.TrimLeft(rest, " ")
		last := chomp(rest) == ""
		if !last && !strings.HasPrefix(rest, d.delimiter) {
			p.err = errStrayQuote
			return p
		}
		p.cells, p.quoted = append(p.cells, strings.ReplaceAll(strings.Join(pieces, ""), `""`, `"`)), append(p.quoted, true)
		if last {
			return p
		}
		rest = rest[len(d.delimiter):]
	}
}

// closingQuote returns the index of the first quote that is not doubled, or -1.
func closingQuote(line string) int {
	for at := 0; ; at += 2 {
		next := strings.IndexByte(line[at:], '"')
		if next < 0 {
			return -1
		}
		if at += next; !strings.HasPrefix(line[at+1:], `"`) {
			return at
		}
	}
}

// maxRowLines bounds the memory that a row of very short lines can take.
const maxRowLines = 1 << 20

// sample returns the file's first rows that are well formed and not empty, and takes nothing.
func (d dialect) sample(in *lines) (rows []row, parses []parsed) {
	const enoughBytes = 1 << 20
	wantsMore := func(size int) bool { return size < enoughBytes || len(rows) < 2 && size < maxRecordBytes }
	for at, size := 0, 0; len(rows) < sampleRecords && at < maxRowLines && wantsMore(size); {
		if _, ok := in.peek(at); !ok {
			break
		}
		p := d.parse(in, at)
		if p.err != nil {
			p.lines = 1
		} else if filled(p.cells) > 0 {
			rows, parses = append(rows, row{in.taken + at + 1, p.cells}), append(parses, p)
		}
		for _, line := range in.ahead[at : at+p.lines] {
			size += len(line)
		}
		at += p.lines
	}
	return rows, parses
}

var separatorLine = regexp.MustCompile(`\A"?sep=([^"\r\n])"?\s*\z`)

// findDialect settles the delimiter, the padding and the quoting from the first rows.
func (s *source) findDialect(in *lines, format string) dialect {
	d := dialect{delimiter: s.options.delimiter(), literal: s.options.Quotes == none}
	first, _ := in.peek(0)
	if hint := separatorLine.FindStringSubmatch(first); hint != nil {
		in.take(1)
		if d.delimiter == "" {
			d.delimiter = hint[1]
		}
	}
	if d.delimiter == "" {
		d.delimiter = s.findDelimiter(in, d, format)
	}
	rows, parses := d.sample(in)
	if len(rows) == 0 {
		return d
	}
	header, _ := in.peek(rows[max(0, s.findHeader(rows))].number - in.taken - 1)
	count := strings.Count(header, d.delimiter)
	d.padded = count > 0 && count == strings.Count(header, d.delimiter+" ")
	if d.delimiter == "\t" && s.options.Quotes == "" {
		d.literal = writtenWithoutQuoting(parses)
	}
	return d
}

func (s *source) findDelimiter(in *lines, d dialect, format string) string {
	candidates := delimiters
	if format == "tsv" {
		candidates = []string{"\t", ",", ";", "|"}
	}
	best, bestScore, oneColumn := candidates[0], 0.0, false
	named, namedAt := "", math.MaxInt // the delimiter that shows a header soonest
	for _, d.delimiter = range candidates {
		rows, _ := d.sample(in)
		if len(rows) == 0 {
			continue
		}
		if at := s.namedHeader(rows); at >= 0 && rows[at].number < namedAt {
			if named, namedAt = d.delimiter, rows[at].number; namedAt == in.taken+1 {
				break
			}
		}
		width, count := commonest(rows, func(cells []string) int { return len(cells) })
		header := rows[max(0, s.findHeader(rows))].cells
		if len(rows[0].cells) == 1 && s.isTextName(rows[0].cells[0]) {
			// Is "Essay" the one column's name, or a title? A title has real column names below it.
			oneColumn = true
			isProse := func(name string) bool { return isSentence(name) || strings.HasPrefix(name, " ") }
			if len(header) < 2 || slices.ContainsFunc(header, isProse) {
				continue
			}
		}
		score := float64(count)/float64(len(rows)) + widthBonus*float64(min(width, maxBonusColumns))
		if len(header) > 1 && score > bestScore {
			best, bestScore = d.delimiter, score
		}
	}
	if named != "" {
		return named
	} else if oneColumn && bestScore < minDelimiterScore {
		return noDelimiter
	}
	return best
}

// writtenWithoutQuoting recognises the other convention for tabs, where a writer never encloses a cell:
// some cell holds a bare quote, and none shows a doubled one.
func writtenWithoutQuoting(parses []parsed) bool {
	bare := false
	for _, p := range parses {
		for i, cell := range p.cells {
			if p.quoted[i] && (strings.Contains(cell, `"`) || p.lines > 1 && !strings.Contains(cell, "\t")) {
				return false
			}
			bare = bare || strings.Contains(cell, `"`)
		}
	}
	return bare
}
