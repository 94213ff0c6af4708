package markup

import (
	"regexp"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// brackets is the notation of COWS-L2H: [wrong]{right}<type>. Some errors have no type, or several.
// A space may come before the braces only where a type follows, since "[1] {sic}" could be anybody's.
var brackets = regexp.MustCompile(`\[([^\[\]{}]*)\](?:\{([^{}]*)\}((?:<[^<>\n]*>)*)| \{([^{}]*)\} ?((?:<[^<>\s]*>)+))`)

func cleanBrackets(e *Essay, _ bool) bool {
	if !strings.Contains(e.Text, "]{") && !strings.Contains(e.Text, "] {") {
		return false
	}
	return e.unwrap(func(text string) (marks []mark) {
		for _, at := range brackets.FindAllStringSubmatchIndex(text, -1) {
			right, types := group(text, at, 2)+group(text, at, 4), group(text, at, 3)+group(text, at, 5)
			marks = append(marks, mark{spanOf(at[0], at[1]), essay.ReferenceEdit{
				Span: spanOf(at[2], at[3]), Corrections: []string{right},
				Type: strings.ReplaceAll(strings.Trim(types, "<>"), "><", " "),
			}})
		}
		return marks
	})
}
