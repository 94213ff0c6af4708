package correct

import (
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/boost/boosttest"
)

func essayWith(text string, edit corrected.Edit, times int) corrected.Essay {
	s := corrected.Sentence{Tokens: strings.Fields(text), Edits: []corrected.Edit{edit}}
	return corrected.Essay{Sentences: slices.Repeat([]corrected.Sentence{s}, times)}
}

func TestAPatternNeedsTwoWritersAndSomeDoubt(t *testing.T) {
	v, edit := newTiny(), corrected.Edit{Start: 1, End: 2, To: []string{"on"}}
	s, habit := tagged(v, "It is in it", ""), essayWith("go in cats", edit, 3)
	mined := minePatterns(v, []corrected.Essay{habit, essayWith("went in apples", edit, 1)})
	expect(t, proposed(s, mined))
	s.Places[2].Doubt = 0.1
	expect(t, proposed(s, minePatterns(v, []corrected.Essay{habit})))
	offered := &Slate{Sentence: s}
	mined.Propose(offered)
	if c := offered.Candidates; len(c) != 1 || s.after(c[0].Change) != "It is on it" || c[0].hits != 2 || c[0].rate != 1.5/6 {
		t.Errorf("got %+v", c)
	}
}

func TestOnlyListedSourcesSkipTheScreen(t *testing.T) {
	m := &Model{screen: boosttest.Stump{Feature: "doubt", Threshold: 0.5, Above: 0.1, Otherwise: 0.08}.Forest(t, featureNames[:])}
	const future = FromConstructions << 1
	expect(t, []bool{
		m.passes(FromRules, &boost.Row{}), m.passes(FromSound, &boost.Row{}), m.passes(FromEncoder, &boost.Row{}),
		m.passes(FromLabels, &boost.Row{}), m.passes(future, &boost.Row{}), m.passes(future, &boost.Row{FDoubt: 1}),
	}, true, true, true, false, false, true)
}

func TestARulesRecordIsItsLeastConfidence(t *testing.T) {
	confirmed, m := &Candidate{Confirmed: 0.8}, &Model{}
	confidence := func(c *Candidate, ranked float32) float32 { return m.probability(c, c.atLeastConfirmed(ranked)) }
	expect(t, rounded(confidence(confirmed, -3), confidence(confirmed, 3), confidence(&Candidate{}, -3),
		confidence(&Candidate{Entailed: 0.7}, -5)), "0.80", "0.95", "0.05", "0.70")
}
