package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

// Settle marks the edits of a sentence that are to be applied. Without joint, it minds only that they do not overlap.
// In raw text, the result has no non-word that the learner did not write.
func Settle(words *lexicon.Lexicon, e *essay.Essay, s *essay.Sentence, minConfidence float32, joint bool) {
	text, check := e.Text, wordCheck{words, e.Text}
	if !e.Given { // given tokens are pieces of words already
		s.Edits = check.dropHarmful(s.Edits)
	}
	problem := infer.Problem{MinConfidence: minConfidence}
	if joint {
		problem.Rivals = func(a, b *essay.Edit) bool { return areRivals(text, a, b) }
		setsNumber := func(e essay.Edit) bool { return len(e.Numbers) > 0 && e.Confidence >= minConfidence }
		if slices.ContainsFunc(s.Edits, setsNumber) {
			problem.Links = linksOf(s.Words)
		}
	}
	// A grammatical edit of a misspelt word mends its spelling too, so it is worth both.
	problem.Worth = func(edit *essay.Edit) (extra float32) {
		for _, respelling := range s.Respellings {
			if edit.Module != essay.ModuleSpelling && edit.Start <= respelling.Start && respelling.End <= edit.End {
				extra += max(respelling.Confidence-minConfidence, 0)
			}
		}
		return extra
	}
	infer.Settle(s.Edits, problem)
	if !e.Given {
		check.withdrawHarmful(s.Edits)
	}
}

// maxRivalSpace is the most bytes of white space between two edits that are neighbours.
const maxRivalSpace = 2

// areRivals tells whether two neighbouring edits are probably two cures for one fault, each judged
// without the other: "to go" and "going". Spelling and capitals are apart from grammar, and agreement has its own rule.
func areRivals(text string, a, b *essay.Edit) bool {
	if a.Start > b.Start {
		a, b = b, a
	}
	if a.End < b.Start && (b.Start-a.End > maxRivalSpace || strings.TrimSpace(text[a.End:b.Start]) != "") {
		return false
	}
	lowers := b.Type == essay.TypeOrthography && letters.StartsUpper(b.In(text)) && !letters.StartsUpper(b.Replacement)
	if lowers && strings.HasSuffix(a.Replacement, ".") {
		return true // ", Other" needs a full stop or a small letter, not both
	}
	isApart := func(e *essay.Edit) bool { return e.Module == essay.ModuleSpelling || e.Type == essay.TypeOrthography }
	isMark := func(e *essay.Edit) bool { return strings.HasSuffix(e.Type, ":PUNCT") }
	return !isApart(a) && !isApart(b) && isMark(a) == isMark(b) && (len(a.Numbers) == 0 || len(b.Numbers) == 0)
}
