// Package construction finds the errors of structure that teachers list, by a rule for each. They are too rare in
// corrected corpora for a model to learn. A rule says nothing of how far to trust it: that is measured on those corpora.
package construction

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
)

// clauseReach is the most words that a rule looks at on either side. It keeps the work on a long sentence linear.
const clauseReach = 25

// Cure puts other words, in small letters, in place of words[From:To].
type Cure struct {
	// Rule is the key under which a model stores the rule's record.
	Rule     string
	From, To int
	Words    []string
}

func replace(from, to int, words ...string) *Cure { return &Cure{From: from, To: to, Words: words} }

// sentence is what the rules see.
type sentence struct {
	parsed.Sentence
	fluency *fluency.Model
}

// rule returns the cure for an error whose telltale word is at a place, or nil.
type rule struct {
	name string
	find func(s *sentence, at int) *Cure
}

// rulesByWord holds the rules under the words that set them off.
var rulesByWord = func() map[string][]rule {
	const asking = "why where when how what which"
	byWord := map[string][]rule{}
	for _, r := range []struct {
		words string
		rule
	}{
		{asking, rule{"question order", questionOrder}},
		{asking, rule{"question without do", questionWithoutDo}},
		{asking, rule{"question in a clause", invertedClause}},
		{"no not", rule{"negation without do", negationWithoutDo}},
		{"no nobody nothing nowhere", rule{"double negation", doubleNegation}},
		{"more most", rule{"comparison", comparison}},
		{"since for", rule{"since or for", sinceOrFor}},
		{"ago yesterday last", rule{"tense against time", tenseAgainstTime}},
		{"will", rule{"future in a time clause", futureInTimeClause}},
		{"who", rule{"whose", whose}},
		{"what", rule{"relative what", relativeWhat}},
		{"that which", rule{"resumptive object", resumptiveObject}},
		{"he she it they", rule{"doubled subject", doubledSubject}},
	} {
		for word := range strings.FieldsSeq(r.words) {
			byWord[word] = append(byWord[word], r.rule)
		}
	}
	return byWord
}()

// rulesByTag are tried on every word, and start by looking at its tag.
var rulesByTag = []rule{
	{"missing copula", missingCopula}, {"light verb", lightVerb}, {"run-on", runOn}, {"bare genitive", bareGenitive},
	{"third person", missingThirdPerson},
}

// Find calls visit with each cure, in the order of the words that set the rules off.
func Find(words parsed.Sentence, counts *fluency.Model, visit func(*Cure)) {
	s := &sentence{words, counts}
	for at := range s.Words {
		for _, rules := range [...][]rule{rulesByWord[s.Word(at)], rulesByTag} {
			for _, r := range rules {
				if cure := r.find(s, at); cure != nil && !slices.Contains(cure.Words, "") && !s.isQuoted(at) {
					cure.Rule = r.name
					visit(cure)
				}
			}
		}
	}
}

// isQuoted finds speech, whose dialect is the speaker's own.
func (s *sentence) isQuoted(at int) (quoted bool) {
	for i := max(0, at-clauseReach); i < at; i++ {
		quoted = quoted != (s.Word(i) == `"`)
	}
	return quoted
}

func (s *sentence) lower(from, to int) (words []string) {
	for i := from; i < to; i++ {
		words = append(words, s.Word(i))
	}
	return words
}

func (s *sentence) isMark(i int) bool {
	return i < 0 || i >= len(s.Words) || s.Words[i].UPOS == "PUNCT"
}

var linkers = orthography.Set("and but or so because if when while that which who whom where although though as since until " +
	"than what how why whether unless before after")

// endsClause tells whether a word is a mark, or one that may bring in another clause.
func (s *sentence) endsClause(i int) bool {
	return s.isMark(i) && s.Tag(i) != "HYPH" || linkers[s.Word(i)]
}

// nextFinite returns the first finite verb from i on that no linker or mark comes before.
func (s *sentence) nextFinite(i int) int {
	for end := i + clauseReach; i < end && !s.endsClause(i); i++ {
		if s.IsFinite(i) {
			return i
		}
	}
	return parsed.None
}

// lastFinite is nextFinite, looking backwards from the word before i.
func (s *sentence) lastFinite(i int) int {
	for end := i - clauseReach; i > end && !s.endsClause(i-1); i-- {
		if s.IsFinite(i - 1) {
			return i - 1
		}
	}
	return parsed.None
}

// anyBetween tells whether a test holds for a word in a range, within reach of its start.
func (s *sentence) anyBetween(from, to int, test func(i int) bool) bool {
	for i := max(from, 0); i < min(to, len(s.Words), from+2*clauseReach); i++ {
		if test(i) {
			return true
		}
	}
	return false
}

func (s *sentence) afterAdverbs(i int) int {
	const most = 3
	for end := i + most; s.Tag(i) == "RB" && i < end; {
		i++
	}
	return i
}

var openers = orthography.Set("and but so then")

// opensSentence allows for one word such as "but" before it.
func (s *sentence) opensSentence(i int) bool { return i == 0 || i == 1 && openers[s.Word(0)] }

// subjectEnd returns the end of a pronoun in the subject's form, or of a noun phrase, that starts at i.
func (s *sentence) subjectEnd(i int) int {
	if s.Tag(i) == "PRP" && !s.IsSubjectPronoun(i) {
		return parsed.None
	}
	return s.NounPhraseEnd(i)
}
