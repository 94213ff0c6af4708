package correct

import (
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
)

func appliedOf(t Settler, text string, edits ...essay.Edit) (applied []bool) {
	t.IsReal = func(string, []string) bool { return true }
	s := &essay.Sentence{Edits: edits}
	t.Settle(&essay.Essay{Text: text}, s)
	for _, edit := range s.Edits {
		applied = append(applied, edit.Applied)
	}
	return applied
}

func editOf(start, end int32, replacement, errorType string, confidence float32) essay.Edit {
	return essay.Edit{Span: essay.Span{Start: start, End: end}, Replacement: replacement, Type: errorType, Confidence: confidence}
}

// Twice the odds of 0.4 is a probability of 0.571.
func TestARiskyEditNeedsTwiceTheOdds(t *testing.T) {
	isTense := func(_ *essay.Sentence, edit *essay.Edit) bool { return edit.Type == "R:VERB:TENSE" }
	settle := func(minimum float32) []bool {
		return appliedOf(Settler{MinConfidence: minimum, IsRisky: isTense}, "go go go",
			editOf(0, 2, "went", "R:VERB:TENSE", 0.57), editOf(3, 5, "went", "R:VERB:TENSE", 0.58),
			editOf(6, 8, "goes", "R:VERB:SVA", 0.4))
	}
	expect(t, settle(0.4), false, true, true)
	expect(t, settle(0), true, true, true)
}
