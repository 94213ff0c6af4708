package construction

import (
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
)

// whose mends "a man who car is red" and "a man who his car is red".
func whose(s *sentence, at int) *Cure {
	noun := at + 1
	if s.Tag(noun) == "PRP$" && s.Word(noun) != "my" && s.Word(noun) != "our" && s.Word(noun) != "your" {
		noun++
	}
	if !s.IsNoun(at-1) || s.Tag(noun) != "NN" || s.Lemma(noun+1) != "be" || !s.IsFinite(noun+1) || s.Tag(noun+2) == "VBG" ||
		parsed.UnitsOfTime[s.Lemma(noun)] || strings.HasSuffix(s.Word(noun), "day") {
		return nil
	}
	return replace(at, noun, "whose")
}

var wholes = orthography.Set("all everything anything something nothing thing things")

// relativeWhat mends "all what I have".
func relativeWhat(s *sentence, at int) *Cure {
	// These end a phrase, after which a question may follow: "tell us all what you saw", "first of all what is it".
	endsPhrase := s.Tag(at-2) == "PRP" || s.Word(at-1) == "all" && (s.IsAsked(at-1) || s.Tag(at-2) == "IN")
	if !wholes[s.Word(at-1)] || endsPhrase || s.IsFinite(at+1) && s.IsSubjectPronoun(at+2) {
		return nil
	}
	return replace(at, at+1, "that")
}

var (
	// contentNouns are followed by a whole clause: "the fact that I like it".
	contentNouns = orthography.Set("fact idea reason way time day year moment place news sign proof evidence feeling hope " +
		"opinion chance possibility point problem belief impression sense extent condition view thought fear risk case " +
		"conclusion message suggestion claim argument assumption indication doubt")
	// telling verbs take a hearer and then a clause: "I told the bank that I lost it".
	telling = orthography.Set("tell inform remind convince assure show promise warn teach persuade notify advise")
)

// resumptiveObject mends "the cake that I made it".
func resumptiveObject(s *sentence, at int) *Cure {
	const longestGroup = 3 // auxiliaries and adverbs
	noun, verb := at-1, at+2
	if s.Word(noun) == "," && s.Word(at) == "which" {
		noun--
	}
	for end := verb + longestGroup; verb < end && (s.Relation(verb) == "aux" || s.Tag(verb) == "RB"); {
		verb++
	}
	_, pronoun := s.PronounsFor(noun)
	if pronoun == "" || !s.IsSubjectPronoun(at+1) || !s.IsVerb(verb) || s.Word(verb+1) != pronoun || s.Tag(verb+1) != "PRP" ||
		s.Lemma(verb) == "be" || s.Tag(verb+2) == "JJ" || s.Tag(verb+2) == "DT" || s.Tag(verb+2) == "VB" ||
		s.Tag(verb+2) == "TO" || s.Word(at+1) == "it" || takeAClause[s.Lemma(verb)] && s.IsFinite(verb+2) {
		return nil
	}
	licensesAClause := func(i int) bool {
		word := s.Word(i)
		return telling[s.Lemma(i)] || word == "so" || word == "such" || word == "to" || word == "it" || word == "in"
	}
	const reach = 6 // words
	if s.Word(at) == "that" && (contentNouns[s.Lemma(noun)] || s.anyBetween(noun-reach, noun, licensesAClause)) {
		return nil
	}
	return replace(verb+1, verb+2)
}

// doubledSubject mends "My aunt she lives here".
func doubledSubject(s *sentence, at int) *Cure {
	const longestSubject = 3 // words
	pronoun, _ := s.PronounsFor(at - 1)
	if pronoun != s.Word(at) || !s.IsFinite(at+1) || orthography.IsClitic(s.Word(at+1)) || isOfTime(s.Lemma(at-1)) ||
		s.anyBetween(at+2, len(s.Words), s.IsFinite) { // "The people they met were kind"
		return nil
	}
	for start := at - 1; start >= max(0, at-longestSubject); start-- {
		if s.opensSentence(start) && s.NounPhraseEnd(start) == at && (start < at-1 || pronoun == "they") {
			return replace(at, at+1)
		}
	}
	return nil
}

var times = orthography.Set("morning afternoon evening night weekend summer winter spring autumn fall season term " +
	"moment way wonder doubt")

func isOfTime(lemma string) bool {
	return parsed.UnitsOfTime[lemma] || times[lemma] || strings.HasSuffix(lemma, "day")
}

// missingCopula mends "He very tired."
func missingCopula(s *sentence, at int) *Cure {
	if at != 0 || s.Tag(0) != "PRP" && s.Tag(0) != "PRP$" || s.Word(len(s.Words)-1) != "." {
		return nil
	}
	end := s.subjectEnd(0)
	quality := s.afterAdverbs(end)
	isVerbal := func(i int) bool { return s.IsFinite(i) || s.Tag(i) == "VB" && s.Tag(i-1) != "TO" }
	entry := s.Entry(quality)
	mayBeMistagged := quality == end && (entry.Is(lexicon.Base) || entry.Is(lexicon.Singular) && !s.IsSubjectPronoun(0))
	if end == parsed.None || s.Tag(quality) != "JJ" || s.IsNoun(quality+1) || s.anyBetween(0, len(s.Words), isVerbal) ||
		mayBeMistagged || entry.Is(lexicon.Past) && s.Word(quality-1) != "very" {
		return nil
	}
	return replace(end, end, s.beFor(end-1))
}

// takeAClause are the words whose object may be a clause with no "that".
var takeAClause = orthography.Set("think say know believe hope feel guess mean see hear find realize realise wish suppose " +
	"tell show remember notice agree bet promise understand decide imagine learn admit claim suggest assume " +
	"sure glad happy sorry afraid sad certain lucky clear true possible likely surprised aware convinced worried so such")

// runOn mends "We have a garden it is very big".
func runOn(s *sentence, at int) *Cure {
	if tag := s.Tag(at - 1); tag != "NN" && tag != "NNS" && tag != "JJ" {
		return nil
	}
	verb := s.subjectEnd(at)
	if s.Word(at) == "there" {
		verb = at + 1
	} else if tag := s.Tag(at); tag != "PRP" && tag != "PRP$" && tag != "DT" {
		return nil
	}
	if !s.IsFinite(verb) || !s.isWholeClause(verb) || contentNouns[s.Lemma(at-1)] || isOfTime(s.Lemma(at-1)) {
		return nil
	}
	first := s.lastFinite(at)
	opensAClause := func(i int) bool { return takeAClause[s.Lemma(i)] }
	if first == parsed.None || !s.standsAlone(first) || s.anyBetween(first, at, opensAClause) {
		return nil
	}
	return replace(at, at, ".")
}

// standsAlone tells whether a verb's subject opens the sentence, so that its clause is a main one.
func (s *sentence) standsAlone(verb int) bool {
	for start := range 2 {
		if s.opensSentence(start) && s.subjectEnd(start) > 0 && s.afterAdverbs(s.subjectEnd(start)) == verb {
			return true
		}
	}
	return false
}

var takeTwoObjects = orthography.Set("give call send offer buy bring teach ask pay lend owe consider make name")

// isWholeClause tells whether a verb has its complement, so that its clause cannot be a relative one: not "the book I read".
func (s *sentence) isWholeClause(verb int) bool {
	next := s.afterAdverbs(verb + 1)
	end := s.NounPhraseEnd(next)
	switch {
	case s.Lemma(verb) == "be" && (s.Tag(next) == "JJ" || s.Tag(next) == "CD"):
		end = next + 1
	case end == parsed.None || isOfTime(s.Lemma(end-1)) || takeAClause[s.Lemma(verb)] || takeTwoObjects[s.Lemma(verb)]:
		return false
	}
	return s.Tag(end) != "IN" && s.Tag(end) != "TO" && !s.IsVerb(end)
}
