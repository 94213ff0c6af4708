// Package wording tells the neural models' language-neutral code how English words are spaced, listed and inflected.
package wording

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
)

// forms names the inflections, as stored adapters know them. A plural and a third person share
// a name, as do the two bare forms: their spelling is the same.
var forms = [...]string{
	lexicon.Singular: "bare", lexicon.Base: "bare", lexicon.Plural: "s", lexicon.Third: "s",
	lexicon.Past: "past", lexicon.Participle: "participle", lexicon.Gerund: "ing",
	lexicon.Positive: "positive", lexicon.Comparative: "comparative", lexicon.Superlative: "superlative",
}

// FormOfStep returns the form that a step gives a word. For a shared name it is the noun's.
func (English) FormOfStep(step string) (form int, inflects bool) {
	name, inflects := strings.CutPrefix(step, labels.FormPrefix)
	form = slices.Index(forms[:], name)
	return form, inflects && form >= 0
}

// Sentence returns normalized words as the encoder reads them.
func Sentence(words []essay.Word) []string { return correct.Spaced(English{}, words) }

// English implements trainset.Language and edittagger.Lexicon.
type English struct{ Lexicon *lexicon.Lexicon }

// Spaced gives each word the space that usually stands before it.
func (English) Spaced(words []string) []string { return orthography.Spaced(words) }

// Moves is false: English words seldom move far.
func (English) Moves() bool { return false }

// Form names what FormBetween numbers.
func (e English) Form(from, to string) (string, bool) {
	form, related := e.FormBetween(e.Lexicon.ID(from), e.Lexicon.ID(to))
	if !related {
		return "", false
	}
	return forms[form], true
}

// Listed returns a word as it is usually written inside a sentence, with its space.
func (e English) Listed(word string) string {
	if id := e.Lexicon.ID(word); id > lexicon.Number {
		word = e.Lexicon.Cased(id)
	}
	return orthography.Spaced([]string{word})[0]
}

// Replacements lists the commonest words that an edit may put in.
func (e English) Replacements(count int) (words []string) {
	for id := lexicon.Number + 1; int(id) < e.Lexicon.Len() && len(words) < count; id++ {
		word, entry := e.Lexicon.Word(id), e.Lexicon.Entry(id)
		isMark := len(word) == 1 && letters.CaseOf(word) == letters.NoLetters && (word[0] < '0' || word[0] > '9')
		if isMark || orthography.IsClitic(word) || word == "i" || entry.IsWord() && !entry.IsName() {
			words = append(words, e.Listed(word))
		}
	}
	return words
}
