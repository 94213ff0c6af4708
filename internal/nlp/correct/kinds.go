package correct

import "cmp"

// Category is one of ERRANT's, without the operation. Stored rankers depend on the order.
type Category uint8

// The categories.
const (
	OfPunctuation Category = iota
	OfCapitals
	OfDeterminer
	OfNounNumber
	OfAgreement
	OfVerbForm
	OfTense
	OfPreposition
	OfParticle
	OfMorphology
	OfAdjectiveForm
	OfPossessive
	OfContraction
	OfWordOrder
	OfPronoun
	OfConjunction
	OfVerb
	OfNoun
	OfAdjective
	OfAdverb
	OfOther
	OfDeterminerForm
	OfPronounForm
	OfNounForm
	OfSpelling
)

var categories = [...]struct{ name, module string }{
	OfPunctuation:   {"PUNCT", "punctuation"},
	OfCapitals:      {"ORTH", "punctuation"},
	OfPossessive:    {"NOUN:POSS", "punctuation"},
	OfDeterminer:    {"DET", "article"},
	OfNounNumber:    {"NOUN:NUM", "noun-number"},
	OfAgreement:     {"VERB:SVA", "agreement"},
	OfVerbForm:      {"VERB:FORM", "verb-form"},
	OfTense:         {"VERB:TENSE", "tense"},
	OfPreposition:   {"PREP", "preposition"},
	OfParticle:      {"PART", "preposition"},
	OfMorphology:    {"MORPH", "word-form"},
	OfAdjectiveForm: {"ADJ:FORM", "word-form"},
	OfWordOrder:     {"WO", "word-order"},
	OfContraction:   {"CONTR", "usage"},
	OfPronoun:       {"PRON", "usage"},
	OfConjunction:   {"CONJ", "usage"},
	OfVerb:          {"VERB", "usage"},
	OfNoun:          {"NOUN", "usage"},
	OfAdjective:     {"ADJ", "usage"},
	OfAdverb:        {"ADV", "usage"},
	OfOther:         {"OTHER", "usage"},

	OfDeterminerForm: {"DET:FORM", "agreement"},
	OfPronounForm:    {"PRON:FORM", "word-form"},
	OfNounForm:       {"NOUN:FORM", "word-form"},
	OfSpelling:       {"SPELL", "spelling"},
}

// The operations: something missing, unnecessary or to be replaced.
const (
	Missing = iota
	Unnecessary
	Replaced
)

// Kind is an edit's ERRANT type and its module.
type Kind struct {
	Operation uint8
	Category  Category
	// Module is empty where it is the category's own.
	Module string
}

var typeNames = func() (names [3][len(categories)]string) {
	for operation, letter := range "MUR" {
		for c := range categories {
			names[operation][c] = string(letter) + ":" + categories[c].name
		}
	}
	return names
}()

func (k Kind) String() string { return typeNames[k.Operation][k.Category] }

// ModuleName names the module whose edit it is.
func (k Kind) ModuleName() string {
	return cmp.Or(k.Module, categories[k.Category].module)
}

var categoryOfTag = map[string]Category{
	"DET": OfDeterminer, "ADP": OfPreposition, "SCONJ": OfPreposition, "PRON": OfPronoun, "CCONJ": OfConjunction,
	"VERB": OfVerb, "AUX": OfVerb, "NOUN": OfNoun, "PROPN": OfNoun, "ADJ": OfAdjective, "ADV": OfAdverb,
	"PUNCT": OfPunctuation, "PART": OfAdverb,
}

// CategoryOfTag returns the category of a word with a UPOS tag.
func CategoryOfTag(upos string) Category {
	if c, found := categoryOfTag[upos]; found {
		return c
	}
	return OfOther
}

// Category returns that of a function word.
func (c Class) Category() Category {
	return [...]Category{
		Content: OfOther, Article: OfDeterminer, Determiner: OfDeterminer, Preposition: OfPreposition, Pronoun: OfPronoun,
		Conjunction: OfConjunction, Modal: OfVerb, Auxiliary: OfVerb, Negation: OfAdverb,
		Stop: OfPunctuation, Pause: OfPunctuation, Hyphen: OfPunctuation, Bracket: OfPunctuation,
	}[c]
}
