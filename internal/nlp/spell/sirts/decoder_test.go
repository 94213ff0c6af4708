package sirts

import (
	"errors"
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]Decoder{
		"":                         {Ranker, false, Tagger},
		"HMM, real-word, trigram":  {HMM, true, Trigram},
		"none,marginalized":        {Marginalised, false, None},
		"pipeline+non-word+tagger": {Pipeline, false, Tagger},
	} {
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
	for _, text := range []string{"viterbi", "baseline,real-word"} {
		if _, err := Parse(text); !errors.Is(err, usererr.ErrOption) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestFormsOfOneLemmaOutweighALikelierWord(t *testing.T) {
	house, bee := Pair{"maja", "NOUN"}, Pair{"mesi", "NOUN"}
	candidates := make([]respell.Candidate, 4)
	c := conclude(0, candidates, []term{{0, Pair{"mja", "X"}}, {1, bee}, {2, house}, {3, house}}, []float32{0.05, 0.4, 0.25, 0.3})
	if !c.Accepted || c.Pair != house || c.Options[0].Candidate != &candidates[3] {
		t.Errorf("got %+v", c)
	}
}
