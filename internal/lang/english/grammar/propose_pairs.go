package grammar

import (
	"slices"
)

// minPairOdds is the least sum of two changes' log-odds at which they are offered as one.
const minPairOdds = -4.5

// proposePairs joins two neighbouring changes within a verb group, which make sense only together:
// "to go" for "going", "agree" for "am agree", "was" for "has been".
func (w *workspace) proposePairs() {
	singles := len(w.candidates)
	isVerbal := func(id int32) bool {
		return w.classOf(id) == auxiliary || w.classOf(id) == modal || w.word(id) == "to"
	}
	for i := range singles {
		a := w.candidates[i].change
		if a.recase != 0 || a.size == 1 && !isVerbal(a.ids[0]) || a.to > a.from && !isVerbal(w.places[a.from].id) {
			continue
		}
		for j := i + 1; j < singles && w.candidates[j].from <= a.to; j++ {
			b := w.candidates[j].change
			if b.recase != 0 || b.from != a.to || b.to == b.from || !isVerb(&w.words[b.from]) {
				continue
			}
			first, _ := w.labelOdds(&a)
			if second, _ := w.labelOdds(&b); first+second > minPairOdds {
				w.offer(replace(a.from, b.to, slices.Concat(a.with(), b.with())...), fromPairs)
			}
		}
	}
}
