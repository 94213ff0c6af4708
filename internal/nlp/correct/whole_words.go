package correct

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
)

// maxWordBytes bounds the search for the ends of a written word.
const maxWordBytes = 64

// wordCheck guarantees that edits leave real words, where they change only a piece of a written one.
type wordCheck struct {
	isReal func(word string, written []string) bool
	text   string
}

func isOfAWord(r rune) bool {
	return unicode.IsLetter(r) || letters.IsApostrophe(r) || letters.IsInvisible(r)
}

// around widens a span to the ends of the written words that it touches.
func (w wordCheck) around(span essay.Span) essay.Span {
	before := w.text[max(0, span.Start-maxWordBytes):span.Start]
	after := w.text[span.End:min(len(w.text), int(span.End)+maxWordBytes)]
	span.Start -= int32(len(before) - len(strings.TrimRightFunc(before, isOfAWord)))
	span.End += int32(len(after) - len(strings.TrimLeftFunc(after, isOfAWord)))
	return span
}

func writtenWords(text string) (words []string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isOfAWord(r) }) {
		if word = strings.Trim(letters.Fold(word), "'"); word != "" {
			words = append(words, word)
		}
	}
	return words
}

// allows tells whether some edits, in text order, make no word that is neither real nor already written there.
func (w wordCheck) allows(edits ...*essay.Edit) bool {
	whole := w.around(essay.Span{Start: edits[0].Start, End: edits[len(edits)-1].End})
	result, done := "", whole.Start
	for _, edit := range edits {
		result, done = result+w.text[done:edit.Start]+edit.Replacement, edit.End
	}
	written := writtenWords(whole.In(w.text))
	return !slices.ContainsFunc(writtenWords(result+w.text[done:whole.End]), func(word string) bool {
		return !slices.Contains(written, word) && !w.isReal(word, written)
	})
}

// isTheUsers tells an override, which may write any word.
func isTheUsers(edit *essay.Edit) bool {
	return edit.Module == essay.ModuleSpelling && edit.Confidence == 1
}

// dropHarmful removes the edits that would make a non-word by themselves.
func (w wordCheck) dropHarmful(edits []essay.Edit) []essay.Edit {
	return slices.DeleteFunc(edits, func(edit essay.Edit) bool { return !isTheUsers(&edit) && !w.allows(&edit) })
}

// withdrawHarmful gives up the least sure of the applied edits that make a non-word together. The edits are in text order.
func (w wordCheck) withdrawHarmful(edits []essay.Edit) {
	var touching []*essay.Edit
	settle := func() {
		for len(touching) > 1 && !w.allows(touching...) {
			weakest := slices.MinFunc(touching, func(a, b *essay.Edit) int { return cmp.Compare(a.Confidence, b.Confidence) })
			weakest.Applied = false
			touching = slices.DeleteFunc(touching, func(edit *essay.Edit) bool { return edit == weakest })
		}
		touching = touching[:0]
	}
	for i := range edits {
		if !edits[i].Applied {
			continue
		}
		if len(touching) > 0 && w.around(touching[len(touching)-1].Span).End < edits[i].Start {
			settle()
		}
		touching = append(touching, &edits[i])
	}
	settle()
}
