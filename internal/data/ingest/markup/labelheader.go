package markup

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// labelledLine is "Name: value", perhaps as a comment, where "name = value" is usual too.
	labelledLine = regexp.MustCompile(`\A(?:(\pL[\pL\d _/()'’.-]{0,50}):|[#@%]+\s*(\pL[\pL\d _/().-]{0,50})[:=])(.*)\z`)
	// corpusLabel is a label that compilers of corpora use, and learners who write a letter or a CV do not.
	corpusLabel = regexp.MustCompile(`(?i)\A(?:l1|corpus|subcorpus|(?:.* )?cefr(?:[ _].*)?|proficiency(?:[ _]level)?|` +
		`(?:author|learner|student|writer|participant|informant|text|essay|doc|document|file)[ _-]?(?:id|code))\z`)
	// learnerLabel is one that both might use. Several of them, ruled off from the text, are a header.
	learnerLabel = regexp.MustCompile(`(?i)\A(?:id|mother tongue|(?:native|first) language|level|task|prompt|` +
		`score|grade|genre|age|gender|sex)\z`)
	// taskLabel is a learnerLabel that has no place in a form or a CV.
	taskLabel   = regexp.MustCompile(`(?i)\A(?:level|task|prompt|score|genre)\z`)
	letterLabel = regexp.MustCompile(`(?i)\A(?:to|from|subject|cc|re|an|von|betreff|para|de|asunto|kellele|kellelt|teema)\z`)
	rule        = regexp.MustCompile(`\A(?:-{3,}|={3,}|_{3,}|\*{3,})\z`)
)

// minHeaderLines keeps one labelled line, which may be a title, as text.
const minHeaderLines = 2

func countLabels(details []Detail, pattern *regexp.Regexp) (count int) {
	for _, detail := range details {
		if pattern.MatchString(detail.Name) {
			count++
		}
	}
	return count
}

func hasCorpusLabel(details []Detail) bool {
	return len(details) >= minHeaderLines && countLabels(details, corpusLabel) > 0 ||
		countLabels(details, learnerLabel) >= minHeaderLines && countLabels(details, taskLabel) > 0
}

func isLetterHead(details []Detail) bool { return countLabels(details, letterLabel) >= minHeaderLines }

func labelled(text string) (Detail, bool) {
	match := labelledLine.FindStringSubmatch(text)
	if match == nil {
		return Detail{}, false
	}
	return Detail{strings.TrimSpace(match[1] + match[2]), strings.TrimSpace(match[3])}, true
}

// LabelledLines returns the details of a text whose every line is "Name: value", and otherwise none.
func LabelledLines(text string) (details []Detail) {
	eachLine(text, func(l line) bool {
		detail, ok := labelled(l.text)
		if details = append(details, detail); !ok {
			details = nil
		}
		return ok
	})
	return details
}

// splitLabelHeader reads labelled lines above an essay, which end at a blank line or a rule.
func splitLabelHeader(text, _ string) ([]Essay, error) {
	var details []Detail
	var last line
	ruled, commented := false, true
	eachLine(text, func(l line) bool {
		if rule.MatchString(l.text) {
			ruled, last = len(details) > 0, l
			return !ruled
		}
		detail, ok := labelled(l.text)
		// The essay may itself begin "To: Ana" or "Dear Sir:".
		begins := len(details) > 0 && l.number > last.number+1 || letterLabel.MatchString(detail.Name) && hasCorpusLabel(details)
		if !ok || begins {
			return false
		}
		details, last, commented = append(details, detail), l, commented && strings.ContainsRune("#@%", rune(l.text[0]))
		return true
	})
	setOff := (ruled || commented) && countLabels(details, learnerLabel) >= minHeaderLines
	body := strings.TrimSpace(text[last.next:])
	if !hasCorpusLabel(details) && !setOff || body == "" {
		return nil, nil
	}
	return []Essay{{Text: body, Details: slices.DeleteFunc(details, func(d Detail) bool { return d.Value == "" })}}, nil
}
