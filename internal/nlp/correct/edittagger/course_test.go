package edittagger

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
)

func TestEachCorpusHasItsStandardAndItsShare(t *testing.T) {
	m, _ := tiny()
	sentence := corrected.Sentence{Tokens: []string{"he", "walks"}}
	essays := []corrected.Essay{
		{Corpus: 1, Sentences: slices.Repeat([]corrected.Sentence{sentence}, 3)}, {Sentences: []corrected.Sentence{sentence}},
	}
	var shares []float32
	var standards []uint8
	for _, s := range m.byCorpus(2, 4, essays, rand.New(rand.NewPCG(1, 1))) {
		shares, standards = append(shares, s.share), append(standards, s.next()[2].Standard)
	}
	if !slices.Equal(shares, []float32{0.5, 1.5}) || !slices.Equal(standards, []uint8{4, 5}) {
		t.Errorf("the shares are %v, and the standards %v", shares, standards)
	}
}

func TestTextAsWrittenKeepsEveryWord(t *testing.T) {
	m, id := tiny()
	tokens := m.asWritten(1, [][]Word{{m.NewWord("he"), m.NewWord("walks")}}, rand.New(rand.NewPCG(1, 1)))[0].next()
	if len(tokens) != 3 || tokens[1].Filler != id("walks") {
		t.Fatalf("got %+v", tokens)
	}
	for _, read := range tokens {
		if read.Replacement != Keep || read.Insertion != Keep || read.Standard != 0 {
			t.Errorf("got %+v", read)
		}
	}
}
