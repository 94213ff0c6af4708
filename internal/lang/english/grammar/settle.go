package grammar

import (
	"slices"
	"sort"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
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
	case "U:PREP", "U:PART", "U:VERB", "U:NOUN", "U:ADJ", "U:ADV", "M:PREP":
		return true
	case "R:VERB:TENSE":
		return slices.ContainsFunc(s.Words, func(w essay.Word) bool {
			return (w.XPOS == "VBD" || w.XPOS == "VBN" || w.XPOS == "MD") && s.Tokens[w.First] == edit.Span
		})
	}
	return putsToBeforeAGerund(s, edit) || cutsOffAClause(s, edit)
}

// wordFrom returns the first word that starts at an offset or later, or one past the last.
func wordFrom(s *essay.Sentence, offset int32) int {
	return sort.Search(len(s.Words), func(i int) bool { return s.Tokens[s.Words[i].First].Start >= offset })
}

// putsToBeforeAGerund finds "the risk to failing", which is right after only a few words, such as "key".
func putsToBeforeAGerund(s *essay.Sentence, edit *essay.Edit) bool {
	if edit.Replacement == "to" {
		next := wordFrom(s, edit.End)
		return next < len(s.Words) && s.Words[next].XPOS == "VBG"
	}
	if edit.Type != "R:VERB:FORM" || !strings.HasSuffix(edit.Replacement, "ing") {
		return false
	}
	at := wordFrom(s, edit.Start)
	return at > 0 && strings.EqualFold(s.Words[at-1].Norm, "to")
}

// cutsOffAClause finds a new full stop before a conjunction whose clause may belong to what comes first: "we win. If we try".
func cutsOffAClause(s *essay.Sentence, edit *essay.Edit) bool {
	if !strings.HasPrefix(edit.Replacement, ". ") {
		return false
	}
	at := wordFrom(s, edit.Start)
	return at < len(s.Words) && subordinators[letters.Fold(s.Words[at].Norm)]
}

var subordinators = orthography.Set("if even unless when while because since although though")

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
