package ingest

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
)

// lines reads lines that end in LF, CRLF or CR, and lets a parser look ahead.
type lines struct {
	in *bufio.Reader
	// ahead holds the lines that were read and not yet taken, each with its line end.
	ahead []string
	// taken counts the lines before ahead[0].
	taken int
	// err is io.EOF at the end. Any other error drops the line that it cut.
	err error
}

func newLines(in io.Reader) *lines { return &lines{in: bufio.NewReaderSize(in, headBytes)} }

// peek returns the line that is i lines on. One over maxRecordBytes is cut just past that length.
func (l *lines) peek(i int) (string, bool) {
	for len(l.ahead) <= i && l.err == nil {
		if line := l.read(); line != "" {
			l.ahead = append(l.ahead, line)
		}
	}
	if i >= len(l.ahead) {
		return "", false
	}
	return l.ahead[i], true
}

// take removes the next n lines, which must have been peeked at, and returns them without the last line end.
func (l *lines) take(n int) string {
	text := strings.Join(l.ahead[:n], "")
	clear(l.ahead[:n])
	l.ahead, l.taken = l.ahead[n:], l.taken+n
	return chomp(text)
}

// next takes one line, without its line end or the byte-order mark of a file that was pasted on.
func (l *lines) next() (string, bool) {
	if _, ok := l.peek(0); !ok {
		return "", false
	}
	return strings.TrimPrefix(l.take(1), byteOrderMark), true
}

func (l *lines) failure() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}

func (l *lines) read() string {
	var line strings.Builder
	for {
		if _, l.err = l.in.Peek(1); l.failure() != nil {
			return ""
		} else if l.err != nil {
			return line.String()
		}
		// A short window keeps the search for one kind of line end from running far past the other.
		const windowBytes = 1024
		chunk, _ := l.in.Peek(min(l.in.Buffered(), windowBytes))
		end := bytes.IndexByte(chunk, '\n')
		if end >= 0 {
			chunk = chunk[:end+1]
		}
		if cr := bytes.IndexByte(chunk, '\r'); cr >= 0 {
			chunk = chunk[:cr+1]
		}
		last := chunk[len(chunk)-1]
		if line.Len() <= maxRecordBytes+2 {
			line.Write(chunk)
		}
		_, _ = l.in.Discard(len(chunk))
		if last == '\r' {
			if following, _ := l.in.Peek(1); string(following) == "\n" {
				line.WriteByte('\n')
				_, _ = l.in.Discard(1)
			}
		}
		if last == '\r' || last == '\n' {
			return line.String()
		}
	}
}

func chomp(line string) string {
	return strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
}

func isBlank(s string) bool { return strings.TrimSpace(s) == "" }

func atLine(number int) string { return "line " + strconv.Itoa(number) }
