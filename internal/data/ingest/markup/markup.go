// Package markup parts what a learner wrote from what a corpus put around it: headers, tags and corrections.
//
// Each shape is one file, and one row of layouts or inlineShapes. A shape must show itself beyond doubt, since
// learners write brackets, colons and arrows too.
package markup

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// Essay is a learner's text, with what was found around it.
type Essay struct {
	// ID is empty unless the markup names the essay.
	ID   string
	Text string
	// Line is where the essay starts in a file that holds several, and otherwise 0.
	Line      int
	Details   []Detail
	Reference essay.Reference
}

// Detail is a named fact about an essay or its writer.
type Detail struct{ Name, Value string }

// layouts are the ways in which a text file holds essays. The first that returns any is taken.
// Choice is the value of --text-field.
var layouts = []struct {
	note  string
	split func(text, choice string) ([]Essay, error)
}{
	{"read as a CHAT transcript, of which only the learner's turns are the essay", splitCHAT},
	{"read as NUCLE's SGML, with its MISTAKE elements as reference edits", splitNUCLE},
	{"each code line in angle brackets starts an essay, and is its id", splitAtCodeLines},
	{"header lines in angle brackets were kept as metadata", splitAtAngleHeaders},
	{"only the section with the learner's text is the essay, and the others were kept as metadata", splitSections},
	{"the labelled lines above the essay were kept as metadata", splitLabelHeader},
}

// inlineShapes are the kinds of markup inside an essay, in the order of their removal. Each reports whether it found any.
// Seen tells that an earlier essay of the file had this shape, so that weaker signs will do.
var inlineShapes = [...]struct {
	note  string
	clean func(e *Essay, seen bool) bool
}{
	{"corrections in <change> or <NS> tags were taken out of the essays, and kept as reference edits", cleanCorrectionTags},
	{"HTML tags and entities in the essays were read as formatting", cleanHTML},
	{"corrections written {wrong=>right} were taken out of the essays, and kept as reference edits", cleanBraces},
	{"corrections written [wrong]{right} were taken out of the essays, and kept as reference edits", cleanBrackets},
}

// Split returns the essays of a text file, and a note on its layout. It returns none for ordinary text.
// An error says which flag settles a file that can be read in two ways.
func Split(text, choice string) (essays []Essay, note string, err error) {
	for _, layout := range layouts {
		if essays, err := layout.split(text, choice); len(essays) > 0 || err != nil {
			return essays, layout.note, err
		}
	}
	return nil, "", nil
}

// Cleaner takes the markup out of one file's essays. The zero value is ready.
type Cleaner struct{ seen [len(inlineShapes)]bool }

// Clean leaves only the learner's words in the essay's text, and returns a note for each shape that it met.
func (c *Cleaner) Clean(e *Essay) (notes []string) {
	if !strings.ContainsAny(e.Text, "<{&") {
		return nil
	}
	for i, shape := range inlineShapes {
		if shape.clean(e, c.seen[i]) {
			c.seen[i], notes = true, append(notes, shape.note)
		}
	}
	return notes
}

// line is a line of a file, without the white space around it.
type line struct {
	text string
	// number counts from 1. Start and next are the offsets of this line and the one after it.
	number, start, next int
}

// eachLine passes on the lines that are not blank, whatever ends them, until use returns false.
func eachLine(text string, use func(line) bool) {
	for start, number := 0, 1; start < len(text); number++ {
		next := len(text)
		if end := strings.IndexAny(text[start:], "\r\n"); end >= 0 {
			if next = start + end + 1; strings.HasPrefix(text[next-1:], "\r\n") {
				next++
			}
		}
		content := strings.TrimSpace(strings.TrimPrefix(text[start:next], "\uFEFF")) // files are pasted together with their marks
		if content != "" && !use(line{text: content, number: number, start: start, next: next}) {
			return
		}
		start = next
	}
}

func firstLine(text string) (first string) {
	eachLine(text, func(l line) bool {
		first = l.text
		return false
	})
	return first
}

// onlyOneIsWholeFile clears the line of an essay that is alone in its file.
func onlyOneIsWholeFile(essays []Essay) []Essay {
	if len(essays) == 1 {
		essays[0].Line = 0
	}
	return essays
}
