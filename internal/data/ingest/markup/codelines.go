package markup

import (
	"regexp"
	"strings"
)

var (
	// corpusCode is a code that no learner would write: <ICLE-FR-UCL-0027.2>, <BGSU1001>. Text may follow it on its line.
	corpusCode = regexp.MustCompile(`\A<((?:[A-Z][A-Za-z\d]*[-_.]){2,}[A-Za-z]*\d{2,}[\w.-]*|` +
		`[A-Z]{2,}(?:[-_]?\d{4,}[\w.-]*|(?:[-.]\w+)+[-.]\d+))>`)
	// numberedTitle, such as <Transport 01>, is a code only in a series. A learner's <Part 1> has too short a number.
	numberedTitle = regexp.MustCompile(`\A<(\pL[\pL\d ._-]{0,40}\d{2}[\w.]{0,4})>\z`)
)

// maxHeadingBytes is the length up to which the text above the first code is a heading, and not an essay.
const maxHeadingBytes = 200

// splitAtCodeLines reads the layout of ICLE and LOCNESS.
func splitAtCodeLines(text, _ string) ([]Essay, error) {
	pattern, least := corpusCode, 1
	if first := firstLine(text); !corpusCode.MatchString(first) {
		if least = 2; numberedTitle.MatchString(first) {
			pattern = numberedTitle
		}
	}
	var essays []Essay
	var above string
	start := 0
	end := func(at int) {
		if body := strings.TrimSpace(text[start:at]); len(essays) == 0 {
			above = body
		} else {
			essays[len(essays)-1].setBody(body)
		}
	}
	eachLine(text, func(l line) bool {
		if l.text[0] != '<' {
			return true
		}
		if code := pattern.FindStringSubmatch(l.text); code != nil {
			end(l.start)
			essays = append(essays, Essay{ID: code[1], Line: l.number})
			start = l.start + strings.Index(text[l.start:], code[0]) + len(code[0])
		}
		return true
	})
	if len(essays) < least {
		return nil, nil
	}
	end(len(text))
	if len(above) > maxHeadingBytes {
		return append([]Essay{{Text: above, Line: 1}}, essays...), nil
	}
	for i := 0; above != "" && i < len(essays); i++ {
		essays[i].Details = append(essays[i].Details, Detail{"heading", above})
	}
	return onlyOneIsWholeFile(essays), nil
}

// setBody takes what follows a code line, which may start with a header of the essay's own.
func (e *Essay) setBody(body string) {
	e.Text = body
	for _, split := range []func(text, choice string) ([]Essay, error){splitAtAngleHeaders, splitLabelHeader} {
		if found, err := split(body, ""); err == nil && len(found) == 1 {
			e.Text, e.Details = found[0].Text, found[0].Details
			return
		}
	}
}
