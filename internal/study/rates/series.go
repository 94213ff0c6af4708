package rates

import "hash/fnv"

// maxUnits is the most learners that a series tells apart. Later ones join an earlier learner, chosen by a hash.
// Random groups of learners are as independent as single ones, so the intervals stay valid and memory stays bounded.
const maxUnits = 200

// unit sums the essays that are not independent of each other. x and y are two counts of each type.
type unit struct {
	words float64
	x, y  Counts
}

// sums holds the moments, over units, of one type's counts and of the words.
type sums struct{ x, y, xx, yy, xy, xw, yw float64 }

// series sums essays. An essay with no learner is a unit by itself, and is not kept.
type series struct {
	essays, units      int
	words, wordSquares float64
	byType             []sums
	// open holds the learners' units, until close adds them in.
	open      []unit
	ofLearner map[uint64]int
}

func (s *series) add(learner string, essay unit) {
	if s.essays++; learner == "" {
		s.addUnit(essay)
		return
	}
	digest := fnv.New64a()
	_, _ = digest.Write([]byte(learner))
	key := digest.Sum64()
	at, known := s.ofLearner[key]
	switch {
	case known:
	case len(s.open) == maxUnits:
		at = int(key % maxUnits)
	default:
		if s.ofLearner == nil {
			s.ofLearner = map[uint64]int{}
		}
		at, s.open = len(s.open), append(s.open, unit{})
		s.ofLearner[key] = at
	}
	u := &s.open[at]
	u.words, u.x, u.y = u.words+essay.words, u.x.plus(essay.x), u.y.plus(essay.y)
}

func (s *series) addUnit(u unit) {
	if u.words > 0 {
		s.units++
	}
	s.words, s.wordSquares = s.words+u.words, s.wordSquares+u.words*u.words
	for i := range max(len(u.x), len(u.y)) {
		if i == len(s.byType) {
			s.byType = append(s.byType, sums{})
		}
		x, y, m := u.x.Of(i), u.y.Of(i), &s.byType[i]
		m.x, m.xx, m.xw = m.x+x, m.xx+x*x, m.xw+x*u.words
		m.y, m.yy, m.yw, m.xy = m.y+y, m.yy+y*y, m.yw+y*u.words, m.xy+x*y
	}
}

func (s *series) close() {
	for _, u := range s.open {
		s.addUnit(u)
	}
	s.open, s.ofLearner = nil, nil
}

func (s *series) clone() series {
	c := *s
	c.byType, c.open, c.ofLearner = append([]sums(nil), s.byType...), nil, map[uint64]int{}
	for _, u := range s.open {
		c.open = append(c.open, unit{u.words, Counts(nil).plus(u.x), Counts(nil).plus(u.y)})
	}
	for key, at := range s.ofLearner {
		c.ofLearner[key] = at
	}
	return c
}

// spread gives a type's two rates per word, and the sums of squares and products of the units' departures from them.
type spread struct{ rateX, rateY, xx, yy, xy float64 }

func (s *series) spread(kind int) spread {
	if s.close(); kind >= len(s.byType) || s.words == 0 {
		return spread{}
	}
	m := s.byType[kind]
	x, y := m.x/s.words, m.y/s.words
	return spread{
		rateX: x, rateY: y,
		xx: max(0, m.xx-2*x*m.xw+x*x*s.wordSquares),
		yy: max(0, m.yy-2*y*m.yw+y*y*s.wordSquares),
		xy: m.xy - x*m.yw - y*m.xw + x*y*s.wordSquares,
	}
}
