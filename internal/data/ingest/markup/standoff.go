package markup

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/fce"
)

// Misplaced is the offset of an edit that does not fit its text. The reader leaves such edits out, and says so.
const Misplaced = -1

var (
	bratLine = regexp.MustCompile(`\A(?:[TREAMN#]\d+|\*)\t`)
	// bratSpan has the id, the type, the start, the end of the last fragment, and the text.
	bratSpan = regexp.MustCompile(`\A(T\d+)\t(\S+) (\d+) (?:[\d ;]+ )?(\d+)(?:\t(.*))?\z`)
	// bratRemark is a note or an attribute. It has its name, the span's id and any value.
	bratRemark = regexp.MustCompile(`\A[#AM]\d+\t(\S+) (T\d+)(?:[\t ](.*))?\z`)
)

// IsBrat tells whether a file holds brat's standoff annotations.
func IsBrat(head string) bool { return bratLine.MatchString(firstLine(head)) }

// Brat reads the annotations of a text as REALEC has them: a span's note is its correction, and Delete removes it.
// Annotations without a single correction, such as named entities, are not taken for errors.
func Brat(text, annotations string) essay.Reference {
	var edits []essay.ReferenceEdit
	var quoted []string
	byID := map[string]int{}
	eachLine(annotations, func(l line) bool {
		if span := bratSpan.FindStringSubmatch(l.text); span != nil && !strings.HasPrefix(span[2], "pos_") {
			start, _ := strconv.ParseInt(span[3], 10, 32) // too large a number is cut to one that fits no text
			end, _ := strconv.ParseInt(span[4], 10, 32)
			if strings.Contains(strings.TrimSuffix(l.text, span[5]), ";") {
				span[5] = fragmented
			}
			byID[span[1]], quoted = len(edits), append(quoted, span[5])
			edits = append(edits, essay.ReferenceEdit{Span: spanOf(int(start), int(end)), Type: span[2]})
		}
		return true
	})
	corrected := false
	eachLine(annotations, func(l line) bool {
		remark := bratRemark.FindStringSubmatch(l.text)
		if remark == nil {
			return true
		}
		if i, known := byID[remark[2]]; known && quoted[i] != fragmented {
			if name := strings.ToLower(remark[1]); name == "delete" {
				edits[i].Corrections, corrected = []string{""}, true
			} else if (name == "annotatornotes" || name == "correction") && remark[3] != "" && edits[i].Corrections == nil {
				edits[i].Corrections, corrected = []string{remark[3]}, true
			}
		}
		return true
	})
	if !corrected {
		return essay.Reference{}
	}
	// Whether CRLF was counted as one character depends on the machine that the annotators used.
	offsets := byteOffsets(text)
	placed, misplaced := placeBrat(text, edits, quoted, offsets)
	offsets = slices.DeleteFunc(offsets, func(at int32) bool { return at > 0 && strings.HasPrefix(text[at-1:], "\r\n") })
	if other, otherMisplaced := placeBrat(text, edits, quoted, offsets); otherMisplaced < misplaced {
		placed = other
	}
	return essay.Reference{Edits: placed, Annotators: 1}
}

// fragmented stands for the text of a span in several pieces, which no one replacement can mend.
const fragmented = "\t"

// placeBrat turns code points into bytes, and checks each span against the text that it quotes.
// It also counts the spans that fail.
func placeBrat(text string, edits []essay.ReferenceEdit, quoted []string, offsets []int32) ([]essay.ReferenceEdit, int) {
	placed, misplaced := slices.Clone(edits), 0
	for i := range placed {
		edit := &placed[i]
		edit.Span = inBytes(edit.Span, offsets)
		// The length is tested first, so that the work is bounded by the size of the annotations.
		if edit.Start == Misplaced || quoted[i] != fragmented && (int(edit.End-edit.Start) > 2*len(quoted[i])+len(" \r\n") ||
			!slices.Equal(strings.Fields(edit.In(text)), strings.Fields(quoted[i]))) {
			edit.Start, misplaced = Misplaced, misplaced+1
		}
	}
	return placed, misplaced
}

func inBytes(codePoints essay.Span, offsets []int32) essay.Span {
	if codePoints.Start < 0 || codePoints.Start > codePoints.End || int(codePoints.End) >= len(offsets) {
		return essay.Span{Start: Misplaced}
	}
	return essay.Span{Start: offsets[codePoints.Start], End: offsets[codePoints.End]}
}

// BEA reads the edits of the BEA 2019 shared task's JSON: [[annotator, [[start, end, correction, type]]]].
func BEA(text, edits string) (essay.Reference, error) {
	var annotations []json.RawMessage
	if err := json.Unmarshal([]byte(edits), &annotations); err != nil {
		return essay.Reference{}, err
	}
	line, err := json.Marshal(map[string]any{"text": text, "edits": annotations})
	if err != nil {
		return essay.Reference{}, err
	}
	parsed, err := fce.Parse(line)
	if err != nil {
		return essay.Reference{}, err
	}
	reference, offsets := essay.Reference{Annotators: int32(len(annotations))}, byteOffsets(text)
	for _, m := range parsed.Marks {
		edit := essay.ReferenceEdit{Type: m.Type, Annotator: strconv.Itoa(m.Annotator)}
		edit.Span = inBytes(spanOf(m.Start, m.End), offsets)
		if m.Correction != nil {
			edit.Corrections = []string{*m.Correction}
		}
		reference.Edits = append(reference.Edits, edit)
	}
	return reference, nil
}
