package ingest

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// xmlLayout says where a file's essays are.
type xmlLayout struct {
	// text is nil for TEI, whose documents each show their own.
	record, text selector
}

var teiDocument = selector{{{name: "TEI"}}, {{name: "TEI.2"}}}

// layoutBytes is how much of a file's start usually shows where its essays are.
const layoutBytes = 256 << 10

// xmlIDNames count after idNames: those of NUCLE, of other SGML, and of FCE.
var xmlIDNames = []string{"nid", "docno", "head.sortkey"}

func (s *source) readXML(text *textStream) error {
	var in io.Reader = text
	if text.page != nil {
		text.usePage(text.page)
		in = text.page.table.NewDecoder().Reader(in)
	}
	start := peek(in, layoutBytes)
	layout, sure, err := s.findXMLLayout(start.head)
	if !sure && len(start.head) == layoutBytes { // the first essay may be long
		start = peek(start, maxTextBytes+4*layoutBytes)
		layout, _, err = s.findXMLLayout(start.head)
	}
	if err != nil {
		return s.skipIfNoEssays(err)
	}
	isRecord := func(e *element) bool { return layout.record.matches(e) || layout.text.matches(e) }
	return scanXML(start, isRecord, func(r xmlRecord) error {
		if r.problem != nil {
			return s.reject(atLine(r.line), r.problem, r.raw)
		}
		if r.name == exmaraldaRoot {
			return s.exmaraldaEssays(r, layout.text)
		}
		return s.xmlEssay(r, layout)
	})
}

func (s *source) xmlEssay(r xmlRecord, layout xmlLayout) error {
	holders := layout.text.find(r.element)
	if layout.text == nil {
		var err error
		if holders, err = s.teiText(r.element); err != nil {
			return err
		}
	}
	if len(holders) == 0 {
		problem := fmt.Errorf("this <%s> has no element with an essay: add one, or name others with --text-field", r.name)
		return s.reject(atLine(r.line), problem, r.raw)
	}
	written := proseOf(holders...)
	if written.edited {
		s.note("corrections, notes and deletions marked inside the essays were left out")
	}
	record := &Record{Position: atLine(r.line), Text: written.String(), Metadata: map[string]string{}}
	// FCE's name for an answer that an examiner has coded. Codes in CDATA are still in the text.
	record.Reference = written.reference(holders[0].name == "coded_answer" && !strings.Contains(record.Text, "</NS>"))
	fields := xmlFields(r, holders)
	id := findName(fields.names, slices.Concat(idNames, []string{r.name + "id"}, xmlIDNames)...)
	if s.options.IDField != "" {
		if id = findName(fields.names, strings.TrimPrefix(s.options.IDField, "@")); id < 0 && s.number == 0 {
			return flagErrorf(s.name, "--id-field %s: there is no such element or attribute (the file has %s)",
				s.options.IDField, list(fields.names))
		}
	}
	fields.fill(record, id)
	if r.parent.parent == nil {
		s.nameAfterFile(record)
	}
	return s.record(record)
}

// teiText returns a TEI document's body or, when that has parts of several types, the learner's part.
func (s *source) teiText(document *element) ([]*element, error) {
	bodies := byName("body").find(document)
	if len(bodies) == 0 {
		bodies = byName("text").find(document)
	}
	var types, named []string
	for _, body := range bodies {
		for _, div := range (selector{{{name: "div", tests: []field{{name: "type"}}}}}).find(body) {
			if kind := div.attribute("type"); !slices.Contains(types, kind) {
				if types = append(types, kind); s.isTextName(kind) {
					named = append(named, kind)
				}
			}
		}
	}
	if len(types) < 2 {
		return bodies, nil
	}
	if len(named) != 1 {
		return nil, flagErrorf(s.name, "the text has parts of several types (%s): name the learner's, "+
			"such as --text-field \"div[type=%s]\", or take all with --text-field body", list(types), types[len(types)-1])
	}
	s.note(fmt.Sprintf("the essay was read from div[type=%s]; --text-field names other elements", named[0]))
	return selector{{{name: "div", tests: []field{{name: "type", value: named[0]}}}}}.find(document), nil
}

// findXMLLayout settles the layout from the start of a file. Sure tells that more of the file would not change it.
func (s *source) findXMLLayout(head []byte) (layout xmlLayout, sure bool, err error) {
	layout.record, _ = parseSelector(s.options.XMLRecord) // Prepare has checked it
	if layout.text, err = parseSelector(s.options.TextField); err != nil {
		return layout, true, flagErrorf(s.name, "--text-field %s: %v", s.options.TextField, err)
	}
	root, err := outline(head)
	if err != nil {
		return layout, false, err
	}
	if layout.record != nil && len(layout.record.find(root)) == 0 {
		return layout, false, flagErrorf(s.name, "--xml-record %s: there is no such element (the file has %s)",
			s.options.XMLRecord, list(namesOf(xmlColumns(root))))
	}
	if root.name == exmaraldaRoot && layout.record == nil {
		layout.record = byName(exmaraldaRoot)
		return layout, true, nil
	}
	tei := len(teiDocument.find(root)) > 0 && layout.record == nil
	if tei {
		layout.record = teiDocument
	}
	if layout.text == nil && !tei {
		if layout.text, err = s.findXMLText(root, layout.record); err != nil {
			return layout, false, err
		}
	}
	holders := layout.text.find(root)
	// In a folder, one document without an answer is just a reject.
	if layout.text != nil && len(holders) == 0 && (!tei || !s.found) {
		problem := fmt.Sprintf("--text-field %s: there is no such element", s.options.TextField)
		return layout, false, s.noText(xmlColumns(root), problem, "element")
	}
	if layout.record != nil {
		return layout, true, nil
	}
	record, repeats := recordAround(holders[0], layout.text)
	// The first learner may have written one answer, and a later one several.
	for _, holder := range holders[1:min(len(holders), sampleRecords)] {
		if other, repeated := recordAround(holder, layout.text); repeated && other != holder && other.isInside(record.name) {
			record, repeats = other, true
		}
	}
	switch {
	case record == holders[0]:
		layout.record = layout.text
	case unnumbered(record.name) != record.name:
		layout.record = selector{{{name: unnumbered(record.name), numbered: true}}}
	default:
		layout.record = byName(record.name)
	}
	return layout, repeats, nil
}

func (s *source) findXMLText(root *element, record selector) (selector, error) {
	columns := xmlColumns(root)
	// <essay><title/><text/></essay> has two likely names, and the inner one holds the essay.
	for i, c := range columns {
		if !s.isTextName(c.name) {
			continue
		}
		for _, e := range byName(c.name).find(root) {
			if !e.hasOwnText() && holdsInnerText(e) {
				columns[i] = column{name: c.name, filled: 1}
			}
		}
	}
	i, err := s.chooseText(columns, "element")
	if err == nil {
		return byName(columns[i].name), nil
	}
	if record != nil && !slices.ContainsFunc(columns, func(c column) bool { return c.spaced > 0 && s.isTextName(c.name) }) {
		return record, nil
	}
	for _, c := range columns {
		if name := unnumbered(c.name); name != c.name && c.spaced > 0 && isUsualTextName(name) {
			return selector{{{name: name, numbered: true}}}, nil
		}
	}
	isDocument := func(c column) bool { return c.spaced > 0 && strings.EqualFold(c.name, "doc") }
	if slices.ContainsFunc(columns, isDocument) &&
		!slices.ContainsFunc(columns, func(c column) bool { return s.isTextName(c.name) }) {
		return byName("doc"), nil
	}
	return nil, err
}

func holdsInnerText(outer *element) (found bool) {
	outer.walk(func(e *element) bool {
		found = found || e.name != outer.name && !e.is(units) && isUsualTextName(e.name)
		return !found
	})
	return found
}

// xmlColumns describes each element name as a column of the text that it holds.
func xmlColumns(root *element) []column {
	var columns []column
	index := map[string]int{}
	root.walk(func(e *element) bool {
		i, ok := index[e.name]
		if !ok {
			i, index[e.name], columns = len(columns), len(columns), append(columns, column{name: e.name})
		}
		if columns[i].filled < sampleRecords && (e.hasOwnText() || isUsualTextName(e.name)) {
			columns[i].add(proseOf(e).String())
		}
		return true
	})
	return columns
}

// recordAround returns the element that is one essay: the nearest one around the text that has siblings of its name.
func recordAround(holder *element, text selector) (record *element, repeats bool) {
	piece := holder.is(blocks) && len(holder.attributes) == 0 || holder.is(units)
	for e := holder; e.parent.parent != nil; e = e.parent {
		// Beside <version type="original">, a <version type="corrected"> is not another essay.
		isAnother := func(sibling *element) bool {
			return sibling != e && unnumbered(sibling.name) == unnumbered(e.name) && (e != holder || text.matches(sibling))
		}
		numberedAnswer := unnumbered(e.name) != e.name && isUsualTextName(unnumbered(e.name))
		if (e != holder || !piece) && (numberedAnswer || slices.ContainsFunc(e.parent.children, isAnother)) {
			return e, true
		}
	}
	for e := holder; e.parent != nil; e = e.parent {
		if e.attribute("id") != "" && (e != holder || !piece) {
			return e, false
		}
	}
	if holder.parent.parent != nil {
		return holder.parent, false
	}
	return holder, false
}

// outline reads as much of a tree as the start of a file shows, passing over whatever is broken.
func outline(head []byte) (*element, error) {
	top := &element{name: "/"}
	at, depth, in := top, 0, bytes.NewReader(head)
	for nodes := 0; in.Len() > 0 && nodes < maxNodes; {
		decoder := newXMLDecoder(in)
		for token, err := decoder.RawToken(); err == nil && nodes < maxNodes; token, err = decoder.RawToken() {
			nodes++
			switch token := token.(type) {
			case xml.StartElement:
				if e := newElement(token, at); depth < maxDepth {
					if at.children = append(at.children, e); !e.is(breaks) {
						at, depth = e, depth+1
					}
				}
			case xml.EndElement:
				for e, up := at, 1; e != top; e, up = e.parent, up+1 {
					if e.name == token.Name.Local {
						at, depth = e.parent, depth-up
						break
					}
				}
			case xml.CharData:
				at.children = append(at.children, &element{text: string(token), parent: at})
			}
		}
		if read := len(head) - in.Len(); in.Len() > 0 && head[read-1] == '<' && head[read] == '/' {
			at.children = append(at.children, &element{text: "unreadable text", parent: at}) // it may be the essay
			_ = in.UnreadByte()
		}
	}
	if depth >= maxDepth {
		return nil, errTooDeep
	}
	root := slices.IndexFunc(top.children, func(e *element) bool { return e.name != "" })
	if root < 0 {
		return nil, errors.New("the file holds no XML elements: give --input-format if it is in another format")
	}
	return top.children[root], nil
}
