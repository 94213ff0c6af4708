package ingest

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// wordCharacters are the empty elements of a run that stand for a character.
var wordCharacters = map[string]string{"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}

// readWord reads the body of a Word document as one essay, a paragraph a line.
// Headers, footers, footnotes and comments are other parts of the file, and are left out.
func (s *source) readWord(document *zip.File) error {
	if document.UncompressedSize64 > 4*maxRecordBytes {
		return errTooLong
	}
	in, err := document.Open()
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	body := wordBody{rejecting: s.options.TrackedChanges == "reject"}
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
	if body.tracked && s.options.TrackedChanges == "" {
		s.note("read with its tracked changes accepted; if they are a teacher's corrections, give --tracked-changes reject")
	}
	return s.wholeEssay(strings.TrimSuffix(body.text.String(), "\n"))
}

// wordBody gathers the text of document.xml.
type wordBody struct {
	text strings.Builder
	open []string
	// hiddenAt is the depth of the element whose content is being left out, or 0.
	hiddenAt int
	// joined is set when the paragraph's own end is a tracked change that is left out.
	joined             bool
	rejecting, tracked bool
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
		if w.open = append(w.open, token.Name.Local); w.hiddenAt == 0 {
			w.start(token.Name.Local)
		}
	case xml.CharData:
		if name := w.parent(0); w.hiddenAt == 0 && (name == "t" || name == "delText") {
			w.text.Write(token)
		}
	case xml.EndElement:
		if w.hiddenAt == len(w.open) {
			w.hiddenAt = 0
		} else if w.hiddenAt == 0 && token.Name.Local == "p" {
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
			w.hiddenAt = len(w.open)
			w.joined = w.joined || w.parent(2) == "pPr"
		}
	case "Fallback", "rt": // a second copy of a text box, and a pronunciation guide
		w.hiddenAt = len(w.open)
	case "txbxContent":
		if text := w.text.String(); text != "" && !strings.HasSuffix(text, "\n") {
			w.text.WriteByte('\n')
		}
	default:
		if w.parent(1) == "r" {
			w.text.WriteString(wordCharacters[name])
		}
	}
}
