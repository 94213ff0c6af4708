package grammar

import (
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// fixedScorer gives each of its changes the same log-odds in every sentence.
type fixedScorer map[correct.Change]float32

func (fixedScorer) Likely(changes []correct.Change, _ *correct.Sentence, _ int) []correct.Change {
	return changes
}

func (f fixedScorer) Propose(s *correct.Slate) {
	for c := range f {
		s.Offer(c, correct.FromLabels)
	}
}

func (f fixedScorer) LogOdds(_ *correct.Sentence, c *correct.Change) (low, high float32) {
	return f[*c], f[*c]
}

func TestRules(t *testing.T) {
	v := tinyVocabulary(t)
	expect(t, proposed(tagged(v, "we like a apple in in it", "PRP VBP DT NN IN IN PRP"), ruleProposer{v}),
		"We like a apple in in it", "we like an apple in in it", "we like a apple in it")
	expect(t, proposed(tagged(v, "The cat like apples.", "DT NN IN NNS ."), ruleProposer{v}), "The cat likes apples.")
	expect(t, proposed(tagged(v, "We know where is it", "PRP VBP WRB VBZ PRP"), ruleProposer{v}), "We know where it is")
}

func TestPairsNeedTwoLikelySteps(t *testing.T) {
	s := tagged(tinyVocabulary(t), "We want going", "PRP VBP VBG")
	for odds, want := range map[float32][]string{
		-2: {"We want to going", "We want go", "We want to go"},
		-3: {"We want to going", "We want go"},
	} {
		first, second := s.changing(2, 2, "to"), s.changing(2, 3, "go")
		expect(t, proposed(s, fixedScorer{first: odds}, fixedScorer{second: odds},
			pairProposer{fixedScorer{first: odds, second: odds}}), want...)
	}
}

func essayWith(text string, edit corrected.Edit, times int) corrected.Essay {
	s := corrected.Sentence{Tokens: strings.Fields(text), Edits: []corrected.Edit{edit}}
	return corrected.Essay{Sentences: slices.Repeat([]corrected.Sentence{s}, times)}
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
