package ingest

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// xmlRecord is one record's element, or what was read of it before a problem.
type xmlRecord struct {
	*element
	line    int
	raw     string
	problem error
	// around holds the details outside the record that describe it.
	around []*element
}

// xmlScanner builds one record's elements at a time. After broken markup it starts a new
// decoder where the old one stopped, so that the damage ends with the record.
type xmlScanner struct {
	in       *xmlBytes
	isRecord func(*element) bool
	use      func(xmlRecord) error
	// at is the innermost open element. Outside a record, only open elements and the details in them are kept.
	at           *element
	depth, nodes int
	// looseNodes counts the elements since the last record.
	looseNodes int
	record     *xmlRecord
	held       []*xmlRecord
	heldBytes  int
}

// maxNodes bounds the elements of one record: a 5 MB essay with every word tagged stays below it.
const maxNodes = 3_000_000

// xmlBytes feeds the decoder, which reads no further ahead than one byte, and keeps what it read.
type xmlBytes struct {
	*bufio.Reader
	line int
	// raw holds the bytes of the open record, or else of the last token.
	raw []byte
	err error
}

func (b *xmlBytes) ReadByte() (byte, error) {
	if len(b.raw) > maxRecordBytes {
		return 0, errTooBig
	}
	c, err := b.Reader.ReadByte()
	if err != nil {
		b.err = err
		return 0, err
	}
	if c == '\n' {
		b.line++
	}
	b.raw = append(b.raw, c)
	return c, nil
}

func scanXML(in io.Reader, isRecord func(*element) bool, use func(xmlRecord) error) error {
	x := &xmlScanner{in: &xmlBytes{Reader: bufio.NewReader(in), line: 1}, isRecord: isRecord, use: use, at: &element{name: "/"}}
	err := x.scan()
	return cmp.Or(x.release(0), err)
}

func (x *xmlScanner) scan() error {
	for decoder := newXMLDecoder(x.in); ; {
		if n := len(x.in.raw); x.record == nil && n > 0 {
			x.in.raw = x.in.raw[:copy(x.in.raw, x.in.raw[n-1:])]
		}
		start, line := max(len(x.in.raw)-1, 0), x.in.line
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			err = x.open(token, start, line)
		case xml.EndElement:
			err = x.close(token.Name.Local)
		case xml.CharData:
			if x.keeps() || x.record == nil && x.at.records == 0 && len(x.at.children) < maxInherited && !isBlank(string(token)) {
				x.at.children = append(x.at.children, &element{text: string(token), parent: x.at})
			}
		case nil:
			if x.in.err != nil {
				return x.finish()
			}
			err, decoder = x.resume(err, line), newXMLDecoder(x.in)
		}
		if err != nil {
			return err
		}
	}
}

func newXMLDecoder(in io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(in)
	decoder.Strict, decoder.Entity = false, xml.HTMLEntity // a bare & stays text; a file's own entities are never expanded
	decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	return decoder
}

func (x *xmlScanner) keeps() bool { return x.record != nil && x.record.problem == nil }

func (x *xmlScanner) fail(problem error) {
	if x.keeps() {
		x.record.problem = problem
	}
}

func (x *xmlScanner) resume(cause error, line int) error {
	problem := cause
	if syntax := (*xml.SyntaxError)(nil); errors.As(cause, &syntax) {
		problem = fmt.Errorf("line %d is not valid XML (%s): write < as &lt;, and remove control characters", x.in.line,
			syntax.Msg)
		if strings.Contains(syntax.Msg, "UTF-8") {
			problem = fmt.Errorf("the text up to line %d is not UTF-8, and its encoding is unclear: %s", x.in.line, encodingCure)
		}
	}
	raw := x.in.raw
	if errors.Is(cause, errTooBig) {
		x.in.raw = append([]byte(nil), raw[:excerptBytes]...)
	} else if n := len(raw); n > 1 && raw[n-1] == '<' && x.in.UnreadByte() == nil {
		x.in.raw = raw[:n-1] // the old decoder took the start of the next tag with it
	}
	if x.record != nil {
		x.fail(problem)
		return nil
	}
	return x.hold(&xmlRecord{line: line, raw: excerpt(string(raw)), problem: problem})
}

func newElement(token xml.StartElement, parent *element) *element {
	e := &element{name: token.Name.Local, parent: parent}
	for _, a := range token.Attr {
		if a.Name.Space != "xmlns" && a.Name.Local != "xmlns" && a.Name.Space != "xsi" && a.Name.Local != "space" {
			e.attributes = append(e.attributes, field{name: a.Name.Local, value: a.Value})
		}
	}
	return e
}

// open starts an element whose tag began on the given line, at or just after byte start of the raw record.
func (x *xmlScanner) open(token xml.StartElement, start, line int) error {
	e := newElement(token, x.at)
	open := x.record
	if open != nil && open.name == e.name && !e.is(blocks) && open.parent.parent != nil && x.isRecord(e) {
		x.fail(fmt.Errorf("<%s> is not closed before the next one: add </%s>", e.name, e.name))
		tag := string(x.in.raw[min(start, len(x.in.raw)):])
		x.in.raw = x.in.raw[:len(x.in.raw)-len(tag)]
		if err := x.closeThrough(open.element); err != nil {
			return err
		}
		x.in.raw, start, e.parent = append(x.in.raw[:0], tag...), 0, x.at
	}
	if x.depth >= maxDepth {
		if x.record == nil {
			return errTooDeep
		}
		x.fail(errTooDeep)
		return nil
	}
	if x.nodes++; x.nodes > maxNodes {
		x.fail(errTooBig)
	}
	if x.keeps() {
		x.at.children = append(x.at.children, e)
	}
	if e.is(breaks) { // often left unclosed, as in HTML
		return nil
	}
	x.at, x.depth = e, x.depth+1
	if x.record == nil && x.isRecord(e) {
		x.beginRecord(&xmlRecord{element: e, line: line})
		x.in.raw = x.in.raw[start+max(0, strings.IndexByte(string(x.in.raw[start:]), '<')):]
	}
	return nil
}

func (x *xmlScanner) close(name string) error {
	if (&element{name: name}).is(breaks) {
		return nil
	}
	e := x.at
	for e != nil && e.name != name {
		e = e.parent
	}
	if e == nil {
		x.fail(fmt.Errorf("line %d closes <%s>, which is not open: remove it, or write < as &lt;", x.in.line, name))
		return nil
	}
	if e != x.at {
		x.fail(fmt.Errorf("<%s> is not closed by line %d: close it, or write < as &lt;", x.at.name, x.in.line))
	}
	return x.closeThrough(e)
}

func (x *xmlScanner) closeThrough(last *element) error {
	for {
		e := x.at
		x.at, x.depth = e.parent, x.depth-1
		if record := x.record; record != nil && record.element == e {
			x.record, record.raw = nil, string(x.in.raw)
			if err := x.hold(record); err != nil {
				return err
			}
		} else if record == nil {
			x.keepDetail(e)
		}
		if e == last {
			return nil
		}
	}
}

func (x *xmlScanner) finish() error {
	if !errors.Is(x.in.err, io.EOF) {
		return x.in.err
	}
	if x.record == nil && x.depth > 0 {
		return io.ErrUnexpectedEOF
	} else if x.record == nil {
		return nil
	}
	x.fail(fmt.Errorf("the file ends inside <%s>: it may be cut short", x.at.name))
	return x.closeThrough(x.record.element)
}
