// Package wording tells the encoder's language-neutral code how English words are spaced, listed and inflected.
package wording

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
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
func FormOfStep(step string) (form lexicon.Form, inflects bool) {
	name, inflects := strings.CutPrefix(step, labels.FormPrefix)
	at := slices.Index(forms[:], name)
	return lexicon.Form(at), inflects && at >= 0
}

// Sentence returns normalized words as the encoder reads them.
func Sentence(words []essay.Word) []string {
	plain := make([]string, len(words))
	for i := range words {
		plain[i] = letters.Plain(words[i].Norm)
	}
	return orthography.Spaced(plain)
}

// English implements trainset.Language.
type English struct{ Lexicon *lexicon.Lexicon }

// Spaced gives each word the space that usually stands before it.
func (English) Spaced(words []string) []string { return orthography.Spaced(words) }

// Form leaves "be" to the replacements of particular words, since it has more forms than other verbs.
func (e English) Form(from, to string) (string, bool) {
	id := e.Lexicon.ID(to)
	form, related := e.Lexicon.Related(e.Lexicon.ID(from), id)
	if !related || slices.Contains([]string{"am", "is", "are", "was", "were"}, e.Lexicon.Word(id)) {
		return "", false
	}
	if form == lexicon.Participle && e.Lexicon.Entry(id).Is(lexicon.Past) {
		form = lexicon.Past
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
