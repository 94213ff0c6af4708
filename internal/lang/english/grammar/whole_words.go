package grammar

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// maxWordBytes bounds the search for the ends of a written word.
const maxWordBytes = 64

// hostsOfNot are all the words that "n't" is written against, in the shape that they then take.
var hostsOfNot = orthography.Set("do does did is are was were have has had could would should must " +
	"might need ought dare ca wo sha ai")

// wordCheck guarantees that edits leave real words, where they change only a piece of a written one.
type wordCheck struct {
	lexicon *lexicon.Lexicon
	text    string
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

func (w wordCheck) isReal(word string, written []string) bool {
	if host, negated := strings.CutSuffix(word, "n't"); negated {
		return hostsOfNot[host]
	}
	for _, clitic := range orthography.Rules.Clitics {
		if host, found := strings.CutSuffix(word, clitic); found {
			return clitic != "'m" && (slices.Contains(written, host) || w.isReal(host, written)) || host == "i"
		}
	}
	entry := w.lexicon.Entry(w.lexicon.Find(word))
	return (entry.IsListed() || entry.IsName() || word == "cannot") && word != "ca" && word != "wo"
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
