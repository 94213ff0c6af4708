package correct

import (
	"math"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

// The weights of the blended score.
const networkWeight, nativeWeight, learnerWeight = 0.7, 0.15, 0.08

// fluencyWitness asks the two language models, and how common the pairs of words are.
type fluencyWitness struct {
	parts   Parts
	learner Fluency
}

func (l *fluencyWitness) Prepare(s *Slate) {
	l.learner.Score(l.parts.Learner, s.Sentence)
	for _, at := range s.passed {
		if c := &s.Candidates[at]; c.Recase == letters.NoLetters {
			s.Native.Expect(&c.Change)
			l.learner.Expect(&c.Change)
		}
	}
}

func (l *fluencyWitness) Describe(row *boost.Row, s *Slate, c *Candidate) {
	row[FOldFit], row[FMatchedOld] = s.Native.LogProb(c.From, c.To+1), float32(s.Native.Matched(c.To))
	for _, item := range s.items[c.From : c.To+1] {
		row[FOldFit] -= l.parts.Native.Unigram(item)
	}
	row[FBlend] = row[FLabelLow]
	if c.Recase != letters.NoLetters {
		return // the language models do not see capitals
	}
	native := s.Native.Of(&c.Change)
	row[FGain], row[FGainAfter], row[FMatchedNew] = native.Gain, native.After, float32(native.Matched)
	row[FLearnerGain] = l.learner.Of(&c.Change).Gain
	// Each side has its weakest link scored, which does not favour the side with more words.
	weakest := func(ids []int32) float32 {
		before, least := token.Boundary, float32(math.MaxFloat32)
		if c.From > 0 {
			before = s.Tokens[c.From-1]
		}
		for _, id := range ids {
			before, least = id, min(least, s.Pair(before, id))
		}
		return min(least, s.Pair(before, s.Tokens[c.To]))
	}
	row[FPairNew] = weakest(c.With())
	row[FPairGain] = row[FPairNew] - weakest(s.Tokens[c.From:c.To])
	row[FBlend] = float32(networkWeight*row[FLabelLow]) + float32(nativeWeight*row[FGain]) +
		float32(learnerWeight*row[FLearnerGain])
}
