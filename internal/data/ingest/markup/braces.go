package markup

import (
	"regexp"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// braces is UA-GEC's notation: {wrong=>right:::error_type=Grammar}.
var braces = regexp.MustCompile(`\{([^{}]*?)=>([^{}]*?)(:::[^{}]*)?\}`)

func cleanBraces(e *Essay, seen bool) bool {
	if !strings.Contains(e.Text, "=>") {
		return false
	}
	seen = seen || strings.Contains(e.Text, ":::")
	return e.unwrap(func(text string) (marks []mark) {
		for _, at := range braces.FindAllStringSubmatchIndex(text, -1) {
			wrong, right := group(text, at, 1), group(text, at, 2)
			if !seen && strings.HasSuffix(wrong, " ") && strings.HasPrefix(right, " ") {
				continue // {rain => wet} is a learner's own arrow
			}
			edit := essay.ReferenceEdit{Span: spanOf(at[2], at[3])}
			if right != "NO_SUGGESTIONS" {
				edit.Corrections = strings.Split(right, "|")
			}
			for attribute := range strings.SplitSeq(group(text, at, 3), ":::") {
				if name, value, named := strings.Cut(attribute, "="); named && strings.HasSuffix(name, "type") {
					edit.Type = value
				} else if !named && edit.Type == "" {
					edit.Type = attribute
				}
			}
			marks = append(marks, mark{spanOf(at[0], at[1]), edit})
		}
		return marks
	})
}
