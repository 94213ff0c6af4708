package spelling

import (
	"cmp"
	"slices"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

const (
	// A slip that costs more than this, in nats, is too unlikely to be taken for one.
	maxLookalikeCost = 13
	maxLookalikes    = 6
)

// Lookalikes lists the real words that a folded word may be misspelt as, the likeliest first.
func (m *Model) Lookalikes(meant string) (words []string) {
	costs := map[string]float32{}
	matches := m.targets.letters.Search(nil, meant, nearEdits)
	for _, match := range m.targets.sounds.Search(matches, sounds.key(meant), 0) {
		r := m.target(match)
		written := m.spell(&r)
		if _, known := costs[written]; !known && r.words == 1 && m.mayMisspell(r.ids[0], m.words.Find(meant)) {
			words, costs[written] = append(words, written), m.habits.slips.Cost(written, meant)
		}
	}
	slices.SortFunc(words, func(a, b string) int { return cmp.Or(cmp.Compare(costs[a], costs[b]), cmp.Compare(a, b)) })
	return words[:min(len(words), maxLookalikes)]
}

// mayMisspell tells whether one real word is a likely enough slip for another.
func (m *Model) mayMisspell(written, meant int32) bool {
	entry := m.words.Entry(written)
	return meant > lexicon.Number && entry.IsWord() && !entry.IsName() && m.isRespelling(written, meant) &&
		m.habits.slips.Cost(m.words.Word(written), m.words.Word(meant)) <= maxLookalikeCost
}
