package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

// category is one of ERRANT's, without the operation. Stored rankers depend on the order.
type category uint8

const (
	catPunctuation category = iota
	catCapitals
	catDeterminer
	catNounNumber
	catAgreement
	catVerbForm
	catTense
	catPreposition
	catParticle
	catMorphology
	catAdjectiveForm
	catPossessive
	catContraction
	catWordOrder
	catPronoun
	catConjunction
	catVerb
	catNoun
	catAdjective
	catAdverb
	catOther
)

var categories = [...]struct{ name, module string }{
	catPunctuation:   {"PUNCT", "punctuation"},
	catCapitals:      {"ORTH", "punctuation"},
	catPossessive:    {"NOUN:POSS", "punctuation"},
	catDeterminer:    {"DET", "article"},
	catNounNumber:    {"NOUN:NUM", "noun-number"},
	catAgreement:     {"VERB:SVA", "agreement"},
	catVerbForm:      {"VERB:FORM", "verb-form"},
	catTense:         {"VERB:TENSE", "tense"},
	catPreposition:   {"PREP", "preposition"},
	catParticle:      {"PART", "preposition"},
	catMorphology:    {"MORPH", "word-form"},
	catAdjectiveForm: {"ADJ:FORM", "word-form"},
	catWordOrder:     {"WO", "word-order"},
	catContraction:   {"CONTR", "usage"},
	catPronoun:       {"PRON", "usage"},
	catConjunction:   {"CONJ", "usage"},
	catVerb:          {"VERB", "usage"},
	catNoun:          {"NOUN", "usage"},
	catAdjective:     {"ADJ", "usage"},
	catAdverb:        {"ADV", "usage"},
	catOther:         {"OTHER", "usage"},
}

// The operations: something missing, unnecessary or to be replaced.
const (
	missing = iota
	unnecessary
	replaced
)

// errorKind is an edit's ERRANT type and its module.
type errorKind struct {
	operation uint8
	category  category
	// ofAuxiliary marks a missing, needless or wrongly chosen form of be, have or do.
	ofAuxiliary bool
}

var typeNames = func() (names [3][len(categories)]string) {
	for operation, letter := range "MUR" {
		for c := range categories {
			names[operation][c] = string(letter) + ":" + categories[c].name
		}
	}
	return names
}()

func (k errorKind) String() string { return typeNames[k.operation][k.category] }

func (k errorKind) module() string {
	if k.ofAuxiliary {
		return "auxiliary"
	}
	return categories[k.category].module
}

// typer names the kind of error that a change mends, by ERRANT's rules.
type typer struct{ *sentence }

func (t typer) classify(c *change) errorKind {
	old := t.tokens[c.from:c.to]
	switch {
	case c.recase != letters.NoLetters:
		return errorKind{replaced, catCapitals, false}
	case len(old) == 0:
		return errorKind{missing, t.categoryOfOneSide(c, c.with()), t.allOfClass(c.with(), auxiliary)}
	case c.size == 0:
		return errorKind{unnecessary, t.categoryOfOneSide(c, old), t.allOfClass(old, auxiliary)}
	case len(old) == 1 && c.size == 1:
		category := t.categoryOfSwap(c.from, c.ids[0])
		ofAuxiliary := category == catVerb && t.allOfClass(old, auxiliary) && t.allOfClass(c.with(), auxiliary)
		return errorKind{replaced, category, ofAuxiliary}
	}
	return errorKind{replaced, t.categoryOfPhrase(c), false}
}

// verbFollows tells whether a verb comes next, after any adverbs: "has never seen".
func (t typer) verbFollows(i int) bool {
	for i < len(t.words) && t.words[i].XPOS == "RB" {
		i++
	}
	return i < len(t.words) && isVerb(&t.words[i])
}

func (t typer) categoryOfOneSide(c *change, ids []int32) category {
	switch word := t.word(ids[0]); {
	case t.allOfClass(ids, auxiliary, modal) && t.verbFollows(c.to): // "has" in "has gone"
		return catTense
	case len(ids) > 1:
		return catOther
	case word == "to" && t.verbFollows(c.to): // the infinitive's marker
		return catVerbForm
	case word == "'s" && (c.to == c.from || t.words[c.from].XPOS == "POS"):
		return catPossessive
	case c.to > c.from:
		return t.categoryOfWord(c.from)
	}
	return t.categoryOfNew(ids[0])
}

var categoryOfTag = map[string]category{
	"DET": catDeterminer, "ADP": catPreposition, "SCONJ": catPreposition, "PRON": catPronoun, "CCONJ": catConjunction,
	"VERB": catVerb, "AUX": catVerb, "NOUN": catNoun, "PROPN": catNoun, "ADJ": catAdjective, "ADV": catAdverb,
	"PUNCT": catPunctuation, "PART": catAdverb,
}

var categoryOfClass = [...]category{
	article: catDeterminer, determiner: catDeterminer, preposition: catPreposition, pronoun: catPronoun,
	conjunction: catConjunction, modal: catVerb, auxiliary: catVerb, negation: catAdverb,
	stop: catPunctuation, pause: catPunctuation, hyphen: catPunctuation, bracket: catPunctuation,
}

// categoryOfWord goes by the Penn tag where ERRANT does: "my" is a determiner, and the "up" of "give up" a particle.
func (t typer) categoryOfWord(i int) category {
	switch word := &t.words[i]; {
	case word.XPOS == "PRP$" || t.classAt(i) == article:
		return catDeterminer
	case word.XPOS == "RP" || word.XPOS == "TO":
		return catParticle
	default:
		if c, found := categoryOfTag[word.UPOS]; found {
			return c
		}
	}
	return catOther
}

func (t typer) categoryOfNew(id int32) category {
	if c := t.classOf(id); c != content {
		return categoryOfClass[c]
	}
	for _, c := range [...]category{catAdverb, catAdjective, catNoun, catVerb} {
		if t.canBe(id, c) {
			return c
		}
	}
	return catOther
}

func (t typer) categoryOfSwap(i int, to int32) category {
	from, was := t.places[i].id, t.categoryOfWord(i)
	if _, related := t.Lexicon.Related(from, to); related {
		return t.categoryOfInflection(i, to)
	}
	switch becomes := t.categoryOfNew(to); {
	case isContraction(t.word(from), t.word(to)):
		return catContraction
	case t.allOfClass([]int32{from, to}, modal, auxiliary) && (t.verbFollows(i+1) || t.allOfClass([]int32{from, to}, modal)):
		return catTense
	case t.classOf(from) == content && t.classOf(to) == content && isDerivation(t.word(from), t.word(to)):
		return catMorphology
	case was == catParticle && becomes == catPreposition:
		return catParticle
	case was == becomes || t.classOf(to) == content && t.canBe(to, was):
		return was
	case t.allOfClass([]int32{from, to}, article, determiner):
		return catDeterminer
	}
	return catOther
}

// isContraction tells whether one word is the other's clitic: "'ll" and "will".
func isContraction(a, b string) bool {
	return orthography.IsClitic(a) != orthography.IsClitic(b) && strings.HasSuffix(a+b, strings.TrimPrefix(min(a, b), "'"))
}

// areOneNoun tells whether two words are the singular and the plural of a noun.
func (t typer) areOneNoun(from, to int32) bool {
	entry := t.Lexicon.Entry(to)
	return (entry.Is(lexicon.Singular) || entry.Is(lexicon.Plural)) && t.canBe(from, catNoun) &&
		t.Lexicon.Reinflect(to, lexicon.Singular) == t.Lexicon.Reinflect(from, lexicon.Singular)
}

// categoryOfInflection routes a verb by finiteness: after "to" or an auxiliary, any change is one of form.
func (t typer) categoryOfInflection(i int, to int32) category {
	word, from, entry := &t.words[i], t.wordAt(i), t.Lexicon.Entry(to)
	form, _ := t.Lexicon.Related(t.places[i].id, to)
	onlyParticiple := entry.Is(lexicon.Participle) && !entry.Is(lexicon.Past) && !entry.Is(lexicon.Base)
	switch isParticiple := word.XPOS == "VBG" || word.XPOS == "VBN"; {
	case form >= lexicon.Positive:
		return catAdjectiveForm
	case !isVerb(word) && entry.Is(lexicon.Third) && t.isTheMissingVerb(i):
		return catAgreement
	case !isVerb(word) && t.areOneNoun(t.places[i].id, to):
		return catNounNumber
	case isCommonNoun(word) && form == lexicon.Plural: // "persons" to "people"
		return catNounNumber
	case word.UPOS == "ADJ" || word.UPOS == "NOUN" && !entry.Is(lexicon.Base) && !strings.HasSuffix(from, "ing"):
		return catMorphology
	case isParticiple || t.isGoverned(i) || entry.Is(lexicon.Gerund) || onlyParticiple:
		return catVerbForm
	case from == "be" || t.word(to) == "be":
		return catVerbForm
	case (word.XPOS == "VBD") != (entry.Is(lexicon.Past) && (!entry.Is(lexicon.Base) || form == lexicon.Past)):
		return catTense
	}
	return catAgreement
}

func (t typer) isGoverned(i int) bool {
	for i--; i > 0 && t.words[i].XPOS == "RB"; {
		i--
	}
	return i >= 0 && (t.classAt(i) == modal || t.classAt(i) == auxiliary || t.words[i].XPOS == "TO")
}

func (t typer) categoryOfPhrase(c *change) category {
	old, with := t.tokens[c.from:c.to], c.with()
	last := func(ids []int32) int32 { return ids[len(ids)-1] }
	isGroup := func(ids []int32) bool { return t.allOfClass(ids[:len(ids)-1], auxiliary, modal) }
	isInfinitive := func(ids []int32) bool { return len(ids) == 2 && t.word(ids[0]) == "to" }
	_, sameVerb := t.Lexicon.Related(last(old), last(with))
	switch {
	case len(old) == len(with) && !slices.ContainsFunc(old, func(id int32) bool { return !slices.Contains(with, id) }):
		return catWordOrder
	case t.word(last(old)) == "'s" || t.word(last(with)) == "'s":
		return catPossessive
	case sameVerb && (isInfinitive(old) || isInfinitive(with)):
		return catVerbForm
	case sameVerb && isGroup(old) && isGroup(with):
		return catTense
	case t.allOfClass(old, preposition) && t.allOfClass(with, preposition):
		return catPreposition
	case t.word(old[0]) == "more" && t.Lexicon.Entry(last(with)).Is(lexicon.Comparative),
		t.word(old[0]) == "most" && t.Lexicon.Entry(last(with)).Is(lexicon.Superlative):
		return catAdjectiveForm
	}
	return catOther
}
