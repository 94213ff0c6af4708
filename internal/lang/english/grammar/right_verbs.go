package grammar

import (
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// minCompanionDoubt is the network's doubt of a preposition from which it is expected to change with its verb.
const minCompanionDoubt = 0.5

// spoilsAVerb finds the changes of a right verb that the network likes, because it goes by the nearest words.
func (s sentence) spoilsAVerb(c *correct.Candidate) bool {
	if c.To-c.From != 1 || c.Size != 1 || c.From == 0 {
		return false
	}
	return s.strandsAPreposition(c) || s.partsJoinedVerbs(c) || s.unpastsARelativeClause(c) || s.inflectsASubjunctive(c)
}

// strandsAPreposition finds "thanks for talk". Where "for" is itself doubted, the two changes make "to talk".
func (s sentence) strandsAPreposition(c *correct.Candidate) bool {
	before := c.From - 1
	return c.Kind.Category == correct.OfVerbForm && s.TagAt(c.From) == "VBG" && s.TagAt(before) == "IN" &&
		s.WordAt(before) != "to" && s.Word(c.First()) == s.Words[c.From].Lemma && s.Places[before].Doubt < minCompanionDoubt
}

// partsJoinedVerbs finds "it helps students and prepare them", where the finite verb before has the same ending.
func (s sentence) partsJoinedVerbs(c *correct.Candidate) bool {
	if c.Kind.Category != correct.OfAgreement || s.TagAt(c.From) != "VBZ" || s.TagAt(c.From-1) != "CC" {
		return false
	}
	for i := c.From - 2; i >= 0; i-- {
		switch s.TagAt(i) {
		case "VBZ":
			return s.Places[i].Doubt < minCompanionDoubt
		case "VBP", "VBD", "MD":
			return false
		}
	}
	return false
}

// unpastsARelativeClause finds "they use the skills that they learn", whose "learned" told what came before.
func (s sentence) unpastsARelativeClause(c *correct.Candidate) bool {
	return s.TagAt(c.From) == "VBD" && strings.HasPrefix(s.Words[c.From].Deprel, "acl") && s.towardsPast(c) < 0 &&
		s.Words[c.From].UPOS == "VERB"
}

// maxSubjectWords is the longest subject that is looked past.
const maxSubjectWords = 4

// inflectsASubjunctive finds "we demand that she stays" and "stayed", where the bare verb was right.
func (s sentence) inflectsASubjunctive(c *correct.Candidate) bool {
	if c.Kind.Category != correct.OfAgreement && c.Kind.Category != correct.OfTense || s.WordAt(c.From) != s.Words[c.From].Lemma {
		return false
	}
	for i := c.From - 2; i >= max(1, c.From-1-maxSubjectWords) && !s.Places[i+1].IsVerb; i-- {
		if s.WordAt(i) == "that" {
			return lexicon.IsMandative(strings.ToLower(s.Words[i-1].Norm))
		}
	}
	return false
}
