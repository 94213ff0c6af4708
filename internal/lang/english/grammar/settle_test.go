package grammar

import (
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
)

func TestARunOfNounsLosesAllItsCapitalsOrNone(t *testing.T) {
	v := tinyVocabulary(t)
	kept := func(text, tags string, lowered ...int) (count int) {
		s := tagged(v, text, tags).Layers
		for _, i := range lowered {
			s.Edits = append(s.Edits, essay.Edit{
				Span: s.Tokens[i], Replacement: strings.ToLower(s.Words[i].Norm), Type: essay.TypeOrthography, Applied: true,
			})
		}
		keepCapitalsTogether(text, s)
		for _, edit := range s.Edits {
			if edit.Applied {
				count++
			}
		}
		return count
	}
	expect(t, []int{
		kept("We like Tall Cats", "PRP VBP JJ NNS", 3), kept("We like Tall Cats", "PRP VBP JJ NNS", 2, 3),
		kept("Tall Cats go", "JJ NNS VBP", 1), kept("We Like Cats", "PRP VBP NNS", 1),
	}, 0, 2, 1, 1)
}

func TestAPastVerbAndAPrepositionNeedMoreConfidence(t *testing.T) {
	v := tinyVocabulary(t)
	expect(t, []string{
		settled(tagged(v, "We went", "PRP VBD"), map[span]float32{{1, 2, "go"}: 0.5}),
		settled(tagged(v, "We went", "PRP VBD"), map[span]float32{{1, 2, "go"}: 0.6}),
		settled(tagged(v, "We go", "PRP VBP"), map[span]float32{{1, 2, "went"}: 0.5}),
		settled(tagged(v, "We like in cats", "PRP VBP IN NNS"), map[span]float32{{2, 3, ""}: 0.5}),
	}, "We went", "We go", "We went", "We like in cats")
}

func TestAGerundAfterToAndAStopBeforeAConjunctionAreRisky(t *testing.T) {
	v := tinyVocabulary(t)
	risky := func(text, tags, old, replacement, errorType string) bool {
		start := int32(strings.Index(text, old))
		span := essay.Span{Start: start, End: start + int32(len(old))}
		return isRisky(tagged(v, text, tags).Layers, &essay.Edit{Span: span, Replacement: replacement, Type: errorType})
	}
	expect(t, []bool{
		risky("We like to go", "PRP VBP TO VB", "go", "going", "R:VERB:FORM"),
		risky("We like go", "PRP VBP VB", "go", "going", "R:VERB:FORM"),
		risky("Cats for going", "NNS IN VBG", "for", "to", "R:PREP"),
		risky("Cats for us", "NNS IN PRP", "for", "to", "R:PREP"),
		risky("We go if we like", "PRP VBP IN PRP VBP", " if", ". If", "M:PUNCT"),
		risky("We go , if we like", "PRP VBP , IN PRP VBP", ", if", ". If", "R:PUNCT"),
		risky("We go we like", "PRP VBP PRP VBP", " we", ". We", "M:PUNCT"),
	}, true, false, true, false, true, false, false)
}
