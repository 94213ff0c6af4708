package markup

import (
	"html"
	"regexp"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// Correction tags reach an essay as text when they were in CDATA or in a table's cell. They are seldom well formed there.
var (
	correctionTag = regexp.MustCompile(`<(/?)(change|NS)(?:\s[^<>]*)?>`)
	typeAttribute = regexp.MustCompile(`\A<NS\s[^<>]*?type=["']?([^"'\s>]*)`)
	breakOrEntity = regexp.MustCompile(`(?i)<br\s*/?>|</?p>|&#?\w+;`)
)

func cleanCorrectionTags(e *Essay, _ bool) bool {
	if !strings.Contains(e.Text, "</change>") && !strings.Contains(e.Text, "</NS>") || !e.unwrap(findCorrectionTags) {
		return false
	}
	e.replaceAll(breakOrEntity, func(found string) string {
		if found[0] == '<' {
			return "\n"
		}
		return html.UnescapeString(found)
	})
	for _, edit := range e.Reference.Edits {
		for i, correction := range edit.Corrections {
			edit.Corrections[i] = html.UnescapeString(correction)
		}
	}
	return true
}

func findCorrectionTags(text string) (marks []mark) {
	var open []int
	for _, tag := range correctionTag.FindAllStringSubmatchIndex(text, -1) {
		if group(text, tag, 1) == "" {
			open = tag
			continue
		}
		if open != nil && group(text, open, 2) == group(text, tag, 2) {
			inside, whole := spanOf(open[1], tag[0]), spanOf(open[0], tag[1])
			if group(text, tag, 2) == "NS" {
				marks = append(marks, mark{whole, cambridgeEdit(text, group(text, open, 0), inside)})
			} else if edit, ok := efcamdatEdit(text, inside); ok {
				marks = append(marks, mark{whole, edit})
			}
		}
		open = nil
	}
	return marks
}

// efcamdatEdit reads <selection>wrong</selection><tag><symbol>type</symbol><correct>right</correct></tag>.
func efcamdatEdit(text string, inside essay.Span) (edit essay.ReferenceEdit, ok bool) {
	wrong, hasWrong := child(text, inside, "selection")
	right, hasRight := child(text, inside, "correct")
	symbol, _ := child(text, inside, "symbol")
	edit = essay.ReferenceEdit{Span: wrong, Type: html.UnescapeString(symbol.In(text))}
	edit.Corrections = EFCAMDATCorrections(edit.Type, right.In(text))
	return edit, hasWrong || hasRight
}

// EFCAMDATCorrections tells a deletion, which has the symbol D, from an error that a teacher marked and left to the learner.
func EFCAMDATCorrections(symbol, correct string) []string {
	if correct == "" && symbol != "D" {
		return nil
	}
	return []string{correct}
}

// cambridgeEdit reads <i>wrong</i><c>right</c>, of which either may be missing. With neither, the error is only marked.
func cambridgeEdit(text, openingTag string, inside essay.Span) essay.ReferenceEdit {
	edit := essay.ReferenceEdit{Span: inside}
	if kind := typeAttribute.FindStringSubmatch(openingTag); kind != nil {
		edit.Type = kind[1]
	}
	wrong, hasWrong := child(text, inside, "i")
	if right, hasRight := child(text, inside, "c"); hasWrong || hasRight {
		edit.Span, edit.Corrections = wrong, []string{right.In(text)}
	}
	return edit
}

// child finds the content of an element. That of a missing one is empty, at the start of the span.
func child(text string, inside essay.Span, name string) (content essay.Span, found bool) {
	start, end := strings.Index(inside.In(text), "<"+name+">"), strings.LastIndex(inside.In(text), "</"+name+">")
	if start < 0 || end < start {
		return essay.Span{Start: inside.Start, End: inside.Start}, strings.Contains(inside.In(text), "<"+name+"/>")
	}
	return spanOf(int(inside.Start)+start+len(name)+len("<>"), int(inside.Start)+end), true
}
