package wording

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
)

// The network's input embeddings: common words, rarer ones by their ending, sets of inflected forms, and shapes.
const (
	commonWords = 14336
	rareEndings = 1024
	formSets    = 256
	shapes      = 32
	endingBytes = 2
)

// Sizes gives every lexicon.Form but the adverb a label.
func (English) Sizes() edittagger.Sizes {
	return edittagger.Sizes{
		Inputs: commonWords + rareEndings + formSets + shapes, Fillers: commonWords + rareEndings + 1,
		OwnFillers: commonWords, Forms: int(lexicon.Adverb),
	}
}

// NewWord looks a word up.
func (e English) NewWord(text string) edittagger.Word {
	return edittagger.Word{Token: e.Lexicon.Token(text, e.Lexicon.ID(text)), Case: letters.CaseOf(text)}
}

// UsualCase says how a word is usually written inside a sentence.
func (e English) UsualCase(token int32) letters.Case { return letters.CaseOf(e.Lexicon.Cased(token)) }

// IsName tells whether a word mostly has a capital.
func (e English) IsName(token int32) bool { return e.Lexicon.Entry(token).IsName() }

// Key returns the token, since the lexicon is closed.
func (English) Key(token int32) int32 { return token }

// Filler returns the network's id for a token.
func (e English) Filler(token int32) (filler int32, logShare float32) {
	if token < commonWords {
		return token, 0
	}
	word := e.Lexicon.Word(token)
	ending := modelfile.Hash(word[max(0, len(word)-endingBytes):])
	return commonWords + int32(modelfile.Mix(ending, uint64(e.Lexicon.Entry(token).Forms))%rareEndings), 0
}

// Input returns the network's input for a word.
func (e English) Input(w edittagger.Word) lstm.Input {
	entry := e.Lexicon.Entry(w.Token)
	shape := int32(w.Case) << 2
	if entry.Flags&lexicon.VowelSound != 0 {
		shape |= 1
	}
	if entry.Flags&lexicon.Mass != 0 {
		shape |= 2
	}
	forms := int32(modelfile.Mix(0, uint64(entry.Forms)) % formSets)
	word, _ := e.Filler(w.Token)
	return lstm.Input{word, commonWords + rareEndings + forms, commonWords + rareEndings + formSets + shape}
}

var finiteBe = []string{"am", "is", "are", "was", "were"}

// FormBetween leaves "be" to the labels of particular words, since it has more forms than other verbs.
// A plural and a third person share a label, as do the two bare forms: their spelling is the same.
func (e English) FormBetween(from, to int32) (int, bool) {
	form, related := e.Lexicon.Related(from, to)
	if !related || slices.Contains(finiteBe, e.Lexicon.Word(to)) {
		return 0, false
	}
	switch {
	case form == lexicon.Third:
		form = lexicon.Plural
	case form == lexicon.Base:
		form = lexicon.Singular
	case form == lexicon.Participle && e.Lexicon.Entry(to).Is(lexicon.Past):
		form = lexicon.Past
	}
	return int(form), true
}

// Kind is the set of forms that a word can be.
func (e English) Kind(token int32) int32 { return int32(e.Lexicon.Entry(token).Forms) }

// Slip is the form that was written, unless it is one of "be".
func (e English) Slip(meant, written int32) (int32, bool) {
	form, related := e.Lexicon.Related(meant, written)
	return int32(form), related && e.Lexicon.Word(e.Lexicon.Reinflect(meant, form.Lemma())) != "be"
}

// Misinflect gives a word the form that Slip named.
func (e English) Misinflect(meant, slip int32) int32 {
	return e.Lexicon.Reinflect(meant, lexicon.Form(slip))
}
