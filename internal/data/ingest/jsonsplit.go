package ingest

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
)

// jsonSplitter cuts an array or a run of values into records without parsing them,
// so that a broken or oversized one costs only itself.
type jsonSplitter struct {
	in  *bufio.Reader
	add func(position, raw string, problem error) error
	// oneArray stops the splitter at the end of the first array.
	oneArray     bool
	line, column int
	count        int
}

func newJSONSplitter(in io.Reader, add func(position, raw string, problem error) error) *jsonSplitter {
	return &jsonSplitter{in: bufio.NewReaderSize(in, headBytes), add: add, line: 1}
}

func (j *jsonSplitter) peek() (byte, error) {
	next, err := j.in.Peek(1)
	if err != nil {
		return 0, err
	}
	return next[0], nil
}

func (j *jsonSplitter) advance(c byte) {
	_, _ = j.in.Discard(1)
	j.column++
	if c == '\r' {
		if next, _ := j.peek(); next == '\n' {
			return
		}
	}
	if c == '\n' || c == '\r' {
		j.line, j.column = j.line+1, 0
	}
}

func (j *jsonSplitter) run() error {
	inArray := false
	for {
		c, err := j.peek()
		switch {
		case errors.Is(err, io.EOF) && inArray:
			return errors.New("the list of records is never closed, so the file may be cut short")
		case errors.Is(err, io.EOF), c == ']' && j.oneArray:
			return nil
		case err != nil:
			return err
		case c == '[' && !inArray, c == ']' && inArray:
			inArray = !inArray
			j.advance(c)
		case strings.IndexByte(" \t\r\n,", c) >= 0:
			j.advance(c)
		default:
			line := j.line
			raw, cut, problem := j.value(c)
			if cut {
				inArray = false // the broken record has already reported it
			}
			if isDecoration(raw) {
				continue
			}
			j.count++
			if err := j.add(fmt.Sprintf("record %d, line %d", j.count, line), strings.TrimSpace(raw), problem); err != nil {
				return err
			}
		}
	}
}

// value reads to the end of the value that starts with first. In a broken value, that is
// where the next record visibly starts. Cut tells that the input ended first.
func (j *jsonSplitter) value(first byte) (raw string, cut bool, problem error) {
	var text strings.Builder
	var state jsonStrings
	var open []byte
	depth, column, previous, lineStart := 0, j.column, byte(0), false
	scalar := first != '{' && first != '['
	comment := first == '/' || first == '`'
	for {
		c, err := j.peek()
		if err != nil {
			return text.String(), true, problem
		}
		newline := c == '\n' || c == '\r'
		if newline {
			state = jsonStrings{} // no string holds a raw line break
		}
		outside := state.outside(c)
		if scalar && text.Len() > 0 && (newline || outside && !comment && (c == ',' || c == ']' || c == '{')) {
			return text.String(), false, problem
		}
		inList := depth > 0 && depth <= len(open) && open[depth-1] == '['
		expectsValue := previous == ':' || inList && (previous == '[' || previous == ',')
		placedAsRecord := lineStart && j.column <= column || depth == 1 && previous == ','
		if outside && c == '{' && depth > 0 && !expectsValue && placedAsRecord {
			return text.String(), false, problem
		}
		j.advance(c)
		if text.Len() < maxRecordBytes {
			text.WriteByte(c)
		} else {
			problem = errTooBig
		}
		if lineStart = newline || lineStart && (c == ' ' || c == '\t'); c > ' ' {
			previous = c
		}
		switch {
		case !outside || scalar:
		case c == '{' || c == '[':
			if depth++; depth <= maxDepth {
				open = append(open[:depth-1], c)
			}
		case c == '}' || c == ']':
			if depth--; depth == 0 {
				return text.String(), false, problem
			}
		}
	}
}
