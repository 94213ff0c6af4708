package grammar

import (
	"math"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// The weights of the blended score.
const networkWeight, nativeWeight, learnerWeight = 0.7, 0.15, 0.08

// fluencyWitness asks the two language models and the books' word pairs.
type fluencyWitness struct {
	model *fluency.Model
	// native is scored by the examiner, since proposers use it too.
	native  *fluency.Sentence
	learner fluency.Sentence
}

func (l *fluencyWitness) prepare(s *slate) { l.learner.Score(l.model.Learner, s.tokens) }

func (l *fluencyWitness) describe(row *boost.Row, s *slate, c *candidate) {
	row[fOldFit], row[fMatchedOld] = l.native.LogProb(c.from, c.to+1), float32(l.native.Matched(c.to))
	for _, token := range s.tokens[c.from : c.to+1] {
		row[fOldFit] -= l.model.Native.Unigram(token)
	}
	row[fBlend] = row[fLabelLow]
	if c.recase != letters.NoLetters {
		return // the language models do not see capitals
	}
	native := l.native.Replace(c.from, c.to, c.with())
	row[fGain], row[fGainAfter], row[fMatchedNew] = native.Gain, native.After, float32(native.Matched)
	row[fLearnerGain] = l.learner.Replace(c.from, c.to, c.with()).Gain
	// Each side has its weakest link scored, which does not favour the side with more words.
	weakest := func(ids []int32) float32 {
		before, least := lexicon.Boundary, float32(math.MaxFloat32)
		if c.from > 0 {
			before = s.tokens[c.from-1]
		}
		for _, id := range ids {
			before, least = id, min(least, l.model.Pair(before, id))
		}
		return min(least, l.model.Pair(before, s.tokens[c.to]))
	}
	row[fPairNew] = weakest(c.with())
	row[fPairGain] = row[fPairNew] - weakest(s.tokens[c.from:c.to])
	row[fBlend] = float32(networkWeight*row[fLabelLow]) + float32(nativeWeight*row[fGain]) +
		float32(learnerWeight*row[fLearnerGain])
}
