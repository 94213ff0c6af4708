package grammar

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// typer names the kind of error that a change mends, by ERRANT's rules.
type typer struct{ sentence }

func (t typer) classify(c *correct.Change) correct.Kind {
	kind, old := correct.Kind{Operation: correct.Replaced}, t.Tokens[c.From:c.To]
	switch {
	case c.Recase != letters.NoLetters:
		return correct.Kind{Operation: correct.Replaced, Category: correct.OfCapitals}
	case len(old) == 0:
		kind = correct.Kind{Operation: correct.Missing, Category: t.categoryOfOneSide(c, c.With())}
	case c.Size == 0:
		kind = correct.Kind{Operation: correct.Unnecessary, Category: t.categoryOfOneSide(c, old)}
	case len(old) > 1 || c.Size > 1:
		return correct.Kind{Operation: correct.Replaced, Category: t.categoryOfPhrase(c)}
	default:
		if kind.Category = t.categoryOfSwap(c.From, c.IDs[0]); kind.Category != correct.OfVerb {
			return kind
		}
	}
	// A missing, needless or wrongly chosen be, have or do.
	if t.allOfClass(old, correct.Auxiliary) && t.allOfClass(c.With(), correct.Auxiliary) {
		kind.Module = "auxiliary"
	}
	return kind
}

// verbFollows tells whether a verb comes next, after any adverbs: "has never seen".
func (t typer) verbFollows(i int) bool {
	for i < len(t.Words) && t.Words[i].XPOS == "RB" {
		i++
	}
	return i < len(t.Words) && isVerb(&t.Words[i])
}

func (t typer) categoryOfOneSide(c *correct.Change, ids []int32) correct.Category {
	switch word := t.Word(ids[0]); {
	case t.allOfClass(ids, correct.Auxiliary, correct.Modal) && t.verbFollows(c.To): // "has" in "has gone"
		return correct.OfTense
	case len(ids) > 1:
		return correct.OfOther
	case word == "to" && t.verbFollows(c.To): // the infinitive's marker
		return correct.OfVerbForm
	case word == "'s" && (c.To == c.From || t.Words[c.From].XPOS == "POS"):
		return correct.OfPossessive
	case c.To > c.From:
		return t.categoryOfWord(c.From)
	}
	return t.categoryOfNew(ids[0])
}

// categoryOfWord goes by the Penn tag where ERRANT does: "my" is a determiner, and the "up" of "give up" a particle.
func (t typer) categoryOfWord(i int) correct.Category {
	switch word := &t.Words[i]; {
	case word.XPOS == "PRP$" || t.ClassAt(i) == correct.Article:
		return correct.OfDeterminer
	case word.XPOS == "RP" || word.XPOS == "TO":
		return correct.OfParticle
	default:
		return correct.CategoryOfTag(word.UPOS)
	}
}

func (t typer) categoryOfNew(id int32) correct.Category {
	if c := t.ClassOf(id); c != correct.Content {
		return c.Category()
	}
	for _, c := range [...]correct.Category{correct.OfAdverb, correct.OfAdjective, correct.OfNoun, correct.OfVerb} {
		if t.canBe(id, c) {
			return c
		}
	}
	return correct.OfOther
}

func (t typer) categoryOfSwap(i int, to int32) correct.Category {
	from, was := t.Places[i].ID, t.categoryOfWord(i)
	if _, related := t.Lexicon.Related(from, to); related {
		return t.categoryOfInflection(i, to)
	}
	switch becomes := t.categoryOfNew(to); {
	case isContraction(t.Word(from), t.Word(to)):
		return correct.OfContraction
	case t.allOfClass([]int32{from, to}, correct.Modal, correct.Auxiliary) &&
		(t.verbFollows(i+1) || t.allOfClass([]int32{from, to}, correct.Modal)):
		return correct.OfTense
	case t.ClassOf(from) == correct.Content && t.ClassOf(to) == correct.Content && isDerivation(t.Word(from), t.Word(to)):
		return correct.OfMorphology
	case was == correct.OfParticle && becomes == correct.OfPreposition:
		return correct.OfParticle
	case was == becomes || t.ClassOf(to) == correct.Content && t.canBe(to, was):
		return was
	case t.allOfClass([]int32{from, to}, correct.Article, correct.Determiner):
		return correct.OfDeterminer
	}
	return correct.OfOther
}

// isContraction tells whether one word is the other's clitic: "'ll" and "will".
func isContraction(a, b string) bool {
	return orthography.IsClitic(a) != orthography.IsClitic(b) && strings.HasSuffix(a+b, strings.TrimPrefix(min(a, b), "'"))
}

// areOneNoun tells whether two words are the singular and the plural of a noun.
func (t typer) areOneNoun(from, to int32) bool {
	entry := t.Lexicon.Entry(to)
	return (entry.Is(lexicon.Singular) || entry.Is(lexicon.Plural)) && t.canBe(from, correct.OfNoun) &&
		t.Lexicon.Reinflect(to, lexicon.Singular) == t.Lexicon.Reinflect(from, lexicon.Singular)
}

// categoryOfInflection routes a verb by finiteness: after "to" or an auxiliary, any change is one of form.
func (t typer) categoryOfInflection(i int, to int32) correct.Category {
	word, from, entry := &t.Words[i], t.WordAt(i), t.Lexicon.Entry(to)
	form, _ := t.Lexicon.Related(t.Places[i].ID, to)
	onlyParticiple := entry.Is(lexicon.Participle) && !entry.Is(lexicon.Past) && !entry.Is(lexicon.Base)
	switch isParticiple := word.XPOS == "VBG" || word.XPOS == "VBN"; {
	case form >= lexicon.Positive:
		return correct.OfAdjectiveForm
	case !isVerb(word) && entry.Is(lexicon.Third) && t.isTheMissingVerb(i):
		return correct.OfAgreement
	case !isVerb(word) && t.areOneNoun(t.Places[i].ID, to):
		return correct.OfNounNumber
	case isCommonNoun(word) && form == lexicon.Plural: // "persons" to "people"
		return correct.OfNounNumber
	case word.UPOS == "ADJ" || word.UPOS == "NOUN" && !entry.Is(lexicon.Base) && !strings.HasSuffix(from, "ing"):
		return correct.OfMorphology
	case isParticiple || t.isGoverned(i) || entry.Is(lexicon.Gerund) || onlyParticiple:
		return correct.OfVerbForm
	case from == "be" || t.Word(to) == "be":
		return correct.OfVerbForm
	case (word.XPOS == "VBD") != (entry.Is(lexicon.Past) && (!entry.Is(lexicon.Base) || form == lexicon.Past)):
		return correct.OfTense
	}
	return correct.OfAgreement
}

func (t typer) isGoverned(i int) bool {
	for i--; i > 0 && t.Words[i].XPOS == "RB"; {
		i--
	}
	return i >= 0 && (t.ClassAt(i) == correct.Modal || t.ClassAt(i) == correct.Auxiliary || t.Words[i].XPOS == "TO")
}

func (t typer) categoryOfPhrase(c *correct.Change) correct.Category {
	old, with := t.Tokens[c.From:c.To], c.With()
	last := func(ids []int32) int32 { return ids[len(ids)-1] }
	isGroup := func(ids []int32) bool { return t.allOfClass(ids[:len(ids)-1], correct.Auxiliary, correct.Modal) }
	isInfinitive := func(ids []int32) bool { return len(ids) == 2 && t.Word(ids[0]) == "to" }
	_, sameVerb := t.Lexicon.Related(last(old), last(with))
	switch {
	case len(old) == len(with) && !slices.ContainsFunc(old, func(id int32) bool { return !slices.Contains(with, id) }):
		return correct.OfWordOrder
	case t.Word(last(old)) == "'s" || t.Word(last(with)) == "'s":
		return correct.OfPossessive
	case sameVerb && (isInfinitive(old) || isInfinitive(with)):
		return correct.OfVerbForm
	case sameVerb && isGroup(old) && isGroup(with):
		return correct.OfTense
	case t.allOfClass(old, correct.Preposition) && t.allOfClass(with, correct.Preposition):
		return correct.OfPreposition
	case t.Word(old[0]) == "more" && t.Lexicon.Entry(last(with)).Is(lexicon.Comparative),
		t.Word(old[0]) == "most" && t.Lexicon.Entry(last(with)).Is(lexicon.Superlative):
		return correct.OfAdjectiveForm
	}
	return correct.OfOther
}
