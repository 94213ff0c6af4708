package spelling

import (
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
)

func TestAJudgeChoosesAmongTheReadings(t *testing.T) {
	normalize, speller := normalizer(t, essay.Options{}), NewSpeller(tiny(t), essay.Options{})
	beliefs := map[string]float32{"from": 0.7, "hear": 0.49, "on": 0.9, "children": 0.8, "Form": 0.9}
	for text, want := range map[string]string{
		"we live form water": "we live from water: form>from R:SPELL 0.70",
		"the childs":         "the children: childs>children|child R:NOUN:INFL 0.40",
		"we live here":       "we live here: ",
		"we live in water":   "we live in water: ",
		"we live From water": "we live From water: ",
	} {
		e := normalize(text)
		changed := speller.Revise(e, func(_, _, _ int, meant []string) float32 { return beliefs[strings.Join(meant, " ")] })
		var norms []string
		for _, word := range e.Sentences[0].Words {
			norms = append(norms, word.Norm)
		}
		s := &e.Sentences[0]
		got := strings.Join(norms, " ") + ": " + shown(e, s.Edits)
		if got != want || shown(e, s.Respellings) != shown(e, s.Edits) || slices.Equal(changed, []int{0}) != (len(s.Edits) > 0) {
			t.Errorf("got %q after changing %v, want %q", got, changed, want)
		}
	}
}

func TestIntendedWordsAreNeitherMendedNorFlagged(t *testing.T) {
	normalize := normalizer(t, essay.Options{})
	for text, edits := range map[string]int{
		"we live in the WATR": 0, "we live in THE WATR": 1, "we are swimmin' here": 0, "we are swimmin here": 1,
		"we reteach it": 0, "we are untaught": 0, "we are unwater": 1,
	} {
		if e := normalize(text); len(e.Sentences[0].Edits) != edits {
			t.Errorf("%q got %s", text, shown(e, e.Sentences[0].Edits))
		}
	}
}

func TestAJudgeLeavesAuxiliariesAndPronounsToGrammar(t *testing.T) {
	if !shareAClass("has", "was") || !shareAClass("whom", "who") || shareAClass("his", "is") || shareAClass("who", "was") {
		t.Error("the wrong words share a class")
	}
}
