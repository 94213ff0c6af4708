package ingest

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// wordCharacters are the empty elements of a run that stand for a character.
var wordCharacters = map[string]string{"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}

// readWord reads the body of a Word document as one essay, a paragraph a line.
// Headers, footers, footnotes and comments are other parts of the file, and are left out.
func (s *source) readWord(document, styleSheet *zip.File) error {
	if document.UncompressedSize64 > maxDocumentBytes {
		return errTooLong
	}
	body := wordBody{rejecting: s.options.rejectsChanges(), styles: newStyles()}
	if styleSheet != nil {
		if err := eachElement(styleSheet, []string{"style"}, body.addStyle); err != nil {
			return err
		}
	}
	in, err := document.Open()
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	decoder := xml.NewDecoder(in)
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return fmt.Errorf("the document is damaged (%w): save it again from Word", err)
		}
		body.add(token)
		if len(body.open) > maxDepth {
			return errTooDeep
		} else if body.text.Len() > maxTextBytes+1 {
			return s.reject(wholeFile, errTooLong, excerpt(body.text.String()))
		}
	}
	return s.document(strings.TrimSuffix(body.text.String(), "\n"), body.tracked, body.hadHidden)
}

// wordBody gathers the text of document.xml.
type wordBody struct {
	text strings.Builder
	open []string
	// leftOutAt is the depth of the element whose content is being left out, or 0.
	leftOutAt int
	// joined is set when the paragraph's own end is a tracked change that is left out.
	joined             bool
	rejecting, tracked bool

	styles styles
	// paragraphHidden and runHidden are set by the format Hidden, or by a style that has it.
	paragraphHidden, runHidden, hadHidden bool
}

func (w *wordBody) addStyle(style *element) error {
	id := style.attribute("styleId")
	if parent := style.child("basedOn"); parent != nil {
		w.styles.parents[id] = parent.attribute("val")
	}
	if properties := style.child("rPr"); properties != nil && properties.child("vanish") != nil {
		w.styles.hides[id] = isOn(properties.child("vanish"))
	}
	return nil
}

func isOn(toggle *element) bool {
	return !slices.Contains([]string{"0", "false", "off"}, toggle.attribute("val"))
}

// format follows what hides a run. Properties that a tracked change replaced lie deeper, and do not count.
func (w *wordBody) format(token xml.StartElement) {
	switch name := token.Name.Local; {
	case name == "p":
		w.paragraphHidden = false
	case name == "r":
		w.runHidden = w.paragraphHidden
	case name == "pStyle" && w.parent(2) == "p":
		w.paragraphHidden, _ = w.styles.lookUp(newElement(token, nil).attribute("val"))
	case name == "rStyle" && w.parent(2) == "r":
		if hidden, said := w.styles.lookUp(newElement(token, nil).attribute("val")); said {
			w.runHidden = hidden
		}
	case name == "vanish" && w.parent(2) == "r":
		w.runHidden = isOn(newElement(token, nil))
	}
}

func (w *wordBody) parent(steps int) string {
	if steps >= len(w.open) {
		return ""
	}
	return w.open[len(w.open)-1-steps]
}

func (w *wordBody) add(token xml.Token) {
	switch token := token.(type) {
	case xml.StartElement:
		if w.open = append(w.open, token.Name.Local); w.leftOutAt == 0 {
			w.format(token)
			w.start(token.Name.Local)
		}
	case xml.CharData:
		if name := w.parent(0); w.leftOutAt == 0 && (name == "t" || name == "delText") {
			if w.hadHidden = w.hadHidden || w.runHidden; !w.runHidden {
				w.text.Write(token)
			}
		}
	case xml.EndElement:
		if w.leftOutAt == len(w.open) {
			w.leftOutAt = 0
		} else if w.leftOutAt == 0 && token.Name.Local == "p" {
			if !w.joined {
				w.text.WriteByte('\n')
			}
			w.joined = false
		}
		w.open = w.open[:len(w.open)-1]
	}
}

func (w *wordBody) start(name string) {
	switch name {
	case "ins", "moveTo", "del", "moveFrom":
		w.tracked = true
		if added := name == "ins" || name == "moveTo"; added == w.rejecting {
			w.leftOutAt = len(w.open)
			w.joined = w.joined || w.parent(2) == "pPr"
		}
	case "Fallback", "rt": // a second copy of a text box, and a pronunciation guide
		w.leftOutAt = len(w.open)
	case "txbxContent":
		if text := w.text.String(); text != "" && !strings.HasSuffix(text, "\n") {
			w.text.WriteByte('\n')
		}
	default:
		if w.parent(1) == "r" && !w.runHidden {
			w.text.WriteString(wordCharacters[name])
		}
	}
}
