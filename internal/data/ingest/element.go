package ingest

import (
	"regexp"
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
}

var (
	// blocks are set off by a blank line, and breaks stand for a line break.
	blocks = []string{"p", "div", "ab", "head", "title", "para", "paragraph", "opener", "closer", "salute", "signed", "dateline", "item", "li", "l", "u"}
	breaks = []string{"lb", "br"}
	// units are words and sentences, which need a space between them even where the file has none.
	units = []string{"s", "sentence", "w", "tok", "token"}
	// editorial elements hold what the learner did not write or struck out: an annotator's correction or note, and page furniture.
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
	return e.is(editorial) || e.name == "c" && e.parent.name == "NS" || e.name == "tag" && e.parent.name == "change"
}

// indentation is a line break that lays out the file and is no part of the essay.
var indentation = regexp.MustCompile(`[ \t]*\n[ \t]+`)

// prose gathers what a learner wrote from elements.
type prose struct {
	paragraphs []string
	current    []byte
	// edited is set when an editorial element was left out.
	edited bool
}

// proseOf returns the text of elements. That of one plain element stays exactly as it is.
func proseOf(elements []*element) (text string, edited bool) {
	var p prose
	if len(elements) == 1 && !elements[0].hasElements() {
		for _, run := range elements[0].children {
			p.current = append(p.current, run.text...)
		}
		if text := string(p.current); !strings.HasPrefix(text, "\n") {
			return text, false
		}
		p.current = nil
	}
	for _, e := range elements {
		p.add(e)
		p.endParagraph()
	}
	return strings.Join(p.paragraphs, "\n\n"), p.edited
}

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
				p.current = append(p.current, ' ')
			}
			p.add(child)
		}
	}
}

func (p *prose) addText(text string, parent *element) {
	if isBlank(text) && (parent.name == "choice" || parent.name == "subst") {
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
	if text := strings.TrimSpace(string(p.current)); text != "" {
		p.paragraphs = append(p.paragraphs, text)
	}
	p.current = p.current[:0]
}

// fieldSet gathers an XML record's metadata, joining the values of a name that repeats.
type fieldSet struct {
	names  []string
	values map[string][]string
}

func (f *fieldSet) add(name, value string) {
	if isBlank(value) {
		return
	}
	if f.values == nil {
		f.values = map[string][]string{}
	}
	if f.values[name] == nil {
		f.names = append(f.names, name)
	}
	f.values[name] = append(f.values[name], strings.TrimSpace(value))
}

// addBelow adds what lies in e outside the essay's own elements. A value is named after its element
// and that element's type: <div type="question"><p>…</p></div> is div.question.
func (f *fieldSet) addBelow(e *element, label string, essay map[*element]bool) {
	for _, child := range e.children {
		if child.name == "" {
			continue
		}
		name, kind := child.name, ""
		if label != "" && child.is([]string{"p", "span", "ab"}) {
			name = label
		}
		for _, attribute := range []string{"role", "subtype", "type", "name", "key"} {
			if value := child.attribute(attribute); value != "" && len(child.children) > 0 && !essay[child] {
				name, kind = name+"."+value, attribute
				break
			}
		}
		for _, a := range child.attributes {
			if a.name != kind {
				f.add(name+"."+a.name, a.value)
			}
		}
		if essay[child] {
			continue
		}
		if child.hasOwnText() && !holdsAny(child, essay) {
			text, _ := proseOf([]*element{child})
			f.add(name, text)
		} else {
			f.addBelow(child, name, essay)
		}
	}
}

func holdsAny(e *element, set map[*element]bool) (found bool) {
	e.walk(func(at *element) bool {
		found = found || set[at]
		return !found
	})
	return found
}
