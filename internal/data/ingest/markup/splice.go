package markup

import (
	"regexp"
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// maxNesting bounds corrections inside corrections. Each level costs a pass over the essay.
const maxNesting = 20

func spanOf(start, end int) essay.Span { return essay.Span{Start: int32(start), End: int32(end)} }

// cut replaces a span of an essay's text.
type cut struct {
	essay.Span
	with string
}

// splice makes cuts, which are in order and apart, and moves the reference edits with the text.
func (e *Essay) splice(cuts []cut) {
	var text strings.Builder
	newEnds, done := make([]int32, len(cuts)), int32(0)
	for i, c := range cuts {
		text.WriteString(e.Text[done:c.Start])
		text.WriteString(c.with)
		newEnds[i], done = int32(text.Len()), c.End
	}
	text.WriteString(e.Text[done:])
	moved := func(offset int32) int32 {
		before := sort.Search(len(cuts), func(i int) bool { return cuts[i].Start >= offset }) - 1
		if before < 0 {
			return offset
		}
		return newEnds[before] + max(0, offset-cuts[before].End)
	}
	for i := range e.Reference.Edits {
		edit := &e.Reference.Edits[i]
		edit.Start, edit.End = moved(edit.Start), moved(edit.End)
	}
	e.Text = text.String()
}

// mark is an inline correction. Its edit spans the learner's words, which lie inside the whole.
type mark struct {
	whole essay.Span
	edit  essay.ReferenceEdit
}

// unwrap leaves the learner's words in the place of each mark that find returns, and reports whether there was one.
// Find returns the innermost marks, in order, and is asked again for those around them.
func (e *Essay) unwrap(find func(text string) []mark) (found bool) {
	for range maxNesting {
		marks := find(e.Text)
		if len(marks) == 0 {
			break
		}
		cuts := make([]cut, 0, 2*len(marks))
		for _, m := range marks {
			before, after := e.Text[:m.whole.Start], e.Text[m.whole.End:]
			spaceBefore := before == "" || strings.ContainsRune(" \n", rune(before[len(before)-1]))
			if m.edit.Start == m.edit.End && spaceBefore && strings.HasPrefix(after, " ") {
				m.whole.End++ // one of the two spaces around a missing word is the annotator's
				for i, correction := range m.edit.Corrections {
					m.edit.Corrections[i] = strings.TrimSpace(correction) + " "
				}
			}
			cuts = append(cuts,
				cut{Span: essay.Span{Start: m.whole.Start, End: m.edit.Start}},
				cut{Span: essay.Span{Start: m.edit.End, End: m.whole.End}})
			e.Reference.Edits = append(e.Reference.Edits, m.edit)
		}
		e.splice(cuts)
		e.Reference.Annotators, found = max(e.Reference.Annotators, 1), true
	}
	return found
}

// group returns what a numbered group of a match holds.
func group(text string, match []int, number int) string {
	if match[2*number] < 0 {
		return ""
	}
	return text[match[2*number]:match[2*number+1]]
}

// replaceAll is Regexp.ReplaceAllStringFunc for an essay whose reference edits must follow.
func (e *Essay) replaceAll(pattern *regexp.Regexp, replace func(string) string) {
	var cuts []cut
	for _, at := range pattern.FindAllStringIndex(e.Text, -1) {
		cuts = append(cuts, cut{spanOf(at[0], at[1]), replace(e.Text[at[0]:at[1]])})
	}
	e.splice(cuts)
}

// SpaceInsertions gives an inserted word the space that parts it from its neighbour, which most corpora leave to the reader.
func SpaceInsertions(text string, edits []essay.ReferenceEdit) {
	startsWord := func(s string) bool { r, _ := utf8.DecodeRuneInString(s); return isWordRune(r) }
	endsWord := func(s string) bool { r, _ := utf8.DecodeLastRuneInString(s); return isWordRune(r) }
	for _, edit := range edits {
		before, after := text[:edit.Start], text[edit.End:]
		if edit.Start < edit.End || endsWord(before) && startsWord(after) {
			continue
		}
		for i, correction := range edit.Corrections {
			if endsWord(correction) && startsWord(after) {
				edit.Corrections[i] = correction + " "
			} else if endsWord(before) && startsWord(correction) {
				edit.Corrections[i] = " " + correction
			}
		}
	}
}

func isWordRune(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// Realign moves edits from one text to another that differs only in its white space. It fails if they differ in more.
func Realign(edits []essay.ReferenceEdit, from, to string) ([]essay.ReferenceEdit, bool) {
	if strings.Join(strings.Fields(from), "") != strings.Join(strings.Fields(to), "") {
		return nil, false
	}
	source, target := visibleCharacters(from), visibleCharacters(to)
	// gap returns the white space of the target that stands where an offset of the source does.
	gap := func(offset int32) essay.Span {
		next := sort.Search(len(source), func(i int) bool { return source[i].Start >= offset })
		space := spanOf(0, len(to))
		if next > 0 {
			space.Start = target[next-1].End
		}
		if next < len(target) {
			space.End = target[next].Start
		}
		return space
	}
	moved := slices.Clone(edits)
	for i, edit := range edits {
		first, last := gap(edit.Start), gap(edit.End)
		if moved[i].Start = first.End; startsWithSpace(from[edit.Start:]) {
			moved[i].Start = first.Start
		}
		if moved[i].End = last.End; startsWithSpace(from[edit.End:]) {
			moved[i].End = last.Start
		}
	}
	return moved, true
}

func startsWithSpace(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return text == "" || unicode.IsSpace(r)
}

func visibleCharacters(text string) (spans []essay.Span) {
	for at, r := range text {
		if !unicode.IsSpace(r) {
			spans = append(spans, spanOf(at, at+utf8.RuneLen(r)))
		}
	}
	return spans
}

// byteOffsets returns the offset of each code point of a text, and then its length.
func byteOffsets(text string) []int32 {
	offsets := make([]int32, 0, len(text)+1)
	for at := range text {
		offsets = append(offsets, int32(at))
	}
	return append(offsets, int32(len(text)))
}
