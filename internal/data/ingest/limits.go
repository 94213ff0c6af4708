package ingest

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"
)

const (
	// maxTextBytes is the size of the longest essay, in UTF-8.
	maxTextBytes = 10 << 20
	// maxRecordBytes bounds a record as stored, with its escapes, markup and other fields.
	maxRecordBytes = 4 * maxTextBytes
	// maxDocumentBytes bounds a word processor's document, of which formatting and pictures take far more than the text.
	maxDocumentBytes = 4 * maxRecordBytes
	// maxDepth bounds the nesting of JSON values and XML elements.
	maxDepth = 200
	// maxFields bounds the columns, keys or elements of one record.
	maxFields = 20_000
	// maxLayers bounds archives and compression inside one another.
	maxLayers = 4
	// A file may unpack to freeExpansion plus maxExpansion times its own size. Prose packs about 4 to 1.
	freeExpansion = 128 << 20
	maxExpansion  = 500
	// maxIdleLines bounds the lines between one record and the next. A worksheet has at most a million rows.
	maxIdleLines = 4_000_000
	// excerptBytes is how much of an oversized record its reject keeps.
	excerptBytes = 2000
)

var (
	errTooLong = fmt.Errorf("the essay is longer than the limit of %d MB: split it", maxTextBytes>>20)
	errTooBig  = fmt.Errorf("the record is larger than the limit of %d MB: split it", maxRecordBytes>>20)
	errTooDeep = fmt.Errorf("the record is nested deeper than the limit of %d levels", maxDepth)
	errTooWide = fmt.Errorf("the record has more fields than the limit of %d", maxFields)
	errLayers  = fmt.Errorf("archives and compression are nested deeper than the limit of %d: unpack the file first", maxLayers)
	errIdle    = fmt.Errorf("the file has more than the limit of %d million lines without a record: remove the empty ones",
		maxIdleLines/1_000_000)
	errExpands = fmt.Errorf("the file unpacks to more than the limit of %d MB plus %d times its size: "+
		"if that is expected, unpack it first", freeExpansion>>20, maxExpansion)
)

// CheckText holds an essay that comes from no file to the limits of one that does.
func CheckText(text string) error {
	if len(text) > maxTextBytes {
		return errTooLong
	} else if !utf8.ValidString(text) {
		return fmt.Errorf("the text is not UTF-8, from its byte %d on: convert it", firstInvalid(text))
	}
	return nil
}

// expansion compares what one input file has unpacked to, over all its layers, with its own size.
type expansion struct{ packed, unpacked int64 }

// add counts unpacked bytes, unless they would pass the limit.
func (e *expansion) add(bytes uint64) error {
	if bytes > uint64(freeExpansion+maxExpansion*e.packed-e.unpacked) {
		return errExpands
	}
	e.unpacked += int64(bytes)
	return nil
}

// unpacking is a decompressor that stops at the limit.
type unpacking struct {
	io.Reader
	expansion *expansion
}

func (u unpacking) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if over := u.expansion.add(uint64(n)); over != nil {
		return 0, over
	}
	return n, err
}

// watchingLines is a text that stops at maxIdleLines. With blank lines, the limit on unpacking takes minutes to reach.
type watchingLines struct {
	io.Reader
	reading      *reading
	items, lines int
}

func (w *watchingLines) Read(p []byte) (int, error) {
	if w.items != w.reading.items {
		w.items, w.lines = w.reading.items, 0
	}
	if w.lines > maxIdleLines {
		return 0, errIdle
	}
	n, err := w.Reader.Read(p)
	w.lines += max(bytes.Count(p[:n], []byte("\n")), bytes.Count(p[:n], []byte("\r")))
	return n, err
}

// excerpt returns the start of an oversized record.
func excerpt(raw string) string {
	if len(raw) <= excerptBytes {
		return raw
	}
	end := excerptBytes
	for end > excerptBytes-4 && raw[end]&0xC0 == 0x80 {
		end--
	}
	return raw[:end] + "…"
}
