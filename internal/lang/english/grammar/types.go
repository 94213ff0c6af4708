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
	catPunctuation: {"PUNCT", "punctuation"}, catCapitals: {"ORTH", "punctuation"}, catPossessive: {"NOUN:POSS", "punctuation"},
	catDeterminer: {"DET", "article"}, catNounNumber: {"NOUN:NUM", "noun-number"}, catAgreement: {"VERB:SVA", "agreement"},
	catVerbForm: {"VERB:FORM", "verb-form"}, catTense: {"VERB:TENSE", "tense"}, catPreposition: {"PREP", "preposition"},
	catParticle: {"PART", "preposition"}, catMorphology: {"MORPH", "word-form"}, catAdjectiveForm: {"ADJ:FORM", "word-form"},
	catWordOrder: {"WO", "word-order"}, catContraction: {"CONTR", "usage"}, catPronoun: {"PRON", "usage"}, catConjunction: {"CONJ", "usage"},
	catVerb: {"VERB", "usage"}, catNoun: {"NOUN", "usage"}, catAdjective: {"ADJ", "usage"}, catAdverb: {"ADV", "usage"}, catOther: {"OTHER", "usage"},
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

func (w *workspace) classify(c *change) errorKind {
	old := w.tokens[c.from:c.to]
	switch {
	case c.recase != letters.NoLetters:
		return errorKind{replaced, catCapitals, false}
	case len(old) == 0:
		return errorKind{missing, w.categoryOfOneSide(c, c.with()), w.allOfClass(c.with(), auxiliary)}
	case c.size == 0:
		return errorKind{unnecessary, w.categoryOfOneSide(c, old), w.allOfClass(old, auxiliary)}
	case len(old) == 1 && c.size == 1:
		category := w.categoryOfSwap(c.from, c.ids[0])
		return errorKind{replaced, category, category == catVerb && w.allOfClass(old, auxiliary) && w.allOfClass(c.with(), auxiliary)}
	}
	return errorKind{replaced, w.categoryOfPhrase(c), false}
}

func (w *workspace) allOfClass(ids []int32, classes ...class) bool {
	return !slices.ContainsFunc(ids, func(id int32) bool { return !slices.Contains(classes, w.classOf(id)) })
}

// verbFollows tells whether a verb comes next, after any adverbs: "has never seen".
func (w *workspace) verbFollows(i int) bool {
	for i < len(w.words) && w.words[i].XPOS == "RB" {
		i++
	}
	return i < len(w.words) && isVerb(&w.words[i])
}

func (w *workspace) categoryOfOneSide(c *change, ids []int32) category {
	switch word := w.word(ids[0]); {
	case w.allOfClass(ids, auxiliary, modal) && w.verbFollows(c.to): // "has" in "has gone"
		return catTense
	case len(ids) > 1:
		return catOther
	case word == "to" && w.verbFollows(c.to): // the infinitive's marker
		return catVerbForm
	case word == "'s" && (c.to == c.from || w.words[c.from].XPOS == "POS"):
		return catPossessive
	case c.to > c.from:
		return w.categoryOfWord(c.from)
	}
	return w.categoryOfNew(ids[0])
}

var categoryOfTag = map[string]category{
	"DET": catDeterminer, "ADP": catPreposition, "SCONJ": catPreposition, "PRON": catPronoun, "CCONJ": catConjunction, "VERB": catVerb,
	"AUX": catVerb, "NOUN": catNoun, "PROPN": catNoun, "ADJ": catAdjective, "ADV": catAdverb, "PUNCT": catPunctuation, "PART": catAdverb,
}

// categoryOfWord goes by the Penn tag where ERRANT does: "my" is a determiner, and the "up" of "give up" a particle.
func (w *workspace) categoryOfWord(i int) category {
	switch word := &w.words[i]; {
	case word.XPOS == "PRP$" || w.classOf(w.places[i].id) == article:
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

func (w *workspace) categoryOfNew(id int32) category {
	if c := w.classOf(id); c != content {
		return [...]category{article: catDeterminer, determiner: catDeterminer, preposition: catPreposition, pronoun: catPronoun,
			conjunction: catConjunction, modal: catVerb, auxiliary: catVerb, negation: catAdverb, bracket: catPunctuation}[c]
	}
	for _, c := range [...]category{catAdverb, catAdjective, catNoun, catVerb} {
		if w.canBe(id, c) {
			return c
		}
	}
	return catOther
}

// canBe tells whether a content word can belong to a category.
func (w *workspace) canBe(id int32, c category) bool {
	const nouns, verbs, adjectives = 3 << lexicon.Singular, 31 << lexicon.Base, 7 << lexicon.Positive
	forms := w.Lexicon.Entry(id).Forms
	return c == catNoun && forms&nouns != 0 || c == catVerb && forms&verbs != 0 ||
		c == catAdjective && forms&adjectives != 0 || c == catAdverb && forms&(1<<lexicon.Adverb) != 0
}

func (w *workspace) categoryOfSwap(i int, to int32) category {
	from, was := w.places[i].id, w.categoryOfWord(i)
	if _, related := w.Lexicon.Related(from, to); related {
		return w.categoryOfInflection(i, to)
	}
	switch becomes := w.categoryOfNew(to); {
	case orthography.IsClitic(w.word(from)) != orthography.IsClitic(w.word(to)) && strings.HasSuffix(w.word(from)+w.word(to), strings.TrimPrefix(min(w.word(from), w.word(to)), "'")):
		return catContraction
	case w.allOfClass([]int32{from, to}, modal, auxiliary) && (w.verbFollows(i+1) || w.allOfClass([]int32{from, to}, modal)):
		return catTense
	case w.classOf(from) == content && w.classOf(to) == content && isDerivation(w.word(from), w.word(to)):
		return catMorphology
	case was == catParticle && becomes == catPreposition:
		return catParticle
	case was == becomes || w.classOf(to) == content && w.canBe(to, was):
		return was
	case w.allOfClass([]int32{from, to}, article, determiner):
		return catDeterminer
	}
	return catOther
}

// categoryOfInflection routes a verb by finiteness: after "to" or an auxiliary, any change is one of form.
func (w *workspace) categoryOfInflection(i int, to int32) category {
	word, from, entry := &w.words[i], w.word(w.places[i].id), w.Lexicon.Entry(to)
	form, _ := w.Lexicon.Related(w.places[i].id, to)
	switch isParticiple := word.XPOS == "VBG" || word.XPOS == "VBN"; {
	case form >= lexicon.Positive:
		return catAdjectiveForm
	case !isVerb(word) && entry.Is(lexicon.Third) && w.isTheMissingVerb(i):
		return catAgreement
	case !isVerb(word) && (entry.Is(lexicon.Singular) || entry.Is(lexicon.Plural)) && w.canBe(w.places[i].id, catNoun) && w.Lexicon.Reinflect(to, lexicon.Singular) == w.Lexicon.Reinflect(w.places[i].id, lexicon.Singular):
		return catNounNumber
	case isCommonNoun(word) && form == lexicon.Plural: // "persons" to "people"
		return catNounNumber
	case word.UPOS == "ADJ" || word.UPOS == "NOUN" && !entry.Is(lexicon.Base) && !strings.HasSuffix(from, "ing"):
		return catMorphology
	case isParticiple || w.isGoverned(i) || entry.Is(lexicon.Gerund) || entry.Is(lexicon.Participle) && !entry.Is(lexicon.Past) && !entry.Is(lexicon.Base):
		return catVerbForm
	case from == "be" || w.word(to) == "be":
		return catVerbForm
	case (word.XPOS == "VBD") != (entry.Is(lexicon.Past) && (!entry.Is(lexicon.Base) || form == lexicon.Past)):
		return catTense
	}
	return catAgreement
}

func (w *workspace) isGoverned(i int) bool {
	for i--; i > 0 && w.words[i].XPOS == "RB"; {
		i--
	}
	return i >= 0 && (w.classOf(w.places[i].id) == modal || w.classOf(w.places[i].id) == auxiliary || w.words[i].XPOS == "TO")
}

func (w *workspace) categoryOfPhrase(c *change) category {
	old, with := w.tokens[c.from:c.to], c.with()
	last := func(ids []int32) int32 { return ids[len(ids)-1] }
	isGroup := func(ids []int32) bool { return w.allOfClass(ids[:len(ids)-1], auxiliary, modal) }
	isInfinitive := func(ids []int32) bool { return len(ids) == 2 && w.word(ids[0]) == "to" }
	_, sameVerb := w.Lexicon.Related(last(old), last(with))
	switch {
	case len(old) == len(with) && !slices.ContainsFunc(old, func(id int32) bool { return !slices.Contains(with, id) }):
		return catWordOrder
	case w.word(last(old)) == "'s" || w.word(last(with)) == "'s":
		return catPossessive
	case sameVerb && (isInfinitive(old) || isInfinitive(with)):
		return catVerbForm
	case sameVerb && isGroup(old) && isGroup(with):
		return catTense
	case w.allOfClass(old, preposition) && w.allOfClass(with, preposition):
		return catPreposition
	case w.word(old[0]) == "more" && w.Lexicon.Entry(last(with)).Is(lexicon.Comparative), w.word(old[0]) == "most" && w.Lexicon.Entry(last(with)).Is(lexicon.Superlative):
		return catAdjectiveForm
	}
	return catOther
}
