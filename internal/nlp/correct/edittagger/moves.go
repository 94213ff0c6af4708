package edittagger

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
)

// Move takes the first of Span words to their end, or with Back the last to their start. Its label is on the first word.
type Move struct {
	Span int8
	Back bool
}

// moves are those that have labels, in a language whose Sizes ask for them. They follow the forms' labels in this order.
var moves = [...]Move{{2, false}, {3, false}, {3, true}, {4, false}, {4, true}, {5, false}, {5, true}}

// Made returns the words with the move made. There must be Span of them.
func Made[T any](m Move, words []T) []T {
	first := 1
	if m.Back {
		first = len(words) - 1
	}
	return slices.Concat(words[first:], words[:first])
}

// undone is the move that takes the word back.
func (m Move) undone() Move { return Move{m.Span, m.Span > 2 && !m.Back} }

// MoveBetween finds the move that turns some tokens into others.
func MoveBetween[T comparable](from, to []T) (Move, bool) {
	for _, m := range moves {
		if len(from) == int(m.Span) && slices.Equal(Made(m, from), to) && !slices.Equal(from, to) {
			return m, true
		}
	}
	return Move{}, false
}

// Step names the move as the encoder does.
func (m Move) Step() string {
	switch {
	case m.Span == 2:
		return labels.Swap
	case m.Back:
		return fmt.Sprint(labels.MovePrefix, m.Span, ":back")
	}
	return fmt.Sprint(labels.MovePrefix, m.Span)
}

// MoveOfStep returns the move that a step of the encoder's makes.
func MoveOfStep(step string) (Move, bool) {
	if step == labels.Swap || strings.HasPrefix(step, labels.MovePrefix) {
		if at := slices.IndexFunc(moves[:], func(m Move) bool { return m.Step() == step }); at >= 0 {
			return moves[at], true
		}
	}
	return Move{}, false
}

func (t Tagger) firstMove() int16 { return FirstForm + int16(t.Sizes().Forms) }

// MoveLabel returns the label of a move, in a language that has them.
func (t Tagger) MoveLabel(m Move) int16 { return t.firstMove() + int16(slices.Index(moves[:], m)) }

// Moving returns the move that a label stands for.
func (t Tagger) Moving(label int16) (Move, bool) {
	if at := int(label - t.firstMove()); t.Sizes().Moves && 0 <= at && at < len(moves) {
		return moves[at], true
	}
	return Move{}, false
}

// movedPairs aligns an edit that only moves a word, or returns nil.
func (t Tagger) movedPairs(written, meant []string) []pair {
	if !t.Sizes().Moves || len(written) != len(meant) || len(written) < 2 {
		return nil
	}
	pairs, from, to := make([]pair, len(written)), make([]int32, len(written)), make([]int32, len(written))
	for i := range pairs {
		pairs[i] = pair{written: t.NewWord(written[i]), meant: t.NewWord(meant[i]), moved: true}
		from[i], to[i] = pairs[i].written.Token, pairs[i].meant.Token
	}
	var found bool
	if pairs[0].move, found = MoveBetween(from, to); !found {
		return nil
	}
	return pairs
}

// moveContext is what the chance of a move goes by: the kinds of the first two words meant.
func (t Tagger) moveContext(first, second int32) int32 {
	return int32(modelfile.Mix(uint64(t.Kind(first)), uint64(t.Kind(second))))
}

// misplace moves words of a sentence that has no other error there.
func (n *noise) misplace(pairs []pair, inflation float32, random *rand.Rand) {
	for i := 0; i+1 < len(pairs); i++ {
		drawn, slipped := n.moves.draw(n.moveContext(pairs[i].meant.Token, pairs[i+1].meant.Token), inflation, random)
		m := moves[drawn]
		if end := i + int(m.Span); !slipped || end > len(pairs) || slices.ContainsFunc(pairs[i:end], isUnmovable) {
			continue
		}
		span := pairs[i : i+int(m.Span)]
		written := Made(m.undone(), meantWords(span))
		for j, word := range written {
			span[j].written, span[j].moved = word, true
			if i == 0 {
				span[j].written = n.recased(word.Token, [...]Word{span[0].meant, absent}[min(j, 1)])
			}
		}
		span[0].move = m
	}
}

func isUnmovable(p pair) bool {
	return p.written != p.meant || p.moved || p.meant.Case == letters.NoLetters
}
