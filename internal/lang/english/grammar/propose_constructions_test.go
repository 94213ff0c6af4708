package grammar

import (
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

func TestARulesRecordIsItsLeastConfidence(t *testing.T) {
	s := &slate{sentence: tagged(tinyVocabulary(t), "Where he can go?", "WRB PRP MD VB .")}
	constructionProposer{records: map[string]record{"question order": {Offered: 8, Made: 7}}}.propose(s)
	if len(s.candidates) != 1 {
		t.Fatalf("got %+v", s.candidates)
	}
	c := &s.candidates[0]
	expect(t, []string{s.after(c.change)}, "Where can he go?")
	confidence := func(c *candidate, ranked float32) float32 { return boost.Logistic(c.atLeastConfirmed(ranked)) }
	expect(t, rounded(confidence(c, -3), confidence(c, 3), confidence(&candidate{}, -3)), "0.80", "0.95", "0.05")
}

func TestARunOfACorrectorsEditsConfirmsOneChange(t *testing.T) {
	gold := &corrected.Sentence{Tokens: []string{"What", "means", "this", "?"}, Edits: []corrected.Edit{
		{Start: 1, End: 2, To: []string{"does"}}, {Start: 3, End: 3, To: []string{"mean"}},
	}}
	effects := goldEffects(gold, false)
	expect(t, []bool{effects[effect{1, 3, "does this mean"}], effects[effect{1, 3, "does this"}]}, true, false)
}

func TestAnInflectedAdjectiveLosesItsMore(t *testing.T) {
	s := &slate{sentence: tagged(tinyVocabulary(t), "He is more tall", "PRP VBZ RBR JJ")}
	s.candidates = []candidate{{change: s.changing(3, 4, "taller"), probability: 0.9}}
	s.redirect(nil)
	expect(t, []string{s.after(s.candidates[0].change)}, "He is taller")
}
