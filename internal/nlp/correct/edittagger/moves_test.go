package edittagger

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
)

type movable struct{ Lexicon }

func (m movable) Sizes() Sizes {
	sizes := m.Lexicon.Sizes()
	sizes.Moves = true
	return sizes
}

func TestAMoveIsLabelledOnItsFirstWordAndRepeatedAsNoise(t *testing.T) {
	m, _ := tiny()
	m.Lexicon = movable{m.Lexicon}
	s := corrected.Sentence{
		Tokens: strings.Fields("the cat is ."), Edits: []corrected.Edit{{End: 3, To: strings.Fields("is the cat")}},
	}
	aligned := m.align([]corrected.Essay{{Sentences: slices.Repeat([]corrected.Sentence{s}, 200)}})
	random := rand.New(rand.NewPCG(1, 1))
	tokens := m.example(aligned[0], random)
	if move, moves := m.Moving(tokens[0].Replacement); !moves || move != (Move{3, true}) || tokens[1].Replacement != Keep {
		t.Errorf("got %+v", tokens)
	}
	noise, right, repeated := m.learnNoise(aligned), meantWords(aligned[0]), 0
	for range 100 {
		if pairs := noise.corrupt(right, random); slices.Equal(pairs, aligned[0]) {
			repeated++
		} else if slices.ContainsFunc(pairs, func(p pair) bool { return p.moved }) {
			t.Errorf("the words were moved as %+v", pairs)
		}
	}
	if repeated < 25 || repeated > 70 { // about a third of the places had the move, and errors are inflated
		t.Errorf("the move was repeated %d times in 100", repeated)
	}
}
