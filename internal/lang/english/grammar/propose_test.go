package grammar

import (
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/boost/boosttest"
)

// fixedScorer gives each of its changes the same log-odds in every sentence.
type fixedScorer map[change]float32

func (f fixedScorer) likely(changes []change, _ *sentence, at int) []change {
	for c := range f {
		if c.from == at {
			changes = append(changes, c)
		}
	}
	return changes
}

func (f fixedScorer) logOdds(_ *sentence, c *change) (low, high float32) { return f[*c], f[*c] }

func TestRules(t *testing.T) {
	v := tinyVocabulary(t)
	expect(t, proposed(tagged(v, "we like a apple in in it", "PRP VBP DT NN IN IN PRP"), ruleProposer{}),
		"We like a apple in in it", "we like an apple in in it", "we like a apple in it")
	expect(t, proposed(tagged(v, "The cat like apples.", "DT NN IN NNS ."), ruleProposer{}), "The cat likes apples.")
	expect(t, proposed(tagged(v, "We know where is it", "PRP VBP WRB VBZ PRP"), orderProposer{}), "We know where it is")
}

func TestPairsNeedTwoLikelySteps(t *testing.T) {
	s := tagged(tinyVocabulary(t), "We want going", "PRP VBP VBG")
	for odds, want := range map[float32][]string{
		-2: {"We want to going", "We want go", "We want to go"},
		-3: {"We want to going", "We want go"},
	} {
		first, second := s.changing(2, 2, "to"), s.changing(2, 3, "go")
		expect(t, proposed(s, &labelProposer{scorer: fixedScorer{first: odds}}, &labelProposer{scorer: fixedScorer{second: odds}},
			pairProposer{fixedScorer{first: odds, second: odds}}), want...)
	}
}

func essayWith(text string, edit corrected.Edit, times int) corrected.Essay {
	s := corrected.Sentence{Tokens: strings.Fields(text), Edits: []corrected.Edit{edit}}
	return corrected.Essay{Sentences: slices.Repeat([]corrected.Sentence{s}, times)}
}

func TestAPatternNeedsTwoWritersAndSomeDoubt(t *testing.T) {
	v, edit := tinyVocabulary(t), corrected.Edit{Start: 1, End: 2, To: []string{"on"}}
	s, habit := tagged(v, "It is in it", ""), essayWith("go in cats", edit, 3)
	mined := minePatterns(v.Lexicon, []corrected.Essay{habit, essayWith("went in apples", edit, 1)})
	expect(t, proposed(s, mined))
	s.places[2].doubt = 0.1
	expect(t, proposed(s, minePatterns(v.Lexicon, []corrected.Essay{habit})))
	offered := &slate{sentence: s}
	mined.propose(offered)
	if c := offered.candidates; len(c) != 1 || s.after(c[0].change) != "It is on it" || c[0].hits != 2 || c[0].rate != 1.5/6 {
		t.Errorf("got %+v", c)
	}
}

func TestFamiliesComeFromEndingsSeenOnTwoStems(t *testing.T) {
	v := tinyVocabulary(t)
	derived := func(from, to string) corrected.Essay {
		return essayWith(from, corrected.Edit{End: 1, To: []string{to}, Type: "R:MORPH"}, 1)
	}
	bad, badly := v.Lexicon.ID("bad"), v.Lexicon.ID("badly")
	expect(t, learnFamilies(v.Lexicon, []corrected.Essay{derived("mean", "meanly")}))
	learned := learnFamilies(v.Lexicon, []corrected.Essay{derived("mean", "meanly"), derived("like", "likely")})
	expect(t, slices.Concat(learned.relativesOf(bad), learned.relativesOf(badly)), bad, badly, badly, bad)
}

func TestOnlyListedSourcesSkipTheScreen(t *testing.T) {
	m := &Model{screen: boosttest.Stump{Feature: "doubt", Threshold: 0.5, Above: 0.1, Otherwise: 0.08}.Forest(t, featureNames[:])}
	const future = fromConstructions << 1
	expect(t, []bool{
		m.passes(fromRules, &boost.Row{}), m.passes(fromSound, &boost.Row{}), m.passes(fromEncoder, &boost.Row{}),
		m.passes(fromLabels, &boost.Row{}), m.passes(future, &boost.Row{}), m.passes(future, &boost.Row{fDoubt: 1}),
	}, true, true, true, false, false, true)
}
