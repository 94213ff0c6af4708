package grammar

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

// NewSettler returns English's joint inference, or without joint one that minds no agreement.
func NewSettler(words *lexicon.Lexicon, minConfidence float32, joint bool) correct.Settler {
	settler := correct.Settler{
		MinConfidence: minConfidence, IsRisky: isRisky, IsReal: wordCheck{words}.isReal, Withdraw: keepCapitalsTogether,
	}
	if joint {
		settler.LinksOf = func(_ string, s *essay.Sentence) []infer.Link { return linksOf(s.Words) }
	}
	return settler
}

// isRisky leaves out pronouns, since one that goes nearly always repeats a noun, and present verbs, since learners
// leave out a past ending far more often than they write a needless one. A change of a whole verb group is mostly a rule's.
func isRisky(s *essay.Sentence, edit *essay.Edit) bool {
	switch edit.Type {
	case "U:PREP", "U:PART", "U:VERB", "U:NOUN", "U:ADJ", "U:ADV":
		return true
	case "R:VERB:TENSE":
		return slices.ContainsFunc(s.Words, func(w essay.Word) bool {
			return (w.XPOS == "VBD" || w.XPOS == "VBN" || w.XPOS == "MD") && s.Tokens[w.First] == edit.Span
		})
	}
	return false
}

// keepCapitalsTogether lets a run of nouns and adjectives lose all its capitals or none: "High School" is no "High school".
func keepCapitalsTogether(text string, s *essay.Sentence) {
	isInRun := func(w *essay.Word) bool {
		return (w.UPOS == "NOUN" || w.UPOS == "PROPN" || w.UPOS == "ADJ") && letters.CaseOf(w.Norm) == letters.Title
	}
	for at := 1; at < len(s.Words); at++ {
		var lowerings []*essay.Edit
		from := at
		for ; at < len(s.Words) && isInRun(&s.Words[at]); at++ {
			start := s.Tokens[s.Words[at].First].Start
			lowers := func(e essay.Edit) bool { return e.Applied && e.Start == start && correct.Lowers(text, &e) }
			if i := slices.IndexFunc(s.Edits, lowers); i >= 0 {
				lowerings = append(lowerings, &s.Edits[i])
			}
		}
		for _, edit := range lowerings {
			edit.Applied = len(lowerings) == at-from
		}
	}
}
