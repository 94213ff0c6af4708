package correct

import (
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
)

func TestEqualEditsHaveOneEffect(t *testing.T) {
	s := tagged(newTiny(), "Cats like the the apple", "")
	gold := &corrected.Sentence{Tokens: []string{"Cats", "like", "the", "the", "apple"}, Edits: []corrected.Edit{
		{Start: 0, End: 1, To: []string{"The", "cats"}}, {Start: 2, End: 3},
	}}
	var got []bool
	for _, c := range []span{{0, 0, "the"}, {3, 4, ""}, {0, 0, "a"}, {1, 2, ""}} {
		offered := &Candidate{Change: s.changing(c.from, c.to, c.words)}
		got = append(got, goldEffects(gold, false)[s.effectOfCandidate(offered, gold.Tokens)])
	}
	expect(t, got, true, true, false, false)
	expect(t, wrongPlaces(gold, s.Words), true, false, true, false, false, false)
}

func TestARunOfACorrectorsEditsConfirmsOneChange(t *testing.T) {
	gold := &corrected.Sentence{Tokens: []string{"What", "means", "this", "?"}, Edits: []corrected.Edit{
		{Start: 1, End: 2, To: []string{"does"}}, {Start: 3, End: 3, To: []string{"mean"}},
	}}
	effects := goldEffects(gold, false)
	expect(t, []bool{effects[effect{1, 3, "does this mean"}], effects[effect{1, 3, "does this"}]}, true, false)
}
