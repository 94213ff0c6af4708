package grammar

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// minStem is how many bytes two words of one family have in common, at the least.
const minStem = 4

// Classify follows ERRANT as Boyd (2018) carried it over to German: by the parts of speech, and by the features that change.
func (l language) Classify(s *correct.Sentence, c *correct.Change) correct.Kind {
	kind, old := correct.Kind{Operation: correct.Replaced, Category: correct.OfOther}, s.Tokens[c.From:c.To]
	switch {
	case c.Recase != letters.NoLetters:
		kind.Category = correct.OfCapitals
	case len(old) == 0:
		if kind.Operation = correct.Missing; c.Size == 1 {
			kind.Category = l.categoryOfNew(c.First())
		}
	case c.Size == 0:
		if kind.Operation = correct.Unnecessary; len(old) == 1 {
			kind.Category = correct.CategoryOfTag(s.Words[c.From].UPOS)
		}
	case len(old) == 1 && c.Size == 1:
		kind.Category = l.categoryOfSwap(s, c.From, c.First())
	case len(old) == 2 && c.Size == 1 && l.joins(s, c.From, c.First()):
		kind.Category, kind.Module = correct.OfCapitals, essay.ModuleSpelling // ERRANT's ORTH covers spacing too
	case slices.Equal(slices.Sorted(slices.Values(old)), slices.Sorted(slices.Values(c.With()))):
		kind.Category = correct.OfWordOrder
	case l.ClassOf(old[0]) == correct.Preposition && l.ClassOf(c.First()) == correct.Preposition:
		kind.Category = correct.OfPreposition
	}
	isAuxiliary := func(id int32) bool { return id < 0 || l.ClassOf(id) == correct.Auxiliary }
	switch {
	case kind.Category == correct.OfAdjectiveForm:
		kind.Module = "agreement"
	case kind.Category == correct.OfVerb && isAuxiliary(s.Old(c)) && isAuxiliary(c.First()):
		kind.Module = "auxiliary"
	}
	return kind
}

func (l language) categoryOfNew(id int32) correct.Category {
	if e := l.entry(id); e.class == correct.Content || e.class == correct.Negation || e.Likeliest.UPOS == "PART" {
		return correct.CategoryOfTag(e.Likeliest.UPOS)
	}
	if l.entry(id).Likeliest.UPOS == "SCONJ" {
		return correct.CategoryOfTag("SCONJ")
	}
	return l.ClassOf(id).Category()
}

func (l language) categoryOfSwap(s *correct.Sentence, i int, to int32) correct.Category {
	from, upos := s.Places[i].ID, s.Words[i].UPOS
	relatives := l.relativesOf(from)
	at := slices.IndexFunc(relatives, func(r relative) bool { return r.text == l.Word(to) && r.upos == upos })
	if at >= 0 {
		return l.categoryOfInflection(&relatives[at], &s.Words[i])
	}
	if r := l.relation(from, to); r != nil {
		return l.categoryOfInflection(r, &s.Words[i])
	}
	was, becomes := l.entry(from), l.entry(to)
	switch {
	case was.class == correct.Preposition && becomes.class == correct.Preposition && was.firstPart() == becomes.firstPart():
		if was.Parts != nil && becomes.Parts != nil { // "zum" and "zur"
			return correct.OfDeterminerForm
		}
		return correct.OfDeterminer
	case was.class == correct.Content && becomes.class == correct.Content &&
		letters.SharedStart(was.text, becomes.text) >= minStem:
		return correct.OfMorphology
	case correct.CategoryOfTag(upos) == l.categoryOfNew(to):
		return l.categoryOfNew(to)
	}
	return correct.OfOther
}

func (e *entry) firstPart() string {
	if e.Parts != nil {
		return e.Parts[0]
	}
	return e.text
}

func (l language) categoryOfInflection(r *relative, word *essay.Word) correct.Category {
	changes := func(feature string) bool { return r.change.Mask&l.masks[feature] != 0 }
	switch r.upos {
	case "":
		return correct.OfSpelling
	case "DET":
		return correct.OfDeterminerForm
	case "ADJ":
		return correct.OfAdjectiveForm
	case "PRON":
		return correct.OfPronounForm
	case "NOUN":
		if number := r.change.Values & l.masks["Number"]; number != 0 && number&l.bundle(morph.Tag{Feats: word.Feats}) == 0 {
			return correct.OfNounNumber
		}
		return correct.OfNounForm
	case "VERB", "AUX":
		switch staysFinite := !changes("VerbForm") || r.change.Values&l.bits["VerbForm=Fin"] != 0; {
		case !isFinite(word) || !staysFinite:
			return correct.OfVerbForm
		case changes("Tense") && r.change.Values&l.bundle(morph.Tag{Feats: word.Feats})&l.masks["Tense"] == 0:
			return correct.OfTense
		case changes("Mood") && r.change.Values&l.bundle(morph.Tag{Feats: word.Feats})&l.masks["Mood"] == 0:
			return correct.OfVerbForm
		}
		return correct.OfAgreement
	}
	return correct.OfMorphology
}
