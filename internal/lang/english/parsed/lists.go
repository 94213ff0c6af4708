package parsed

import "github.com/emend-nlp/emend/internal/lang/english/orthography"

// Words that several constructions name.
var (
	FiniteBe   = orthography.Set("am is are was were 'm 're")
	FiniteDo   = orthography.Set("do does did")
	FiniteHave = orthography.Set("have has 've")
	Not        = orthography.Set("not n't")
	// UnitsOfTime and Asking hold lemmas. The latter can have a question for an object.
	UnitsOfTime = orthography.Set("minute hour day week month year decade century time while age")
	Asking      = orthography.Set("know tell ask wonder understand remember explain see show decide")
)

// DoFor gives the form of "do" that carries the tense of a verb with some tag.
var DoFor = map[string]string{"VB": "do", "VBP": "do", "VBZ": "does", "VBD": "did"}

var (
	women = orthography.Set("mother mum mom sister daughter wife aunt grandmother grandma girl girlfriend woman lady")
	men   = orthography.Set("father dad brother son husband uncle grandfather grandpa boy boyfriend man guy")
	// others are people of either sex.
	others = orthography.Set("friend teacher person cousin student child doctor boss neighbour neighbor")
)

// PronounsFor returns the subject and the object pronoun that stand for a common noun.
func (s *Sentence) PronounsFor(noun int) (subject, object string) {
	switch word := s.Word(noun); {
	case s.Tag(noun) == "NNS":
		return "they", "them"
	case s.Tag(noun) != "NN":
		return "", ""
	case women[word]:
		return "she", "her"
	case men[word] || others[word]:
		return "he", "him"
	}
	return "it", "it"
}

// IsThirdSingular tells whether a subject takes "is" and "has".
func (s *Sentence) IsThirdSingular(subject int) bool {
	word := s.Word(subject)
	return word == "he" || word == "she" || word == "it" || s.Tag(subject) == "NN" || s.Tag(subject) == "NNP"
}

// IsAuxiliary tells whether a word is a finite verb that needs no "do" in a question. Clitics are left out.
func (s *Sentence) IsAuxiliary(i int) bool {
	word := s.Word(i)
	return !orthography.IsClitic(word) && (FiniteBe[word] || s.Tag(i) == "MD" || s.Lemma(i) == "have" && s.Relation(i) == "aux")
}

// IsAsked tells whether the word before, or that word and its object, is a verb that can report a question.
func (s *Sentence) IsAsked(i int) bool {
	return Asking[s.Lemma(i-1)] && s.IsVerb(i-1) || s.Tag(i-1) == "PRP" && Asking[s.Lemma(i-2)]
}
