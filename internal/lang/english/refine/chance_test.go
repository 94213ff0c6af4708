package refine

import (
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

func TestChanceOfARespelling(t *testing.T) {
	d := &encoder.Description{Steps: []string{"keep", "delete", "replace", "join"}, Words: []string{" their", " they", "'re"}}
	words := []essay.Word{{Norm: "So"}, {Norm: "There"}, {Norm: "fore"}}
	places := []encoder.Place{
		{},
		{
			Steps:        []float32{0.125, 0, 0.5, 0.375},
			Replacements: []encoder.Choice{{Index: 1, Probability: 0.75}, {Index: 0, Probability: 0.25}},
		},
		{Steps: []float32{0.9375, 0.0625, 0, 0}, Missing: 0.5, Insertions: []encoder.Choice{{Index: 2, Probability: 0.5}}},
		{},
	}
	for _, c := range []struct {
		old   int
		meant string
		want  float32
	}{{1, "Their", 0.125}, {1, "They ’re", 0.25}, {1, "Three", 0}, {2, "Therefore", 0.375}, {2, "They", 0.0625}} {
		if got := chanceOf(d, places, words[1:1+c.old], 1, strings.Fields(c.meant)); got != c.want {
			t.Errorf("%q has %v, want %v", c.meant, got, c.want)
		}
	}
}
