package ingest

import (
	"slices"
	"strings"
)

// element is an XML element or, when it has no name, a run of text.
type element struct {
	name       string
	attributes []field
	text       string
	parent     *element
	children   []*element
	// Outside a record, records counts those that have begun in this element, and recordsBefore those before it in its parent.
	records, recordsBefore int
}

var (
	// blocks are set off by a blank line, and breaks stand for a line break.
	blocks = []string{
		"p", "div", "div1", "div2", "div3", "div4", "ab", "head", "title", "para", "paragraph",
		"opener", "closer", "salute", "signed", "dateline", "item", "li", "l", "u",
	}
	breaks = []string{"lb", "br"}
	// units are words and sentences, which need a space between them even where the file has none.
	units = []string{"s", "sentence", "w", "tok", "token"}
	// editorial elements hold what the learner did not write or struck out: an annotator's correction or note,
	// and page furniture.
	editorial = []string{"corr", "correction", "correct", "reg", "expan", "note", "comment", "del", "fw", "figdesc", "teiheader"}
)

func (e *element) is(names []string) bool { return slices.Contains(names, strings.ToLower(e.name)) }

func (e *element) attribute(name string) string {
	for _, a := range e.attributes {
		if strings.EqualFold(a.name, name) {
			return a.value
		}
	}
	return ""
}

// walk visits e and the elements below it, going no deeper where visit returns false.
func (e *element) walk(visit func(*element) bool) {
	if e.name != "" && visit(e) {
		for _, child := range e.children {
			child.walk(visit)
		}
	}
}

func (e *element) hasElements() bool {
	return slices.ContainsFunc(e.children, func(child *element) bool { return child.name != "" })
}

func (e *element) hasOwnText() bool {
	return slices.ContainsFunc(e.children, func(child *element) bool { return !isBlank(child.text) })
}

func (e *element) isEditorial() bool {
	// The Cambridge Learner Corpus writes <NS><i>wrong</i><c>right</c></NS>, and EFCAMDAT <change>…<tag>.
	return e.is(editorial) || e.name == "c" && e.parent.name == "NS" ||
		(e.name == "tag" || e.name == "symbol") && e.parent.name == "change"
}

// child returns the first child of a name, or nil.
func (e *element) child(name string) *element {
	if i := slices.IndexFunc(e.children, func(child *element) bool { return child.name == name }); i >= 0 {
		return e.children[i]
	}
	return nil
}

func (e *element) childText(name string) string {
	if child := e.child(name); child != nil {
		return proseOf(child).String()
	}
	return ""
}

func (e *element) isInside(name string) bool {
	return e.parent != nil && (e.parent.name == name || e.parent.isInside(name))
}
