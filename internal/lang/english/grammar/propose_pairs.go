package grammar

import (
	"slices"
)

// minPairOdds is the least sum of two changes' log-odds at which they are offered as one.
const minPairOdds = -4.5

// pairProposer joins two neighbouring changes within a verb group, which make sense only together:
// "to go" for "going", "agree" for "am agree", "was" for "has been".
type pairProposer struct{ scorer editScorer }

func (p pairProposer) propose(s *slate) {
	singles := len(s.candidates)
	isVerbal := func(id int32) bool {
		return s.classOf(id) == auxiliary || s.classOf(id) == modal || s.word(id) == "to"
	}
	for i := range singles {
		a := s.candidates[i].change
		if a.recase != 0 || a.size == 1 && !isVerbal(a.ids[0]) || a.to > a.from && !isVerbal(s.places[a.from].id) {
			continue
		}
		for j := i + 1; j < singles && s.candidates[j].from <= a.to; j++ {
			b := s.candidates[j].change
			if b.recase != 0 || b.from != a.to || b.to == b.from || !isVerb(&s.words[b.from]) {
				continue
			}
			first, _ := p.scorer.logOdds(s.sentence, &a)
			if second, _ := p.scorer.logOdds(s.sentence, &b); first+second > minPairOdds {
				s.offer(replace(a.from, b.to, slices.Concat(a.with(), b.with())...), fromPairs)
			}
		}
	}
}
