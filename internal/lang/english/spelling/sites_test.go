package spelling

import (
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

func TestARealWordIsLeftWhereItIsAPieceOrWouldMakeAVerbPossessive(t *testing.T) {
	m := tiny(t)
	seen := map[string]uint32{"out": 9, "with out": 9, "hear": 9}
	corrections := map[string]map[string]uint32{"out": {"our": 9}, "with out": {"without": 9}, "hear": {"teach": 9}}
	m.habits = newHabits(errormodel.Train(nil), seen, seen, corrections)
	m = m.withCache()
	for text, want := range map[string]string{
		"in out water": "our", "with out water": "without", "we hear it": "teach", "we hear's it": "",
	} {
		var got []string
		p := m.read(&essay.Essay{Text: text, Sentences: orthography.Rules.Split(text)}, nil)
		for _, s := range p.sites(0) {
			got = append(got, p.spell(s.choices[0].reading))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%q has the readings %q, want %q", text, got, want)
		}
	}
}

func TestARareWordIsNotJoinedEvenIfTheFilterClaimsIt(t *testing.T) {
	m := tiny(t)
	m.cache.joinable.add(hashLetters(0, "teaching"))
	for text, want := range map[string]int{"teach ing": 0, "swim ming": 1} {
		p, runs := m.read(&essay.Essay{Text: text, Sentences: orthography.Rules.Split(text)}, nil), 0
		p.runs(0, 0, func(int, *proposal) { runs++ })
		if runs != want {
			t.Errorf("%q may be one word in %d ways, want %d", text, runs, want)
		}
	}
}

func TestTheEndOfAContractionWithAMistypedApostropheIsNotRespelt(t *testing.T) {
	m := tiny(t)
	for text, want := range map[string]bool{"we hear;t": false, "you,re": false, "we hear; t": true, "we hear,it": true} {
		tokens := m.read(&essay.Essay{Text: text, Sentences: orthography.Rules.Split(text)}, nil).tokens
		if last := tokens[len(tokens)-1]; last[len(last)-1].open != want {
			t.Errorf("%q: its end may be respelt: %v, want %v", text, !want, want)
		}
	}
}
