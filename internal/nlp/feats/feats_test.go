package feats

import (
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

func TestVerbsTakeTheirSubjectsPerson(t *testing.T) {
	const pronoun, verb, adverb = 0, 1, 2
	var sentences [][]Word
	for _, action := range []string{"ran", "sang", "slept", "left", "won"} {
		sentences = append(sentences,
			[]Word{{"I", pronoun, "Person=1"}, {action, verb, "Person=1|Tense=Past"}},
			[]Word{{"you", pronoun, "Person=2"}, {action, verb, "Person=2|Tense=Past"}})
	}
	w := modelfile.NewWriter(1)
	Train([]tagger.Tag{{UPOS: "PRON"}, {UPOS: "VERB"}, {UPOS: "ADV"}}, sentences).Put(w)
	r, err := modelfile.Parse("toy.bin", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Get(r)
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range [][]Word{
		{{"YOU", pronoun, "Person=2"}, {"never", adverb, ""}, {"rowed", verb, "Person=2|Tense=Past"}},
		{{"I", pronoun, "Person=1"}, {"rowed", verb, "Person=1|Tense=Past"}},
	} {
		got := slices.Clone(want)
		for i := range got {
			got[i].Feats = "?"
		}
		if m.NewFiller().Fill(got); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
