package editscript

import (
	"math"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

const (
	plural = iota
	past
	name
)

func toyModel(t *testing.T) *Model {
	t.Helper()
	var examples []Example
	for tag, pairs := range []string{
		plural: "cats/cat dogs/dog Boats/boat Lamps/lamp hills/hill cities/city " +
			"ponies/pony berries/berry lorries/lorry mice/mouse leaves/leaf",
		past: "walked/walk jumped/jump went/go leaves/leave",
		name: "Oslo/Oslo Ülle/Ülle Lima/Lima Athens/Athens",
	} {
		for pair := range strings.FieldsSeq(pairs) {
			form, lemma, _ := strings.Cut(pair, "/")
			examples = append(examples, Example{Form: form, Tag: uint16(tag), Lemma: lemma})
		}
	}
	examples = append(examples, Example{Form: "mice", Tag: plural, Lemma: "mice", Minor: true})
	examples = append(examples, Example{Form: "mice", Tag: plural})
	w := modelfile.NewWriter(1)
	Train([]tagger.Tag{{UPOS: "NOUN"}, {UPOS: "VERB"}, {UPOS: "PROPN"}}, examples, nil).Put(w)
	r, err := modelfile.Parse("toy.bin", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Get(r, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestLemmas(t *testing.T) {
	m := toyModel(t)
	for _, c := range []Example{
		{Form: "mice", Tag: plural, Lemma: "mouse"}, {Form: "WENT", Tag: past, Lemma: "go"},
		{Form: "leaves", Tag: plural, Lemma: "leaf"}, {Form: "leaves", Tag: past, Lemma: "leave"},
		{Form: "cherries", Tag: plural, Lemma: "cherry"}, {Form: "Kites", Tag: plural, Lemma: "kite"},
		{Form: "talked", Tag: past, Lemma: "talk"}, {Form: "Ängelholm", Tag: name, Lemma: "Ängelholm"},
		{Form: "s", Tag: plural, Lemma: "s"}, {Form: "", Tag: plural, Lemma: ""},
	} {
		if got, sure := m.Lemma(c.Form, c.Tag); got != c.Lemma || !(sure > 0 && sure <= 1) {
			t.Errorf("%q: %q at %v, want %q", c.Form, got, sure, c.Lemma)
		}
	}
	_, seen := m.Lemma("cats", plural)
	if _, guessed := m.Lemma("rats", plural); guessed >= seen {
		t.Errorf("a guess has %v and a seen word %v", guessed, seen)
	}
}

func TestConfidenceSumsTagsThatShareTheLemma(t *testing.T) {
	marginals := []tagger.Scored{{Tag: 0, Probability: 0.5}, {Tag: 1, Probability: 0.3}, {Tag: 2, Probability: 0.2}}
	tagged := tagger.Tagged{Scored: marginals[0], Marginals: marginals}
	lemma, sure := Confidence("saw", tagged, func(_ string, tag uint16) (string, float32) {
		return []string{"saw", "see", "saw"}[tag], 0.9
	})
	if lemma != "saw" || math.Abs(float64(sure)-0.63) > 1e-6 {
		t.Errorf("%q at %v", lemma, sure)
	}
}
