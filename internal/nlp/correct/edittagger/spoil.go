package edittagger

import (
	"math/rand/v2"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

// Spoil gives right sentences the artificial errors that the network learns from, as text for the encoder.
// The errors are of the kinds that the essays show. spell returns a token's word in small letters.
func Spoil(words Lexicon, spell func(token int32) string, essays []corrected.Essay, text [][]string) []corrected.Sentence {
	t, random := Tagger{Lexicon: words}, rand.New(rand.NewPCG(7, 7))
	errors := t.learnNoise(t.align(essays))
	var spoilt []corrected.Sentence
	for _, sentence := range text {
		meant := make([]Word, len(sentence))
		for i, word := range sentence {
			meant[i] = t.NewWord(word)
		}
		if s, spelt := writeOut(errors.corrupt(meant, random), sentence, spell); spelt {
			spoilt = append(spoilt, s)
		}
	}
	return spoilt
}

// writeOut fails where an error is a token that stands for many words, such as all names.
func writeOut(pairs []pair, meant []string, spell func(token int32) string) (s corrected.Sentence, spelt bool) {
	for _, p := range pairs {
		edit := corrected.Edit{Start: len(s.Tokens)}
		if p.meant != absent {
			edit.To, meant = meant[:1:1], meant[1:]
		}
		switch {
		case p.written == absent:
		case p.written == p.meant:
			s.Tokens = append(s.Tokens, edit.To[0])
			continue
		case p.written.Token < token.FirstWord:
			return s, false
		case p.written.Case == letters.Title:
			s.Tokens = append(s.Tokens, letters.Capitalize(spell(p.written.Token)))
		default:
			s.Tokens = append(s.Tokens, spell(p.written.Token))
		}
		edit.End = len(s.Tokens)
		s.Edits = append(s.Edits, edit)
	}
	return s, len(s.Tokens) > 0
}
