package errortype

import (
	"math"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

func TestSharesFollowCuesAndHintsAndAddUpToTheCounts(t *testing.T) {
	const onVerb, onNoun = 1, 2
	verb, noun := Place{Cues: []uint64{onVerb}}, Place{Cues: []uint64{onNoun}}
	hinted := Place{Cues: []uint64{onNoun}, Hints: []Hint{{Type: "M:DET", Source: 1, Strength: 4}, {Type: "unseen"}}}
	cases := slices.Concat(
		slices.Repeat([]Case{{Place: verb, Fits: func(name string) bool { return name[2] == 'V' }}}, 200),
		slices.Repeat([]Case{{Place: verb, Type: "R:VERB"}}, 100),
		slices.Repeat([]Case{{Place: noun, Type: "R:NOUN"}}, 150),
		slices.Repeat([]Case{{Place: noun, Type: "M:DET"}}, 50),
		slices.Repeat([]Case{{Place: hinted, Type: "M:DET"}}, 100))
	w := modelfile.NewWriter(1)
	Train(cases).Put(w, "types")
	r, err := modelfile.Parse("test", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	m := Get(r, "types")
	if r.Err() != nil || !slices.Equal(m.Types, []string{"M:DET", "R:NOUN", "R:VERB"}) {
		t.Fatalf("got %q, %v", m.Types, r.Err())
	}
	if a, b, c := m.Shares(&verb, nil), m.Shares(&noun, nil), m.Shares(&hinted, nil); a[2] < 0.8 || b[1] < 0.6 || c[0] < 0.8 {
		t.Errorf("the shares are %v, %v and %v", a, b, c)
	}
	sums := make([]float64, len(m.Types))
	for i := range cases {
		for j, share := range m.Shares(&cases[i].Place, nil) {
			sums[j] += float64(share)
		}
	}
	for i, want := range []float64{150, 150, 300} {
		if math.Abs(sums[i]-want) > 0.02*want {
			t.Errorf("the shares add up to %v", sums)
		}
	}
}
