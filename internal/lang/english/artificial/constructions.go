package artificial

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
)

// constructions are the errors of structure. The rarest come first, since a sentence is used only once.
var constructions = []spoiler{
	wrongWhose, resumptivePronoun, futureInTimeClause, sinceForFor, presentForPerfect, tenseAgainstTime, invertedClause,
	doubleNegation, existentialThere, doubleComparison, uninvertedQuestion, questionWithoutDo, negationWithoutDo,
	wrongRelative, bareGenitive, lateAdverb, doubledSubject, droppedSubject, droppedCopula,
}

// opensQuestion tells whether a word follows the phrase that opens a question.
func (s *sentence) opensQuestion(at int) bool { return s.IsQuestion() && s.QuestionPhraseEnd(0) == at }

// uninvertedQuestion writes "Where you are going?"
func uninvertedQuestion(s *sentence, at int) *slip {
	end := s.NounPhraseEnd(at + 1)
	if !s.opensQuestion(at) || !s.IsAuxiliary(at) || end == parsed.None || s.Relation(end-1) != "nsubj" {
		return nil
	}
	return &slip{at, end, append(s.Text(at+1, end), s.Word(at))}
}

var formOfDo = map[string]lexicon.Form{"do": lexicon.Base, "does": lexicon.Third, "did": lexicon.Past}

// questionWithoutDo writes "Where she lives?" or "Where lives your aunt?"
func questionWithoutDo(s *sentence, at int) *slip {
	verb := s.NounPhraseEnd(at + 1)
	if !s.opensQuestion(at) || !parsed.FiniteDo[s.Word(at)] || s.Tag(verb) != "VB" {
		return nil
	}
	subject, finite := s.Text(at+1, verb), s.Form(verb, formOfDo[s.Word(at)])
	if s.Tag(at+1) != "PRP" && s.random.IntN(4) > 0 || s.random.IntN(8) == 0 {
		return &slip{at, verb + 1, slices.Insert(subject, 0, finite)}
	}
	return &slip{at, verb + 1, append(subject, finite)}
}

// invertedClause writes "Tell me where is the station" or "I know what do you want".
func invertedClause(s *sentence, at int) *slip {
	start := s.QuestionPhraseEnd(at)
	verb := s.NounPhraseEnd(start)
	if !s.IsAsked(at) || verb == parsed.None || !s.IsFinite(verb) || orthography.IsClitic(s.Word(verb)) {
		return nil
	}
	if s.IsAuxiliary(verb) {
		return &slip{start, verb + 1, slices.Insert(s.Text(start, verb), 0, s.Word(verb))}
	}
	do := parsed.DoFor[s.Tag(verb)]
	return &slip{start, verb + 1, slices.Concat([]string{do}, s.Text(start, verb), []string{s.Form(verb, lexicon.Base)})}
}

// negationWithoutDo writes "He not likes it".
func negationWithoutDo(s *sentence, at int) *slip {
	if at == 0 || !parsed.FiniteDo[s.Word(at)] || !parsed.Not[s.Word(at+1)] || s.Tag(at+2) != "VB" ||
		s.Relation(at-1) != "nsubj" {
		return nil
	}
	return &slip{at, at + 3, []string{s.oneOf("not", "not", "no"), s.oneOf(s.Word(at+2), s.Form(at+2, formOfDo[s.Word(at)]))}}
}

var negativeOf = map[string]string{
	"any": "no", "anything": "nothing", "anybody": "nobody", "anyone": "no one", "anywhere": "nowhere", "ever": "never",
}

// doubleNegation writes "I did not eat nothing".
func doubleNegation(s *sentence, at int) *slip {
	const reach = 5 // words
	for i := at - 2; i >= at-reach && negativeOf[s.Word(at)] != "" && s.Word(at+1) != "more" && s.Word(at+1) != "of"; i-- {
		if parsed.Not[s.Word(i)] || s.Word(i) == "never" {
			return swap(at, strings.Fields(negativeOf[s.Word(at)])...)
		}
	}
	return nil
}

var adverbOfDegree = map[string]string{"JJR": "more", "RBR": "more", "JJS": "most"}

// doubleComparison writes "more old" or "more older".
func doubleComparison(s *sentence, at int) *slip {
	word, degree := s.Word(at), adverbOfDegree[s.Tag(at)]
	if degree == "" || !strings.HasSuffix(word, "er") && !strings.HasSuffix(word, "est") || s.Lemma(at) == word {
		return nil
	}
	if before := s.Word(at - 1); before == "an" || before == "no" || before == "any" {
		return nil
	}
	return swap(at, degree, s.oneOf(word, s.Lemma(at), s.Lemma(at)))
}

var thePast = orthography.Set("yesterday ago")

// isPerfect tells whether a verb follows "have" or "has".
func (s *sentence) isPerfect(verb int) bool {
	return parsed.FiniteHave[s.Word(s.Dependent(verb, "aux"))]
}

// dates tells whether a word opens a phrase such as "since May" or "for two years", and returns the verb that it belongs to.
func (s *sentence) dates(at int) (verb int, dates bool) {
	noun := s.Head(at)
	isOfTime := s.Word(at) == "since" || s.Word(at) == "for" && parsed.UnitsOfTime[s.Lemma(noun)]
	return s.Head(noun), isOfTime && s.Relation(at) == "case"
}

// sinceForFor writes "I have been here since two years", or the reverse.
func sinceForFor(s *sentence, at int) *slip {
	if verb, dates := s.dates(at); !dates || !s.isPerfect(verb) {
		return nil
	}
	if s.Word(at) == "since" {
		return swap(at, s.oneOf("for", "from"))
	}
	return swap(at, s.oneOf("since", "since", "during", "from"))
}

// presentForPerfect writes "I live here since May".
func presentForPerfect(s *sentence, at int) *slip {
	verb, dates := s.dates(at)
	have := s.Word(verb - 1)
	if !dates || s.Tag(verb) != "VBN" || !parsed.FiniteHave[have] || s.Lemma(verb) == "be" {
		return nil
	}
	if have == "has" {
		return &slip{verb - 1, verb + 1, []string{s.Form(verb, lexicon.Third)}}
	}
	return &slip{verb - 1, verb + 1, []string{s.Lemma(verb)}}
}

// tenseAgainstTime writes "I have met her last week" or "I meet her last week".
func tenseAgainstTime(s *sentence, at int) *slip {
	verb := s.Head(at)
	if s.Word(at) == "last" && (s.Tag(at+1) == "NN" || s.Tag(at+1) == "NNP") && s.Tag(at-1) != "DT" && s.Tag(at-1) != "IN" {
		verb = s.Head(verb)
	} else if !thePast[s.Word(at)] {
		return nil
	}
	subject := s.Dependent(verb, "nsubj")
	if s.Tag(verb) != "VBD" || subject == parsed.None || s.Lemma(verb) == "be" {
		return nil
	}
	have, present := "have", lexicon.Base
	if s.IsThirdSingular(subject) {
		have, present = "has", lexicon.Third
	}
	if s.half() && s.Form(verb, present) != s.Word(verb) {
		return swap(verb, s.Form(verb, present))
	}
	return swap(verb, have, s.Form(verb, lexicon.Participle))
}

var timeConjunctions = orthography.Set("when if until before after unless")

// futureInTimeClause writes "I will go when it will stop" or "I would go if it would stop".
func futureInTimeClause(s *sentence, at int) *slip {
	verb := s.NounPhraseEnd(at + 1)
	if !timeConjunctions[s.Word(at)] || !s.IsFinite(verb) || s.Tag(verb) == "MD" || s.Lemma(verb) == "do" ||
		s.Relation(s.Head(at)) != "advcl" {
		return nil
	}
	switch modal := s.Word(s.Dependent(s.Head(s.Head(at)), "aux")); {
	case (modal == "will" || modal == "'ll" || modal == "wo") && s.Tag(verb) != "VBD":
		return swap(verb, "will", s.Lemma(verb))
	case (modal == "would" || modal == "'d") && s.Tag(verb) == "VBD" && s.Word(at) == "if":
		return swap(verb, "would", s.Lemma(verb))
	}
	return nil
}

// wrongWhose writes "a man who car is red".
func wrongWhose(s *sentence, at int) *slip {
	if s.Word(at) != "whose" || !s.IsNoun(at-1) && s.Word(at-1) != "," {
		return nil
	}
	return swap(at, strings.Fields(s.oneOf("who", "who", "which", "that", "who 's"))...)
}

// wrongRelative writes "the man which came" or "all what I have".
func wrongRelative(s *sentence, at int) *slip {
	switch {
	case s.Word(at) == "who" && s.IsNoun(at-1):
		return swap(at, s.oneOf("which", "which", "what"))
	case s.Tag(at) == "WDT" && (s.IsNoun(at-1) || s.Word(at-1) == "all" || s.Word(at-1) == ",") && s.Word(at) != "what":
		return swap(at, "what")
	case s.IsSubjectPronoun(at) && (s.Word(at-1) == "all" || strings.HasSuffix(s.Word(at-1), "thing")) &&
		s.Relation(s.Head(at)) == "acl":
		return insert(at, "what")
	}
	return nil
}

// resumptivePronoun writes "the cake that I made it".
func resumptivePronoun(s *sentence, at int) *slip {
	verb := s.Head(at)
	if s.Relation(at) != "obj" || !strings.HasPrefix(s.Tag(at), "W") || verb < at || s.Relation(verb) != "acl" ||
		s.Tag(verb+1) == "RP" {
		return nil
	}
	_, pronoun := s.PronounsFor(s.Head(verb))
	return insert(verb+1, pronoun)
}

// doubledSubject writes "My aunt she lives here".
func doubledSubject(s *sentence, at int) *slip {
	if s.NounPhraseEnd(0) != at || s.Relation(at-1) != "nsubj" || !s.IsFinite(at) {
		return nil
	}
	pronoun, _ := s.PronounsFor(at - 1)
	return insert(at, pronoun)
}

// droppedSubject writes "I stay because is cold".
func droppedSubject(s *sentence, at int) *slip {
	if s.Word(at) != "it" || s.Word(at+1) != "is" && s.Word(at+1) != "was" ||
		s.Relation(at) != "nsubj" && s.Relation(at) != "expl" {
		return nil
	}
	return swap(at)
}

// droppedCopula writes "He very tired" or "They playing".
func droppedCopula(s *sentence, at int) *slip {
	head := s.Head(at)
	if !parsed.FiniteBe[s.Word(at)] || s.Relation(at-1) != "nsubj" || s.Tag(head) != "JJ" && s.Tag(head) != "VBG" {
		return nil
	}
	return swap(at)
}

// existentialThere writes "In my town have a park" or "There have a park".
func existentialThere(s *sentence, at int) *slip {
	if s.Tag(at) != "EX" || s.Word(at+1) != "is" && s.Word(at+1) != "are" {
		return nil
	}
	return &slip{at, at + 2, strings.Fields(s.oneOf("have", "there have", "there has", s.Word(at+1)))}
}

// bareGenitive writes "my friends car" or "my friend car".
func bareGenitive(s *sentence, at int) *slip {
	if s.Tag(at) != "NN" && s.Word(at) != "people" && s.Word(at) != "children" || s.Tag(at+1) != "POS" || s.Word(at+1) != "'s" {
		return nil
	}
	return &slip{at, at + 2, []string{s.oneOf(s.Word(at), s.Word(at)+"s", s.Word(at)+"s")}}
}

var midAdverbs = orthography.Set("always often never usually also really sometimes still")

// lateAdverb writes "I drink always tea".
func lateAdverb(s *sentence, at int) *slip {
	if !midAdverbs[s.Word(at)] || at == 0 || s.Head(at) != at+1 || !s.IsVerb(at+1) || s.Dependent(at+1, "obj") < at {
		return nil
	}
	return &slip{at, at + 2, []string{s.Word(at + 1), s.Word(at)}}
}
