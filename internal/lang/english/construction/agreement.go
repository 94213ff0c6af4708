package construction

import (
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

var (
	thirdPronouns = orthography.Set("he she it")
	// onePerson are nouns that never take a plural verb, as "my family" may.
	onePerson = orthography.Set("mother father mum mom dad sister brother aunt uncle grandmother grandfather son daughter " +
		"wife husband cousin friend teacher")
)

// missingThirdPerson mends "She live in London". The network finds that error, but parts its odds between "lives" and "lived".
func missingThirdPerson(s *sentence, at int) *Cure {
	if s.Tag(at) != "VBP" && s.Tag(at) != "VB" || s.IsInAStory || s.IsQuestion() {
		return nil
	}
	isSubject := thirdPronouns[s.Word(at-1)] && s.opensSentence(at-1) ||
		onePerson[s.Word(at-1)] && s.Tag(at-2) == "PRP$" && s.opensSentence(at-2)
	isPast := func(i int) bool { return s.Tag(i) == "VBD" || ofThePast[s.Word(i)] }
	if !isSubject || s.Word(at) != s.Lemma(at) || s.Word(at) == "be" || s.Form(at, lexicon.Past) == s.Word(at) ||
		s.anyBetween(0, len(s.Words), isPast) {
		return nil
	}
	return replace(at, at+1, s.Form(at, lexicon.Third))
}

var ofThePast = orthography.Set("yesterday ago last")
