package markup

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// NUCLE is not XML: it has no root, leaves some paragraphs open, and does not escape & or <.
var (
	nucleStart     = regexp.MustCompile(`\A\s*(?:<[^<>]*>\s*){0,2}<DOC\s+nid=[^<>]*>\s*<TEXT>`)
	nucleDocument  = regexp.MustCompile(`<DOC\s[^<>]*>`)
	nucleBreak     = regexp.MustCompile(`</?(?:P|TITLE|REFERENCE)>(?:[ \t]*[\r\n])?`)
	nucleAnnotator = regexp.MustCompile(`(?s)(<ANNOTATION\b[^<>]*>)(.*?)</ANNOTATION>`)
	nucleMistake   = regexp.MustCompile(`(?s)(<MISTAKE\b[^<>]*>)(.*?)</MISTAKE>`)
	sgmlAttribute  = regexp.MustCompile(`(\w+)=(?:"([^"]*)"|'([^']*)'|([^\s>]+))`)
)

// IsNUCLE tells whether a file starts as the SGML of NUCLE and the CoNLL shared tasks does.
func IsNUCLE(head string) bool { return nucleStart.MatchString(head) }

func splitNUCLE(text, _ string) (essays []Essay, err error) {
	if !IsNUCLE(text) {
		return nil, nil
	}
	tags := nucleDocument.FindAllStringIndex(text, -1)
	line, counted := 1, 0
	for i, tag := range tags {
		end := len(text)
		if i+1 < len(tags) {
			end = tags[i+1][0]
		}
		line, counted = line+strings.Count(text[counted:tag[0]], "\n"), tag[0]
		e := nucleEssay(text[tag[1]:end])
		e.Line = line
		for _, attribute := range attributesOf(text[tag[0]:tag[1]]) {
			if attribute.Name == "nid" {
				e.ID = attribute.Value
			} else {
				e.Details = append(e.Details, attribute)
			}
		}
		essays = append(essays, e)
	}
	return essays, nil
}

func attributesOf(tag string) (attributes []Detail) {
	for _, match := range sgmlAttribute.FindAllStringSubmatch(tag, -1) {
		attributes = append(attributes, Detail{match[1], match[2] + match[3] + match[4]})
	}
	return attributes
}

func nucleEssay(document string) (e Essay) {
	body := strings.Replace(document, "<TEXT>", "", 1)
	for _, end := range []string{"</TEXT>", "<ANNOTATION", "</DOC>"} {
		body, _, _ = strings.Cut(body, end)
	}
	var paragraphs []string
	var offsets [][]int32 // of each code point of each paragraph, in the essay
	length := 0
	for _, paragraph := range nucleBreak.Split(body, -1) {
		if strings.TrimSpace(paragraph) == "" {
			continue
		}
		paragraph = strings.Trim(paragraph, "\r\n")
		inEssay := byteOffsets(paragraph)
		for i := range inEssay {
			inEssay[i] += int32(length)
		}
		paragraphs, offsets, length = append(paragraphs, paragraph), append(offsets, inEssay), length+len(paragraph)+len("\n\n")
	}
	e.Text = strings.Join(paragraphs, "\n\n")
	for _, annotation := range nucleAnnotator.FindAllStringSubmatch(document, -1) {
		annotator := strconv.Itoa(int(e.Reference.Annotators))
		if attributes := attributesOf(annotation[1]); len(attributes) > 0 {
			annotator = attributes[0].Value
		}
		e.Reference.Annotators++
		for _, mistake := range nucleMistake.FindAllStringSubmatch(annotation[2], -1) {
			e.Reference.Edits = append(e.Reference.Edits, nucleEdit(mistake[1], mistake[2], annotator, offsets))
		}
	}
	return e
}

func nucleEdit(tag, content, annotator string, offsets [][]int32) essay.ReferenceEdit {
	numbers := map[string]int{}
	for _, attribute := range attributesOf(tag) {
		numbers[attribute.Name], _ = strconv.Atoi(attribute.Value)
	}
	offset := func(side string) int32 {
		paragraph, character := numbers[side+"_par"], numbers[side+"_off"]
		if paragraph < 0 || paragraph >= len(offsets) || character < 0 || character >= len(offsets[paragraph]) {
			return Misplaced
		}
		return offsets[paragraph][character]
	}
	kind, _ := child(content, spanOf(0, len(content)), "TYPE")
	edit := essay.ReferenceEdit{Type: kind.In(content), Annotator: annotator}
	edit.Start, edit.End = offset("start"), offset("end")
	// Um (unclear meaning) and Cit (citation) have an empty correction that deletes nothing.
	correction, found := child(content, spanOf(0, len(content)), "CORRECTION")
	if found && (correction.End > correction.Start || edit.Type != "Um" && edit.Type != "Cit") {
		edit.Corrections = []string{correction.In(content)}
	}
	return edit
}
