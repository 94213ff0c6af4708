package grammar

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

func TestTheTenseWitnessAndHabits(t *testing.T) {
	v, past := tinyVocabulary(t), span{1, 2, "went"}
	s := tagged(v, "We go yesterday", "PRP VBP NN")
	s.Near = correct.Tally{Past: 3}
	expect(t, testimony(tenseWitness{vocabulary: v}, s, past, correct.FTenseFit, correct.FTenseFitNear, correct.FTimeFit),
		-0.5, 0.75, 1)

	habit := tagged(v, "We go always", "PRP VBP RB")
	c := &correct.Candidate{Change: habit.changing(1, 2, "went"), Kind: correct.Kind{Category: correct.OfTense}}
	alone := habit.pastsAHabit(c)
	habit.Near = s.Near
	expect(t, []bool{alone, habit.pastsAHabit(c)}, true, false)
}

// testimony returns some of what a witness says about a change.
func testimony(w correct.Witness, s sentence, of span, features ...int) (values []float32) {
	slate, row := s.slateOf(map[span]float32{of: 0}), &boost.Row{}
	w.Describe(row, slate, &slate.Candidates[0])
	for _, feature := range features {
		values = append(values, row[feature])
	}
	return values
}

func TestTheNounOfAChange(t *testing.T) {
	v := tinyVocabulary(t)
	s := tagged(v, "These tall cats go", "DT JJ NNS VBP")
	expect(t, testimony(nounWitness{vocabulary: v}, s, span{0, 1, "this"}, correct.FHeadNumber, correct.FHeadMass), 2, 0)
}

func TestWhatStoredRankersDependOn(t *testing.T) {
	checksum := func(value any) string { return fmt.Sprintf("%.4x", sha256.Sum256(fmt.Append(nil, value))) }
	expect(t, []string{checksum(tagOrder), checksum(classLists)}, "dd5c6f51", "eba69ecd")
}
