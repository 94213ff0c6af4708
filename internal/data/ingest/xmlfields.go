package ingest

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// fieldSet gathers a record's metadata, joining the values of a name that repeats.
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

// fill gives a record the fields. The one at the index id, unless that is -1, becomes its id.
func (f *fieldSet) fill(record *Record, id int) {
	for i, name := range f.names {
		if value := strings.Join(f.values[name], "; "); i == id {
			record.ID = value
		} else {
			addField(record.Metadata, name, value)
		}
	}
}

// maxCorpusDetailBytes keeps a corpus's description of itself from being copied into every essay's metadata.
const maxCorpusDetailBytes = 200

// xmlFields gathers all that a record says beside its essay, and what it inherits from the elements around it.
func xmlFields(record xmlRecord, holders []*element) *fieldSet {
	essay := make(map[*element]bool, len(holders))
	for _, holder := range holders {
		essay[holder] = true
	}
	fields := &fieldSet{}
	for _, a := range record.attributes {
		fields.add(a.name, a.value)
	}
	if !essay[record.element] {
		fields.addAll(record.children, "", essay)
	}
	for above := record.parent; above.parent != nil; above = above.parent {
		inherited := &fieldSet{}
		for _, a := range above.attributes {
			inherited.add(above.name+"."+a.name, a.value)
		}
		for _, detail := range record.around {
			if detail.parent == above {
				inherited.addDetail(detail, above.parent.parent == nil && detail.hasElements(), fields)
			}
		}
		for _, name := range inherited.names {
			for _, value := range inherited.values[name] {
				fields.add(name, value)
			}
		}
	}
	return fields
}

// addDetail adds an element from outside the record. A name that the nearer fields have is set apart by where it came from.
func (f *fieldSet) addDetail(detail *element, mayDescribeCorpus bool, nearer *fieldSet) {
	found := &fieldSet{}
	found.addAll([]*element{detail}, "", nil)
	for _, name := range found.names {
		value := strings.Join(found.values[name], "; ")
		if nearer.values[name] != nil && strings.HasPrefix(name, detail.name) {
			name = detail.parent.name + "." + name
		} else if nearer.values[name] != nil {
			name = detail.name + "." + name
		}
		if !mayDescribeCorpus || len(value) <= maxCorpusDetailBytes {
			f.add(name, value)
		}
	}
}

// addAll adds what lies in elements outside the essay's own. A value is named after its element
// and that element's type: <div type="question"><p>…</p></div> is div.question.
func (f *fieldSet) addAll(elements []*element, label string, essay map[*element]bool) {
	for _, e := range elements {
		if e.name == "" {
			continue
		}
		name, kind := e.name, ""
		if label != "" && e.is([]string{"p", "span", "ab"}) {
			name = label
		}
		if len(e.children) > 0 && !essay[e] {
			if kind = namingAttribute(e); kind != "" {
				name += "." + e.attribute(kind)
			}
		}
		for _, a := range e.attributes {
			if a.name != kind {
				f.add(name+"."+a.name, a.value)
			}
		}
		if essay[e] {
			continue
		}
		if e.hasOwnText() && !holdsAny(e, essay) {
			f.add(name, proseOf(e).String())
		} else {
			f.addAll(e.children, name, essay)
		}
	}
}

// namingAttribute returns the attribute that says what an element holds, or "".
func namingAttribute(e *element) string {
	names := []string{"role", "subtype", "type", "name", "key", "attribute-name"}
	if i := slices.IndexFunc(names, func(name string) bool { return e.attribute(name) != "" }); i >= 0 {
		return names[i]
	}
	// BAWE writes <p n="first language">. Elsewhere n is a running number, such as p3.12.
	if n := e.attribute("n"); strings.IndexFunc(n, unicode.IsLetter) == 0 && !runningNumber.MatchString(n) {
		return "n"
	}
	return ""
}

func holdsAny(e *element, set map[*element]bool) (found bool) {
	e.walk(func(at *element) bool {
		found = found || set[at]
		return !found
	})
	return found
}

var runningNumber = regexp.MustCompile(`\A(?:[a-z]{1,4}\d[\d.;]*)+\z`)
