package correct

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

// Independent is the decoder that applies each edit on its own merits, for comparison with joint inference.
const Independent = "independent"

// Settler chooses the edits that are applied.
type Settler struct {
	MinConfidence float32
	// IsRisky, if set, finds the edits that change what the writer said when they are wrong.
	IsRisky func(s *essay.Sentence, edit *essay.Edit) bool
	// IsReal is asked about each word, in small letters, that edits would make of the words written around them.
	IsReal func(word string, written []string) bool
	// LinksOf gives the words that must agree. Without it, the edits must only not overlap.
	LinksOf func(text string, s *essay.Sentence) []infer.Link
	// Withdraw, if set, takes back the chosen edits that the language cannot have without others.
	Withdraw func(text string, s *essay.Sentence)
}

// Settle marks the edits of a sentence that are to be applied.
// In raw text, they leave no non-word that the learner did not write.
func (t Settler) Settle(e *essay.Essay, s *essay.Sentence) {
	text, check, minConfidence := e.Text, wordCheck{t.IsReal, e.Text}, t.MinConfidence
	if !e.Given { // given tokens are pieces of words already
		s.Edits = check.dropHarmful(s.Edits)
	}
	problem := infer.Problem{MinConfidence: minConfidence}
	if t.LinksOf != nil {
		problem.Rivals = func(a, b *essay.Edit) bool { return areRivals(text, a, b) }
		mustAgree := func(e essay.Edit) bool { return len(e.Concords) > 0 && e.Confidence >= minConfidence }
		if slices.ContainsFunc(s.Edits, mustAgree) {
			problem.Links = t.LinksOf(text, s)
		}
	}
	problem.Worth = func(edit *essay.Edit) (extra float32) {
		if t.IsRisky != nil && t.IsRisky(s, edit) {
			extra = minConfidence - RiskyMinimum(minConfidence)
		}
		// A grammatical edit of a misspelt word mends its spelling too, so it is worth both.
		for _, respelling := range s.Respellings {
			if edit.Module != essay.ModuleSpelling && edit.Start <= respelling.Start && respelling.End <= edit.End {
				extra += max(respelling.Confidence-minConfidence, 0)
			}
		}
		return extra
	}
	infer.Settle(s.Edits, problem)
	if t.Withdraw != nil {
		t.Withdraw(text, s)
	}
	if !e.Given {
		check.withdrawHarmful(s.Edits)
	}
}

// A risky edit needs so many times the odds of another.
const riskyOdds = 2

// RiskyMinimum returns the confidence that a risky edit needs, given that which others do.
func RiskyMinimum(usual float32) float32 { return riskyOdds * usual / (riskyOdds*usual + 1 - usual) }

// Lowers tells whether an edit of a text takes a word's capital away.
func Lowers(text string, edit *essay.Edit) bool {
	return edit.Type == essay.TypeOrthography && letters.StartsUpper(edit.In(text)) && !letters.StartsUpper(edit.Replacement)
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
	if Lowers(text, b) && strings.HasSuffix(a.Replacement, ".") {
		return true // ", Other" needs a full stop or a small letter, not both
	}
	isApart := func(e *essay.Edit) bool { return e.Module == essay.ModuleSpelling || e.Type == essay.TypeOrthography }
	isMark := func(e *essay.Edit) bool { return strings.HasSuffix(e.Type, ":PUNCT") }
	return !isApart(a) && !isApart(b) && isMark(a) == isMark(b) && (len(a.Concords) == 0 || len(b.Concords) == 0)
}
