package ingest

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/ingest/markup"
)

// indentation is a line break that lays out the file and is no part of the essay.
var indentation = regexp.MustCompile(`[ \t]*\n[ \t]+`)

// prose gathers what a learner wrote from elements.
type prose struct {
	// text holds the finished paragraphs.
	text, current []byte
	// edited is set when an editorial element was left out.
	edited bool
	edits  []*essay.ReferenceEdit
	// unplaced points at the offsets that still count from the start of the current paragraph.
	unplaced []*int32
}

// proseOf reads the text of elements. That of one plain element stays exactly as it is.
func proseOf(elements ...*element) *prose {
	p := &prose{}
	if len(elements) == 1 && !elements[0].hasElements() {
		for _, run := range elements[0].children {
			p.text = append(p.text, run.text...)
		}
		if len(p.text) == 0 || p.text[0] != '\n' {
			return p
		}
		p.text = nil
	}
	for _, e := range elements {
		p.add(e)
		p.endParagraph()
	}
	return p
}

func (p *prose) String() string { return string(p.text) }

func (p *prose) add(e *element) {
	for i, child := range e.children {
		switch {
		case child.name == "":
			p.addText(child.text, e)
		case child.isEditorial():
			p.edited = p.edited || len(child.children) > 0
		case child.is(breaks) && child.attribute("break") != "no":
			p.current = append(p.current, '\n')
		case child.is(blocks) && (child.name != "u" || !e.hasOwnText()): // beside text, <u> is an underline and no utterance
			p.endParagraph()
			p.add(child)
			p.endParagraph()
		default:
			if i > 0 && child.is(units) && e.children[i-1].name != "" {
				p.addText(" ", e)
			}
			p.addCorrected(child)
		}
	}
}

// addCorrected adds an element, and the correction that it holds, if it does.
func (p *prose) addCorrected(e *element) {
	edit := correctionIn(e)
	if edit == nil {
		p.add(e)
		return
	}
	edit.Start, p.edits, p.unplaced = int32(len(p.current)), append(p.edits, edit), append(p.unplaced, &edit.Start)
	p.add(e)
	edit.End, p.unplaced = int32(len(p.current)), append(p.unplaced, &edit.End)
}

// correctionIn knows the error tags of the Cambridge Learner Corpus, EFCAMDAT and TEI.
func correctionIn(e *element) *essay.ReferenceEdit {
	switch e.name {
	case "NS":
		edit := &essay.ReferenceEdit{Type: e.attribute("type")}
		if e.child("i") != nil || e.child("c") != nil {
			edit.Corrections = []string{e.childText("c")}
		}
		return edit
	case "change":
		tag := e
		if e.child("tag") != nil {
			tag = e.child("tag")
		}
		symbol, correct := tag.childText("symbol"), tag.childText("correct")
		return &essay.ReferenceEdit{Type: symbol, Corrections: markup.EFCAMDATCorrections(symbol, correct)}
	case "choice":
		for _, name := range []string{"corr", "reg"} {
			if right := e.child(name); right != nil {
				return &essay.ReferenceEdit{Type: right.attribute("type"), Corrections: []string{e.childText(name)}}
			}
		}
	}
	return nil
}

func (p *prose) addText(text string, parent *element) {
	if isBlank(text) && (parent.name == "choice" || parent.name == "subst" || parent.name == "change") {
		return
	}
	if strings.Contains(text, "\n") {
		paragraphs := strings.Split(text, "\n\n")
		for i := range paragraphs {
			paragraphs[i] = indentation.ReplaceAllString(paragraphs[i], " ")
		}
		text = strings.Join(paragraphs, "\n\n")
	}
	if n := len(p.current); n > 0 && (p.current[n-1] == ' ' || p.current[n-1] == '\n') {
		text = strings.TrimPrefix(text, " ") // the space on the far side of a break, or of something left out
	}
	p.current = append(p.current, text...)
}

func (p *prose) endParagraph() {
	unindented := strings.TrimLeftFunc(string(p.current), unicode.IsSpace)
	paragraph := strings.TrimSpace(unindented)
	if paragraph != "" && len(p.text) > 0 {
		p.text = append(p.text, "\n\n"...)
	}
	for _, offset := range p.unplaced {
		*offset = int32(len(p.text) + min(max(int(*offset)-(len(p.current)-len(unindented)), 0), len(paragraph)))
	}
	p.text, p.current, p.unplaced = append(p.text, paragraph...), p.current[:0], nil
}

// reference returns the corrections. Checked tells that an annotator read the essay, even if it has none.
func (p *prose) reference(checked bool) (reference essay.Reference) {
	for _, edit := range p.edits {
		reference.Edits = append(reference.Edits, *edit)
	}
	if checked || len(p.edits) > 0 {
		reference.Annotators = 1
	}
	return reference
}
