package markup

import (
	"regexp"
	"strings"
)

var (
	// learnerHeading opens the learner's section. A learner may write a plainHeading too, so that one needs a header above it.
	learnerHeading = regexp.MustCompile(`(?i)\A(?:learner|student)(?:['’]s)? (?:text|essay|answer|response|writing)\z`)
	plainHeading   = regexp.MustCompile(`(?i)\A(?:original(?: text)?|text|essay|answer|response)\z`)
	// laterHeading opens a section that somebody else wrote.
	laterHeading = regexp.MustCompile(`(?i)\A(?:target hypothesis|corrected(?: text| version| essay)?|corrections?|` +
		`(?:teacher|rater|examiner)(?:['’]s)? (?:comments?|feedback|notes?|corrections?))(?: ?\d)?\z`)
	missingSection = regexp.MustCompile(`(?i)\ANo target hypothesis(?: \d)? available\.?\z`)
	lastRule       = regexp.MustCompile(`(?:\A|[\r\n])\s*(?:-{3,}|={3,}|_{3,}|\*{3,})\z`)
)

// maxHeaderLines is how far into a file the learner's section may begin.
const maxHeaderLines = 200

// splitSections reads the layout of MERLIN: labelled lines, the learner's text, and then its corrected versions.
func splitSections(text, _ string) ([]Essay, error) {
	e, heading, found := sectionHeader(text)
	if !found {
		return nil, nil
	}
	// The heading's line may hold the first words, after its colon.
	text = text[heading.start+strings.IndexByte(text[heading.start:], ':')+1:]
	name, start, later := "", 0, 0
	end := func(at int) {
		content := strings.TrimSpace(lastRule.ReplaceAllString(strings.TrimSpace(text[start:at]), ""))
		if later == 0 {
			e.Text = content
		} else if name != "" && content != "" {
			e.Details = append(e.Details, Detail{name, content})
		}
		later++
	}
	eachLine(text, func(l line) bool {
		if label, ok := labelled(l.text); ok && laterHeading.MatchString(label.Name) {
			end(l.start)
			name, start = label.Name, l.start+strings.IndexByte(text[l.start:], ':')+1
		} else if missingSection.MatchString(l.text) {
			end(l.start)
			name, start = "", l.next
		}
		return true
	})
	if end(len(text)); len(e.Details) == 0 {
		return nil, nil
	}
	return []Essay{e}, nil
}

// sectionHeader reads up to the heading of the learner's section.
func sectionHeader(text string) (e Essay, heading line, found bool) {
	var unlabelled []string
	eachLine(text, func(l line) bool {
		label, ok := labelled(l.text)
		switch {
		case ok && learnerHeading.MatchString(label.Name) && (len(unlabelled) == 0 || hasCorpusLabel(e.Details)),
			ok && plainHeading.MatchString(label.Name) && hasCorpusLabel(e.Details):
			heading, found = l, true
		case ok && label.Value != "":
			e.Details = append(e.Details, label)
		case !ok && !rule.MatchString(l.text) && !strings.EqualFold(l.text, "metadata"):
			unlabelled = append(unlabelled, l.text)
		}
		return !found && l.number < maxHeaderLines && (len(e.Details) > 0 || len(unlabelled) <= 1)
	})
	if len(unlabelled) > 0 {
		e.Details = append(e.Details, Detail{"header", strings.Join(unlabelled, "\n")})
	}
	return e, heading, found
}
