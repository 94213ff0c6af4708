package edittagger

import (
	"math/rand/v2"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

// emptyGapShare of the gaps where nothing is missing are asked about. All of them would double the work.
const emptyGapShare = 0.2

var absent = Word{Token: token.Absent}

// pair is a written word with the one that belongs there. Either can be absent.
type pair struct {
	written, meant Word
	// unclear marks an error whose correction is not known word for word.
	unclear bool
	// moved marks the words of a move, which the first of them names.
	moved bool
	move  Move
}

// pairs aligns a learner's sentence with its correction. Misspellings are
// mended on both sides, because the network reads the normalized layer.
func (t Tagger) pairs(s *corrected.Sentence) []pair {
	var pairs []pair
	done := 0
	keepUpTo := func(end int, unclear bool) {
		for ; done < end; done++ {
			word := t.NewWord(s.Tokens[done])
			pairs = append(pairs, pair{written: word, meant: word, unclear: unclear})
		}
	}
	for _, edit := range s.Edits {
		if edit.Type == essay.TypeUnknown {
			keepUpTo(edit.Start, false)
			keepUpTo(edit.End, true)
			continue
		}
		if moved := t.movedPairs(s.Tokens[edit.Start:edit.End], edit.To); moved != nil {
			keepUpTo(edit.Start, false)
			pairs, done = append(pairs, moved...), edit.End
			continue
		}
		for _, step := range s.Steps(edit) {
			keepUpTo(step.Start, false)
			for i := range max(step.End-step.Start, len(step.To)) {
				p := pair{written: absent, meant: absent}
				if i < len(step.To) {
					p.meant = t.NewWord(step.To[i])
				}
				if step.Start+i < step.End {
					p.written = t.NewWord(s.Tokens[step.Start+i])
				}
				if (p.written.Token == token.Unknown || p.written.Token == token.Name) && p.meant != absent {
					p.written.Token = p.meant.Token
				}
				pairs = append(pairs, p)
			}
			done = step.End
		}
	}
	keepUpTo(len(s.Tokens), false)
	return pairs
}

// example turns aligned words into the network's inputs and targets.
func (t Tagger) example(pairs []pair, random *rand.Rand) []lstm.Token {
	tokens := make([]lstm.Token, 0, len(pairs)+1)
	missing, lastMissing := 0, absent
	for _, p := range append(pairs, pair{written: End, meant: End}) {
		if p.written == absent {
			missing, lastMissing = missing+1, p.meant
			continue
		}
		target := lstm.Token{Input: t.Input(p.written), Filler: t.Nothing(), Replacement: Delete, GapFiller: lstm.Skip}
		switch {
		case p.unclear:
			target.Filler, target.Replacement = lstm.Skip, Other
		case p.moved:
			if target.Filler, target.Replacement = lstm.Skip, Keep; p.move.Span > 0 {
				target.Replacement = t.MoveLabel(p.move)
			}
		case p.meant != absent:
			target.Filler, target.Replacement = t.filler(p.meant.Token), t.ReplacementLabel(p.written, p.meant)
		}
		asked := random.Float32() < emptyGapShare
		switch {
		case missing > 1:
			target.Insertion = Other
		case missing == 1:
			target.Insertion, target.GapFiller = t.InsertionLabel(lastMissing.Token), t.filler(lastMissing.Token)
		case asked:
			target.GapFiller = t.Nothing()
		}
		tokens, missing = append(tokens, target), 0
	}
	return tokens
}

// recased gives a word the capital of the one whose place it takes.
func (t Tagger) recased(id int32, like Word) Word {
	word := Word{id, t.UsualCase(id)}
	if word.Case == letters.Lower && like.Case == letters.Title && !t.IsName(like.Token) {
		word.Case = letters.Title
	}
	return word
}

// align leaves out the sentences that are too long to be worth their time.
func (t Tagger) align(essays []corrected.Essay) (aligned [][]pair) {
	for _, e := range essays {
		for i := range e.Sentences {
			if pairs := t.pairs(&e.Sentences[i]); len(pairs) <= 2*maxSentence {
				aligned = append(aligned, pairs)
			}
		}
	}
	return aligned
}

func meantWords(pairs []pair) (words []Word) {
	for _, p := range pairs {
		if p.meant != absent {
			words = append(words, p.meant)
		}
	}
	return words
}
