package construction

import (
	"strconv"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
)

var (
	amounts = orthography.Set("a many several some few long about almost over more than couple of")
	// lasting are the verbs of states and activities, which go on from a time.
	lasting = orthography.Set("be live work study learn play know wait stay teach")
)

func (s *sentence) isAmount(i int) bool { return s.Tag(i) == "CD" || amounts[s.Word(i)] }

// A number in this range is a year.
const firstYear, lastYear = 1900, 2100

// sinceOrFor mends "since two years" and "I have lived here for 2010".
func sinceOrFor(s *sentence, at int) *Cure {
	const longestAmount = 4 // words
	if s.Word(at) == "for" {
		year, _ := strconv.Atoi(s.Words[min(at+1, len(s.Words)-1)].Norm)
		have := s.lastFinite(at)
		isPerfect := parsed.FiniteHave[s.Word(have)] && lasting[s.Lemma(s.Head(have))] && s.Head(have) > have
		if isPerfect && firstYear <= year && year <= lastYear && s.isMark(at+2) {
			return replace(at, at+1, "since")
		}
		return nil
	}
	unit := at + 1
	for unit <= at+longestAmount && s.isAmount(unit) {
		unit++
	}
	datesIt := s.anyBetween(unit+1, unit+3, func(i int) bool { return pointsInTime[s.Word(i)] })
	if unit == at+1 || !parsed.UnitsOfTime[s.Lemma(unit)] || datesIt || s.nextFinite(unit) == unit+1 {
		return nil
	}
	return replace(at, at+1, "for")
}

var pointsInTime = orthography.Set("ago old back before after earlier of")

var lastPeriods = orthography.Set("night week weekend month year summer winter spring autumn " +
	"monday tuesday wednesday thursday friday saturday sunday")

// pastTimeStart returns where a phrase such as "two days ago" or "last week" starts, given its telltale word.
func (s *sentence) pastTimeStart(at int) int {
	switch s.Word(at) {
	case "last":
		isOwned := s.Tag(at-1) == "PRP$" && s.Word(at-1) != "her" // the tagger takes an object "her" for an owner here
		if !lastPeriods[s.Word(at+1)] || s.Tag(at-1) == "DT" || isOwned || s.Tag(at+2) == "POS" {
			return parsed.None
		}
	case "ago":
		const longest = 5 // words
		for end := at - longest; at > end && (s.isAmount(at-1) || parsed.UnitsOfTime[s.Lemma(at-1)]); {
			at--
		}
	}
	if s.Tag(at-1) == "IN" || s.Tag(at+1) == "POS" { // "since last week", "yesterday's"
		return parsed.None
	}
	return at
}

// tenseAgainstTime mends "I have met her last week".
func tenseAgainstTime(s *sentence, at int) *Cure {
	start := s.pastTimeStart(at)
	if start == parsed.None {
		return nil
	}
	have := s.lastFinite(start)
	if s.opensSentence(start) {
		after := at + 1
		for after < at+3 && (lastPeriods[s.Word(after)] || s.Word(after) == ",") {
			after++
		}
		have = s.nextFinite(after)
	}
	verb := have + 1
	if word := s.Word(have); word != "have" && word != "has" || s.Tag(verb) != "VBN" || s.Lemma(verb) == "be" ||
		s.anyBetween(verb+1, start, s.IsVerb) {
		return nil
	}
	return replace(have, verb+1, s.Form(verb, lexicon.Past))
}

var (
	timeConjunctions = orthography.Set("when until before after unless once")
	intransitive     = orthography.Set("go come leave return arrive stay sleep travel")
	ofKnowing        = orthography.Set("sure unsure certain uncertain clear unclear known unknown")
)

// futureInTimeClause mends "I will go when it will stop".
func futureInTimeClause(s *sentence, at int) *Cure {
	const longestSubject = 3 // words
	for opener := at - 2; opener >= at-1-longestSubject; opener-- {
		if s.Word(opener) == "after" && (s.isMark(opener-1) || s.Word(opener-1) == "then") { // it means "afterwards"
			return nil
		}
		opens := timeConjunctions[s.Word(opener)] || s.Word(opener) == "as" && s.Word(opener-1) == "soon"
		if !opens || s.subjectEnd(opener+1) != at || s.Tag(at+1) != "VB" {
			continue
		}
		// A question about the time, or a time that the clause describes, keeps its future: "I know when it will stop".
		isObject := s.IsAsked(opener) || s.Word(opener) == "when" && (s.IsNoun(opener-1) || s.Word(opener-1) == "," ||
			s.Tag(opener-1) == "IN" || ofKnowing[s.Word(opener-1)] || s.Tag(opener-1) == "RB" || s.Tag(opener-1) == "RP" ||
			s.IsVerb(opener-1) && !intransitive[s.Lemma(opener-1)])
		if isObject || s.IsQuestion() || s.Word(opener-1) == "and" ||
			s.Word(opener) != "when" && s.Tag(opener+1) != "PRP" {
			return nil
		}
		return replace(at, at+2, s.presentFor(at+1, at-1))
	}
	return nil
}

// presentFor returns the present tense of a verb that agrees with a subject.
func (s *sentence) presentFor(verb, subject int) string {
	switch {
	case s.Lemma(verb) == "be":
		return s.beFor(subject)
	case s.IsThirdSingular(subject):
		return s.Form(verb, lexicon.Third)
	}
	return s.Word(verb)
}

func (s *sentence) beFor(subject int) string {
	switch {
	case s.Word(subject) == "i":
		return "am"
	case s.IsThirdSingular(subject):
		return "is"
	}
	return "are"
}
