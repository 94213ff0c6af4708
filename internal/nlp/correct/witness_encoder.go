package correct

import (
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// vagueType is ERRANT's type for a rewording, of which a single step is seldom the whole.
const vagueType = "R:OTHER"

// encoderWitness gives the pretrained encoder's view of a change and of its surroundings.
type encoderWitness struct {
	Unprepared
	scorer encoderScorer
}

func (w encoderWitness) Describe(row *boost.Row, s *Slate, c *Candidate) {
	o := s.opinion
	row[FEncoderAgain], row[FEncoderHigh] = w.scorer.LogOdds(s.Sentence, &c.Change)
	row[FEncoderFirst], row[FEncoderReread] = logit(0), boost.Flag(o.reread)
	own, again, other := o.first[c.From].gap, o.again[c.From].gap, o.first[c.From].word
	if c.To > c.From {
		own, again, other = 1, 1, o.first[c.From].gap
		for i := c.From; i < c.To; i++ {
			own, again = min(own, o.first[i].word), min(again, o.again[i].word)
		}
	}
	if found := o.options[c.From].find(&c.Change); found != nil {
		row[FEncoderFirst], row[FEncoderShare] = logit(found.first), found.first/(own+leastDoubt)
		row[FEncoderSteps], row[FEncoderPartner] = float32(found.steps), found.partner
		row[FEncoderReread] += boost.Flag(found.assumed)
	}
	row[FEncoderDoubt], row[FEncoderDoubtAgain], row[FEncoderBeside] = logit(own), logit(again), other
	place := &o.places[c.From]
	row[FEncoderWrong], row[FEncoderWrongElsewhere] = logit(place.Wrong[0]), logit(place.Wrong[1])
	row[FEncoderType], row[FEncoderVague] = w.scorer.TypeChance(place, c.Kind.String()), w.scorer.TypeChance(place, vagueType)
	row[FEncoderSeveral], row[FEncoderSentence] = place.MissingSeveral/(place.Missing+leastDoubt), o.meanWrong
	row[FEncoderWriter] = logit(o.passageWrong)
	if c.From > 0 {
		row[FEncoderBefore] = o.first[c.From-1].word
	}
	if row[FEncoderAfter] = o.first[c.To].word; c.To > c.From {
		row[FEncoderAfter] += o.first[c.To].gap
	}
}
