package ingest

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

const openDocumentType = "application/vnd.oasis.opendocument."

// openDocumentKind returns "text" or "spreadsheet" for what LibreOffice saves, and "" for another kind of zip file.
func openDocumentKind(archive *zip.Reader) string {
	member := findMember(archive, "mimetype")
	if member == nil {
		return ""
	}
	in, err := member.Open()
	if err != nil {
		return ""
	}
	defer func() { _ = in.Close() }()
	const longestTypeBytes = 100
	mimeType, _ := io.ReadAll(io.LimitReader(in, longestTypeBytes)) // what cannot be read is of no known kind
	if kind, ok := strings.CutPrefix(strings.TrimSpace(string(mimeType)), openDocumentType); ok {
		return strings.TrimSuffix(kind, "-template")
	}
	return ""
}

// eachElement reads an XML member of an Office file, and passes on each outermost element that is wanted, whole.
// The others have their attributes and parents only.
func eachElement(member *zip.File, wanted []string, use func(*element) error) error {
	in, err := member.Open()
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	var whole *element
	at, depth, nodes := &element{name: "/"}, 0, 0
	for decoder := xml.NewDecoder(in); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("the file is damaged or has a password (%w): save it again", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			e := newElement(token, at)
			if whole != nil {
				at.children = append(at.children, e)
			} else if e.is(wanted) {
				whole, nodes = e, 0
			}
			at, depth, nodes = e, depth+1, nodes+1
		case xml.CharData:
			if whole != nil {
				at.children = append(at.children, &element{text: string(token), parent: at})
			}
		case xml.EndElement:
			if at == whole {
				if whole, err = nil, use(at); err != nil {
					return err
				}
			}
			at, depth = at.parent, depth-1
		}
		if depth > maxDepth {
			return errTooDeep
		} else if whole != nil && nodes > maxNodes {
			return errTooBig
		}
	}
}

// styles tells which of a document's styles hide their text.
type styles struct {
	parents map[string]string
	hides   map[string]bool
}

func newStyles() styles { return styles{parents: map[string]string{}, hides: map[string]bool{}} }

// lookUp follows a style's parents to the first that says whether text is hidden.
func (s styles) lookUp(name string) (hidden, said bool) {
	for steps := 0; name != "" && steps < maxDepth && !said; steps++ {
		hidden, said = s.hides[name]
		name = s.parents[name]
	}
	return hidden, said
}

func (s styles) addOpenDocument(style *element) {
	s.parents[style.attribute("name")] = style.attribute("parent-style-name")
	for _, properties := range style.children {
		if display := properties.attribute("display"); display != "" {
			s.hides[style.attribute("name")] = display == "none" || display == "false"
		}
	}
}

// besideText are the elements of a body whose text is not the essay: comments, notes, descriptions and list numbers.
var besideText = []string{
	"annotation", "note", "tracked-changes", "change-info", "title", "desc", "ruby-text", "number", "binary-data", "object",
	"forms",
}

// layoutSpace is a line break in the file, which OpenDocument reads as one space.
var layoutSpace = regexp.MustCompile(`[ \t]*[\r\n][ \t\r\n]*`)

// openText gathers the text of a document's body or of a cell, a paragraph a line.
type openText struct {
	text   []byte
	styles styles
	// deletions holds the content of each tracked deletion, by its id. Inserting counts the tracked insertions that are open.
	deletions       map[string]*element
	inserting       int
	rejecting       bool
	tracked, hidden bool
}

func (o *openText) String() string { return strings.TrimSuffix(string(o.text), "\n") }

func (o *openText) write(text string) {
	if (!o.rejecting || o.inserting <= 0) && len(o.text) <= maxTextBytes {
		o.text = append(o.text, text...)
	}
}

func (o *openText) add(parent *element, inParagraph, hidden bool) {
	for _, e := range parent.children {
		switch {
		case e.name == "" && hidden:
			o.hidden = o.hidden || !isBlank(e.text)
		case e.name == "" && inParagraph:
			o.write(layoutSpace.ReplaceAllString(e.text, " "))
		case e.name == "tracked-changes":
			o.noteDeletions(e)
		case e.name == "change" || e.name == "change-start" || e.name == "change-end":
			o.addChange(e)
		case e.name != "" && !e.is(besideText):
			o.addElement(e, inParagraph, hidden)
		}
	}
}

func (o *openText) addElement(e *element, inParagraph, hidden bool) {
	if byStyle, said := o.styles.lookUp(e.attribute("style-name")); said {
		hidden = byStyle
	}
	hidden = hidden || e.attribute("display") == "none" || e.attribute("is-hidden") == "true"
	switch {
	case e.name == "p" || e.name == "h":
		if n := len(o.text); n > 0 && o.text[n-1] != '\n' { // a text box inside a paragraph
			o.write("\n")
		}
		o.add(e, true, hidden)
		o.write("\n")
	case hidden:
		o.add(e, inParagraph, hidden)
	case e.name == "s":
		o.write(strings.Repeat(" ", repeats(e, "c")))
	case e.name == "tab":
		o.write("\t")
	case e.name == "line-break":
		o.write("\n")
	default:
		o.add(e, inParagraph && e.name != "frame", hidden)
	}
}

// repeats reads an attribute that says how often an element stands.
func repeats(e *element, attribute string) int {
	count, _ := strconv.Atoi(e.attribute(attribute))
	return min(max(count, 1), maxRowLines)
}

func (o *openText) noteDeletions(changes *element) {
	o.deletions = map[string]*element{}
	for _, region := range changes.children {
		o.deletions[region.attribute("id")] = region.child("deletion")
		if region.child("format-change") != nil {
			o.deletions[region.attribute("id")] = &element{} // it neither adds text nor removes any
		}
	}
}

func (o *openText) addChange(mark *element) {
	id := mark.attribute("change-id")
	deleted := o.deletions[id]
	switch o.tracked = true; {
	case deleted == nil && mark.name == "change-start":
		o.inserting++
	case deleted == nil && mark.name == "change-end":
		o.inserting--
	case deleted != nil && mark.name == "change" && o.rejecting:
		delete(o.deletions, id) // each is restored once
		restored := openText{styles: o.styles}
		restored.add(deleted, false, false)
		o.write(restored.String())
	}
}

// readOpenText reads the body of an .odt file as one essay.
func (s *source) readOpenText(archive *zip.Reader) error {
	body := openText{styles: newStyles(), rejecting: s.options.rejectsChanges()}
	for _, name := range []string{"styles.xml", "content.xml"} {
		member := findMember(archive, name)
		if member == nil && name == "content.xml" {
			return errors.New("the document has no content: save it again")
		} else if member == nil {
			continue
		} else if member.UncompressedSize64 > maxDocumentBytes {
			return errTooLong
		}
		err := eachElement(member, []string{"style", "body"}, func(e *element) error {
			if e.name == "style" {
				body.styles.addOpenDocument(e)
			} else {
				body.add(e, false, false)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return s.document(body.String(), body.tracked, body.hidden)
}
