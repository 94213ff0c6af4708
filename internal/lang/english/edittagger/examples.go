package edittagger

import (
	"math/rand/v2"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/lstm"
)

// emptyGapShare of the gaps where nothing is missing are asked about. All of them would double the work.
const emptyGapShare = 0.2

var absent = Word{Token: lexicon.Absent}

// pair is a written word with the one that belongs there. Either can be absent.
type pair struct {
	written, meant Word
	// unclear marks an error whose correction is not known word for word.
	unclear bool
}

// pairs aligns a learner's sentence with its correction. Misspellings are
// mended on both sides, because the network reads the normalized layer.
func (m *Model) pairs(s *corrected.Sentence) []pair {
	var pairs []pair
	done := 0
	keepUpTo := func(end int, unclear bool) {
		for ; done < end; done++ {
			word := m.NewWord(s.Tokens[done])
			pairs = append(pairs, pair{word, word, unclear})
		}
	}
	for _, edit := range s.Edits {
		if edit.Type == essay.TypeUnknown {
			keepUpTo(edit.Start, false)
			keepUpTo(edit.End, true)
			continue
		}
		for _, step := range s.Steps(edit) {
			keepUpTo(step.Start, false)
			for i := range max(step.End-step.Start, len(step.To)) {
				p := pair{written: absent, meant: absent}
				if i < len(step.To) {
					p.meant = m.NewWord(step.To[i])
				}
				if step.Start+i < step.End {
					p.written = m.NewWord(s.Tokens[step.Start+i])
				}
				if p.written.Token == lexicon.Unknown && p.meant != absent {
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
func (m *Model) example(pairs []pair, random *rand.Rand) []lstm.Token {
	tokens := make([]lstm.Token, 0, len(pairs)+1)
	missing, lastMissing := 0, absent
	for _, p := range append(pairs, pair{written: End, meant: End}) {
		if p.written == absent {
			missing, lastMissing = missing+1, p.meant
			continue
		}
		token := lstm.Token{Input: m.Input(p.written), Filler: Nothing, Replacement: Delete, GapFiller: lstm.Skip}
		switch {
		case p.unclear:
			token.Filler, token.Replacement = lstm.Skip, Other
		case p.meant != absent:
			token.Filler, token.Replacement = m.Filler(p.meant.Token), m.ReplacementLabel(p.written, p.meant)
		}
		asked := random.Float32() < emptyGapShare
		switch {
		case missing > 1:
			token.Insertion = Other
		case missing == 1:
			token.Insertion, token.GapFiller = m.InsertionLabel(lastMissing.Token), m.Filler(lastMissing.Token)
		case asked:
			token.GapFiller = Nothing
		}
		tokens, missing = append(tokens, token), 0
	}
	return tokens
}

// recased gives a word the capital of the one whose place it takes.
func (m *Model) recased(token int32, like Word) Word {
	word := Word{token, letters.CaseOf(m.words.Cased(token))}
	if word.Case == letters.Lower && like.Case == letters.Title && !m.words.Entry(like.Token).IsName() {
		word.Case = letters.Title
	}
	return word
}
