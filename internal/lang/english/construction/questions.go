package construction

import (
	"slices"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
)

// isMainVerbOfQuestion rules out "When you are free, shall we go?" and "What you want is this?"
func (s *sentence) isMainVerbOfQuestion(start, verb int) bool {
	if !s.opensSentence(start) || !s.IsQuestion() || s.nextFinite(verb+1) != parsed.None {
		return false
	}
	return s.Word(start) != "when" && s.Word(start) != "where" || !s.anyBetween(verb+1, len(s.Words), s.IsFinite)
}

// questionOrder mends "Where you are going?"
func questionOrder(s *sentence, at int) *Cure {
	subject := s.QuestionPhraseEnd(at)
	verb := s.subjectEnd(subject)
	end := verb + 1
	if s.Word(end) == "n't" {
		end++
	}
	helps := s.IsAuxiliary(verb) || parsed.FiniteDo[s.Word(verb)] && parsed.Not[s.Word(verb+1)]
	if !helps || s.IsSubjectPronoun(end) || s.mayBeTheSubject(at, subject) || !s.isMainVerbOfQuestion(at, verb) {
		return nil
	}
	return replace(subject, end, slices.Concat(s.lower(verb, end), s.lower(subject, verb))...)
}

// mayBeTheSubject finds nouns that may belong to the question's phrase: "Which bus routes are closed?"
func (s *sentence) mayBeTheSubject(at, next int) bool {
	asksForAThing := s.Word(at) == "what" || s.Word(at) == "which" || s.Word(at) == "how"
	return asksForAThing && (s.IsNoun(next) || s.Tag(next) == "JJ")
}

// ofPeople are the verbs whose subject is seldom "what".
var ofPeople = orthography.Set("mean think want like say need eat")

// questionWithoutDo mends "Where she lives?" and "Where lives your aunt?"
func questionWithoutDo(s *sentence, at int) *Cure {
	start := s.QuestionPhraseEnd(at)
	if verb := s.subjectEnd(start); s.isFullVerb(verb) && !s.mayBeTheSubject(at, start) && s.isMainVerbOfQuestion(at, verb) {
		if s.Lemma(verb) == "do" && (parsed.Not[s.Word(verb+1)] || s.IsVerb(verb+1) || s.IsSubjectPronoun(verb+1)) {
			return nil
		}
		if do := parsed.DoFor[s.Tag(verb)]; do == "do" && !s.IsThirdSingular(verb-1) {
			return replace(start, start, do)
		}
		return s.withDo(start, verb+1, verb, s.lower(start, verb))
	}
	verb := start
	if s.Tag(start-1) == "NNS" && s.Entry(start-1).Is(lexicon.Third) { // the tagger's reading of "How much weighs it?"
		verb--
	}
	end := s.subjectEnd(verb + 1)
	canBeSubject := (s.Word(at) == "what" || s.Word(at) == "which") && (verb > at+1 || !ofPeople[s.Lemma(verb)]) ||
		s.Word(at+1) == "many"
	if end == parsed.None || s.Word(end) != "?" || canBeSubject || s.Lemma(verb) == "do" || !s.opensSentence(at) ||
		verb == start && !s.isFullVerb(verb) || s.Tag(verb) == "VB" {
		return nil
	}
	return s.withDo(verb, end, verb, s.lower(verb+1, end))
}

func (s *sentence) isFullVerb(i int) bool {
	return parsed.DoFor[s.Tag(i)] != "" && !s.IsAuxiliary(i) && s.Lemma(i) != "be" && !orthography.IsClitic(s.Word(i))
}

func (s *sentence) withDo(from, to, verb int, subject []string) *Cure {
	do := "does"
	if s.Tag(verb) == "VBD" {
		do = "did"
	} else if s.Tag(verb) == "VBP" && from == verb && !s.IsThirdSingular(to-1) {
		do = "do"
	}
	return replace(from, to, slices.Concat([]string{do}, subject, []string{s.Form(verb, lexicon.Base)})...)
}

// invertedClause mends "Tell me where is the station" and "I know what do you want".
func invertedClause(s *sentence, at int) *Cure {
	verb := s.QuestionPhraseEnd(at)
	end := s.subjectEnd(verb + 1)
	if !s.IsAsked(at) || end == parsed.None || s.Word(end-1) == "matter" {
		return nil
	}
	hasItsSubject := s.IsNoun(verb-1) || s.Entry(end-1).Is(lexicon.Gerund) // "which roads are closing"
	switch {
	case s.Word(verb) == "do" && s.Tag(end) == "VB":
		return replace(verb, verb+1)
	case parsed.FiniteDo[s.Word(verb)] && s.Tag(end) == "VB":
		form := map[string]lexicon.Form{"does": lexicon.Third, "did": lexicon.Past}[s.Word(verb)]
		return replace(verb, end+1, append(s.lower(verb+1, end), s.Form(end, form))...)
	case s.IsAuxiliary(verb) && (s.IsSubjectPronoun(verb+1) || s.Tag(verb) != "MD" && s.isMark(end) && !hasItsSubject):
		return replace(verb, end, append(s.lower(verb+1, end), s.Word(verb))...)
	}
	return nil
}
