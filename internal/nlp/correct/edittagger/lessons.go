package edittagger

import (
	"math/rand/v2"
	"strings"

	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
	"github.com/emend-nlp/emend/internal/nlp/encoder/teacher"
)

// taught turns a lesson into the network's inputs and targets. The labels keep the encoder's probabilities,
// which say far more than its best guess would. The fillers are drawn by them.
func (t Tagger) taught(lesson teacher.Lesson, random *rand.Rand) []lstm.Token {
	tokens, rest := make([]lstm.Token, len(lesson.Words)+1), lesson.Labels
	for i := range tokens {
		word := End
		if i < len(lesson.Words) {
			word = t.NewWord(strings.TrimSpace(lesson.Words[i]))
		}
		token := lstm.Token{Input: t.Input(word), Filler: t.filler(word.Token), GapFiller: lstm.Skip}
		if random.Float32() < emptyGapShare {
			token.GapFiller = t.Nothing()
		}
		for ; len(rest) > 0 && rest[0].At == i; rest = rest[1:] {
			doubt, filler := t.doubtOf(rest[0], word)
			token.Doubts = append(token.Doubts, doubt)
			switch {
			case random.Float32() >= doubt.Probability:
			case doubt.OfGap:
				token.GapFiller = filler
			default:
				token.Filler = filler
			}
		}
		tokens[i] = token
	}
	return tokens
}

// doubtOf translates one of the encoder's labels of a word, and returns the filler that it leads to, or lstm.Skip.
func (t Tagger) doubtOf(label teacher.Label, word Word) (doubt lstm.Doubt, filler int32) {
	doubt, filler = lstm.Doubt{Label: Other, OfGap: label.Step == labels.Insert, Probability: label.Probability}, lstm.Skip
	switch form, inflects := t.FormOfStep(label.Step); {
	case label.Word != "":
		put := Word{t.NewWord(strings.TrimSpace(label.Word)).Token, word.Case}
		if doubt.Label, filler = t.InsertionLabel(put.Token), t.filler(put.Token); !doubt.OfGap {
			doubt.Label = t.ReplacementLabel(word, put)
		}
	case inflects:
		doubt.Label = FirstForm + int16(form)
	case label.Step == labels.Delete:
		doubt.Label, filler = Delete, t.Nothing()
	case label.Step == labels.Capitalize:
		doubt.Label, filler = Capitalize, t.filler(word.Token)
	case label.Step == labels.Uncapitalize:
		doubt.Label, filler = Uncapitalize, t.filler(word.Token)
	}
	return doubt, filler
}
