package ingest

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// selector picks XML elements by any of several paths, such as "body div[type=answer], head".
// XPath's spelling of the same thing, //body//div[@type='answer'], is understood too.
type selector [][]step

// step is one element of a path. Each lies somewhere inside the one before.
type step struct {
	name  string
	tests []field
	// numbered lets a number follow the name, as in answer1 and answer2.
	numbered bool
}

var (
	stepPattern = regexp.MustCompile(`\A[\s/>]*([\pL\pN_.:*-]+)((?:\[[^\]]*\])*)\s*([,|]?)`)
	testPattern = regexp.MustCompile(`\[\s*@?([^\]=\s]*)\s*(?:=\s*["']?([^\]]*?)["']?\s*)?\]`)
)

func parseSelector(text string) (selector, error) {
	var paths selector
	var path []step
	for text = strings.TrimSpace(text); text != ""; {
		match := stepPattern.FindStringSubmatch(text)
		if match == nil || strings.Count(match[2], "[") != len(testPattern.FindAllString(match[2], -1)) {
			return nil, errors.New("name XML elements like essay, or body div[type=answer]")
		}
		next := step{name: localName(match[1])}
		for _, test := range testPattern.FindAllStringSubmatch(match[2], -1) {
			next.tests = append(next.tests, field{name: localName(test[1]), value: test[2]})
		}
		path, text = append(path, next), text[len(match[0]):]
		if match[3] != "" || text == "" {
			paths, path = append(paths, path), nil
		}
	}
	return paths, nil
}

func localName(name string) string { return name[strings.IndexByte(name, ':')+1:] }

func unnumbered(name string) string { return strings.TrimRight(name, "0123456789_-") }

func byName(name string) selector { return selector{{{name: name}}} }

func (s selector) matches(e *element) bool {
	return slices.ContainsFunc(s, func(path []step) bool {
		last := len(path) - 1
		if !path[last].matches(e) {
			return false
		}
		for above := e.parent; above != nil && last > 0; above = above.parent {
			if path[last-1].matches(above) {
				last--
			}
		}
		return last == 0
	})
}

func (s step) matches(e *element) bool {
	name := e.name
	if s.numbered {
		name = unnumbered(name)
	}
	if name == "" || s.name != "*" && !strings.EqualFold(s.name, name) {
		return false
	}
	return !slices.ContainsFunc(s.tests, func(test field) bool {
		value := e.attribute(test.name)
		return value == "" || test.value != "" && value != test.value
	})
}

// find returns the outermost elements that match, at or below e.
func (s selector) find(e *element) (found []*element) {
	e.walk(func(at *element) bool {
		if s.matches(at) {
			found = append(found, at)
			return false
		}
		return true
	})
	return found
}
