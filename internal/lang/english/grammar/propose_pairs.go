package grammar

import (
	"slices"

	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// minPairOdds is the least sum of two changes' log-odds at which they are offered as one.
const minPairOdds = -4.5

// pairProposer joins two neighbouring changes within a verb group, which make sense only together:
// "to go" for "going", "agree" for "am agree", "was" for "has been".
type pairProposer struct{ scorer correct.EditScorer }

func (p pairProposer) Propose(s *correct.Slate) {
	singles := len(s.Candidates)
	isVerbal := func(id int32) bool {
		return s.ClassOf(id) == correct.Auxiliary || s.ClassOf(id) == correct.Modal || s.Word(id) == "to"
	}
	for i := range singles {
		a := &s.Candidates[i].Change
		if a.Recase != 0 || a.Size == 1 && !isVerbal(a.IDs[0]) || a.To > a.From && !isVerbal(s.Places[a.From].ID) {
			continue
		}
		for j := i + 1; j < singles && s.Candidates[j].From <= a.To; j++ {
			b := &s.Candidates[j].Change
			if b.Recase != 0 || b.From != a.To || b.To == b.From || !isVerb(&s.Words[b.From]) {
				continue
			}
			first, _ := p.scorer.LogOdds(s.Sentence, a)
			if second, _ := p.scorer.LogOdds(s.Sentence, b); first+second > minPairOdds {
				s.Offer(correct.Replace(a.From, b.To, slices.Concat(a.With(), b.With())...), correct.FromPairs)
			}
		}
	}
}
