package markup

import (
	"regexp"
	"strings"
)

var (
	// angleField is <Name: value>, <name=value>, <name>value</name> or, as in CLEC, <NAME value>.
	angleField = regexp.MustCompile(`\A\s*(?:<(\pL[^<>:=]{0,60})[:=]([^\n]*?)>\s*(<|\z)|` +
		`<([\pL][\pL\d_ -]{0,40})>([^<>]*)</[^<>]+>|<([A-Z][A-Z\d]{0,11}) ([^<>]*)>)`)
	endOfHeader = regexp.MustCompile(`(?i)\A<(?:end[ _]?(?:of )?header|/header)>\z`)
	// groupTag opens or closes a part of a header, such as one of the writers of a joint essay.
	groupTag = regexp.MustCompile(`(?i)\A</?(?:header|student ?\d*)>\z`)
	textTags = regexp.MustCompile(`(?is)\A<(?:text|essay|body)>(.*)</(?:text|essay|body)>\z`)
)

// minUnendedFields is how many fields make a header that does not mark its end.
// A learner may well put <Title: My town> above an essay, and a name beside it.
const minUnendedFields = 3

// angleHeader is a run of header lines.
type angleHeader struct {
	details []Detail
	first   line
	// next is the offset of the line after it.
	next  int
	ended bool
}

// splitAtAngleHeaders reads the layout of Crow and MACAWS, and such files pasted together.
func splitAtAngleHeaders(text, _ string) ([]Essay, error) {
	if first := firstLine(text); !strings.HasPrefix(first, "<") || startsAsHTML.MatchString(first) {
		return nil, nil
	}
	var headers []angleHeader
	var open angleHeader
	finish := func() {
		if open.isSure() && (len(headers) == 0 || open.details[0].Name == headers[0].details[0].Name) {
			headers = append(headers, open)
		}
		open = angleHeader{}
	}
	hasEnd := strings.Contains(text, "<End Header>")
	eachLine(text, func(l line) bool {
		taken := open.add(l)
		if !taken && hasEnd && len(headers) == 0 && len(open.details) > 0 { // a value of several lines, or a stray remark
			open.details = append(open.details, Detail{"header", l.text})
		} else if !taken || open.ended {
			finish()
			return len(headers) > 0
		}
		return true
	})
	finish()
	essays := make([]Essay, len(headers))
	for i, header := range headers {
		end := len(text)
		if i+1 < len(headers) {
			end = headers[i+1].first.start
		}
		body := strings.TrimSpace(textTags.ReplaceAllString(strings.TrimSpace(text[header.next:end]), "$1"))
		if body == "" && !header.ended { // the essay is in one of those tags
			return nil, nil
		}
		essays[i] = Essay{Text: body, Line: header.first.number, Details: header.details}
	}
	return onlyOneIsWholeFile(essays), nil
}

func (h *angleHeader) isSure() bool {
	return len(h.details) > 0 && h.ended || len(h.details) >= minUnendedFields && !isLetterHead(h.details) ||
		hasCorpusLabel(h.details)
}

// add takes a line, if it belongs to a header.
func (h *angleHeader) add(l line) bool {
	if l.text[0] != '<' || textTags.MatchString(l.text) || startsAsHTML.MatchString(l.text) {
		return false
	}
	if h.ended = endOfHeader.MatchString(l.text); !h.ended && !groupTag.MatchString(l.text) {
		var details []Detail
		for rest := l.text; rest != ""; {
			at := angleField.FindStringSubmatchIndex(rest)
			if at == nil {
				return false
			}
			name := group(rest, at, 1) + group(rest, at, 4) + group(rest, at, 6)
			value := group(rest, at, 2) + group(rest, at, 5) + group(rest, at, 7)
			details = append(details, Detail{strings.TrimSpace(name), strings.TrimSpace(value)})
			rest = rest[at[1]-len(group(rest, at, 3)):]
		}
		h.details = append(h.details, details...)
	}
	if h.first.number == 0 {
		h.first = l
	}
	h.next = l.next
	return true
}
