package grammar

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/edittagger"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/lstm"
)

const (
	// doubtReach is how many words on each side count as around a change.
	doubtReach = 3
	leastDoubt = 0.001 // which keeps a share of the doubt finite
)

// networkWitness gives the recurrent network's view of a change and of its surroundings.
type networkWitness struct {
	*network
	ranges [][2]int
	gaps   []lstm.Gap
}

func (n *networkWitness) prepare(s *slate) {
	n.ranges = n.ranges[:0]
	for i := range s.candidates {
		c := &s.candidates[i]
		c.low, c.high = n.logOdds(s.sentence, &c.change)
		if c.gap = len(n.ranges) - 1; c.gap < 0 || n.ranges[c.gap] != [2]int{c.from, c.to} {
			c.gap, n.ranges = c.gap+1, append(n.ranges, [2]int{c.from, c.to})
		}
	}
	n.gaps = n.reading.Gaps(n.gaps[:0], s.row, n.ranges)
}

func (n *networkWitness) describe(row *boost.Row, s *slate, c *candidate) {
	p := s.places[c.from]
	scores, insertions := n.reading.Labels(s.row, c.from)
	doubt := p.doubt
	if c.from == c.to {
		scores, doubt = insertions, p.gapDoubt
	}
	row[fLabelLow], row[fLabelHigh], row[fDoubt], row[fGapDoubt] = c.low, c.high, p.doubt, p.gapDoubt
	row[fLabelShare] = boundedExp(c.low) * (1 - doubt)
	row[fLabelMargin], row[fOtherShare] = row[fLabelShare]/(doubt+leastDoubt), scores[edittagger.Other]-scores[edittagger.Keep]
	if c.from > 0 {
		row[fDoubtBefore] = s.places[c.from-1].doubt
	}
	if row[fDoubtAfter] = s.places[c.to].doubt; c.to > c.from {
		row[fDoubtAfter] += s.places[c.to].gapDoubt
	}
	for _, near := range s.places[max(0, c.from-doubtReach):min(len(s.places), c.to+doubtReach)] {
		row[fDoubtAround] += near.doubt + near.gapDoubt
	}
	row[fDoubtAround] -= doubt
	rival := float32(minLabelOdds)
	for i := range s.candidates {
		other := &s.candidates[i]
		if other != c && other.from <= c.to+1 && c.from <= other.to+1 && other.sources&fromLabels != 0 {
			rival = max(rival, other.low)
		}
	}
	row[fRival] = c.low - rival
	n.describeFit(row, s, c)
}

// describeFit compares how well the old word and the new one fit the gap between their neighbours.
func (n *networkWitness) describeFit(row *boost.Row, s *slate, c *candidate) {
	row[fFitGain], row[fFitOld], row[fFitNew] = absent, absent, absent
	if c.to-c.from <= 1 && c.size <= 1 && c.recase == letters.NoLetters {
		fit := func(token int32) float32 {
			if token < 0 {
				return n.model.Fit(&n.gaps[c.gap], edittagger.Nothing)
			}
			return n.model.Fit(&n.gaps[c.gap], n.model.Filler(token))
		}
		row[fFitOld], row[fFitNew] = fit(s.old(&c.change)), fit(c.first())
		row[fFitGain] = row[fFitNew] - row[fFitOld]
		row[fFitKnown] = boost.Flag(edittagger.HasOwnFiller(s.old(&c.change))) + boost.Flag(edittagger.HasOwnFiller(c.first()))
	}
}
