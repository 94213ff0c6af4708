package grammar

import (
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// vagueType is ERRANT's type for a rewording, of which a single step is seldom the whole.
const vagueType = "R:OTHER"

// encoderWitness gives the pretrained encoder's view of a change and of its surroundings.
type encoderWitness struct {
	unprepared
	scorer encoderScorer
}

func (w encoderWitness) describe(row *boost.Row, s *slate, c *candidate) {
	o := s.opinion
	row[fEncoderAgain], row[fEncoderHigh] = w.scorer.logOdds(s.sentence, &c.change)
	row[fEncoderFirst], row[fEncoderReread] = logit(0), boost.Flag(o.reread)
	own, again, other := o.first[c.from].gap, o.again[c.from].gap, o.first[c.from].word
	if c.to > c.from {
		own, again, other = 1, 1, o.first[c.from].gap
		for i := c.from; i < c.to; i++ {
			own, again = min(own, o.first[i].word), min(again, o.again[i].word)
		}
	}
	if found := o.options[c.from].find(&c.change); found != nil {
		row[fEncoderFirst], row[fEncoderShare] = logit(found.first), found.first/(own+leastDoubt)
		row[fEncoderSteps], row[fEncoderPartner] = float32(found.steps), found.partner
		row[fEncoderReread] += boost.Flag(found.assumed)
	}
	row[fEncoderDoubt], row[fEncoderDoubtAgain], row[fEncoderBeside] = logit(own), logit(again), other
	place := &o.places[c.from]
	row[fEncoderWrong], row[fEncoderWrongElsewhere] = logit(place.Wrong[0]), logit(place.Wrong[1])
	row[fEncoderType], row[fEncoderVague] = w.scorer.TypeChance(place, c.kind.String()), w.scorer.TypeChance(place, vagueType)
	row[fEncoderSeveral], row[fEncoderSentence] = place.MissingSeveral/(place.Missing+leastDoubt), o.meanWrong
	row[fEncoderWriter] = logit(o.passageWrong)
	if c.from > 0 {
		row[fEncoderBefore] = o.first[c.from-1].word
	}
	if row[fEncoderAfter] = o.first[c.to].word; c.to > c.from {
		row[fEncoderAfter] += o.first[c.to].gap
	}
}
