package correct

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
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

func (n *networkWitness) Prepare(s *Slate) {
	n.ranges = n.ranges[:0]
	for i := range s.Candidates {
		c := &s.Candidates[i]
		c.low, c.high = n.LogOdds(s.Sentence, &c.Change)
		if c.gap = len(n.ranges) - 1; c.gap < 0 || n.ranges[c.gap] != [2]int{c.From, c.To} {
			c.gap, n.ranges = c.gap+1, append(n.ranges, [2]int{c.From, c.To})
		}
	}
	n.gaps = n.reading.Gaps(n.gaps[:0], s.row, n.ranges)
}

func (n *networkWitness) Describe(row *boost.Row, s *Slate, c *Candidate) {
	p := s.Places[c.From]
	scores, insertions := n.reading.Labels(s.row, c.From)
	doubt := p.Doubt
	if c.From == c.To {
		scores, doubt = insertions, p.GapDoubt
	}
	row[FLabelLow], row[FLabelHigh], row[FDoubt], row[FGapDoubt] = c.low, c.high, p.Doubt, p.GapDoubt
	row[FLabelShare] = boundedExp(c.low) * (1 - doubt)
	row[FLabelMargin], row[FOtherShare] = row[FLabelShare]/(doubt+leastDoubt), scores[edittagger.Other]-scores[edittagger.Keep]
	if c.From > 0 {
		row[FDoubtBefore] = s.Places[c.From-1].Doubt
	}
	if row[FDoubtAfter] = s.Places[c.To].Doubt; c.To > c.From {
		row[FDoubtAfter] += s.Places[c.To].GapDoubt
	}
	for _, near := range s.Places[max(0, c.From-doubtReach):min(len(s.Places), c.To+doubtReach)] {
		row[FDoubtAround] += near.Doubt + near.GapDoubt
	}
	row[FDoubtAround] -= doubt
	rival := float32(noRivalOdds)
	for i := range s.Candidates {
		other := &s.Candidates[i]
		if other != c && other.From <= c.To+1 && c.From <= other.To+1 && other.Sources&FromLabels != 0 {
			rival = max(rival, other.low)
		}
	}
	row[FRival] = c.low - rival
	n.describeFit(row, s, c)
}

// describeFit compares how well the old word and the new one fit the gap between their neighbours.
func (n *networkWitness) describeFit(row *boost.Row, s *Slate, c *Candidate) {
	row[FFitGain], row[FFitOld], row[FFitNew] = NoScore, NoScore, NoScore
	if c.To-c.From <= 1 && c.Size <= 1 && c.Recase == letters.NoLetters {
		old, gap := s.Old(&c.Change), &n.gaps[c.gap]
		row[FFitOld], row[FFitNew] = n.tagger.FitOf(gap, old), n.tagger.FitOf(gap, c.First())
		row[FFitGain] = row[FFitNew] - row[FFitOld]
		row[FFitKnown] = boost.Flag(n.tagger.HasOwnFiller(old)) + boost.Flag(n.tagger.HasOwnFiller(c.First()))
	}
}
