package parser

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/cluster"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// read takes four fields for each word: form, UPOS, head and label.
func read(t testing.TB, text string) (words []Word) {
	t.Helper()
	for fields := range slices.Chunk(strings.Fields(text), 4) {
		word := Describe(fields[0], fields[1], "", cluster.Classes{})
		word.Deprel = fields[3]
		if _, err := fmt.Sscan(fields[2], &word.Head); err != nil {
			t.Fatal(err)
		}
		words = append(words, word)
	}
	return words
}

func toyParser(t testing.TB) *Parser {
	t.Helper()
	var sentences []Sentence
	for _, text := range []string{
		"the DET 2 det  tide NOUN 3 nsubj  turned VERB 0 root  . PUNCT 3 punct",
		"gulls NOUN 2 nsubj  stole VERB 0 root  a DET 4 det  bun NOUN 2 obj",
		"boats NOUN 2 nsubj  sank VERB 0 root  in ADP 5 case  the DET 5 det  bay NOUN 2 obl  . PUNCT 2 punct",
		// Its arcs cross, so that no moves can build it.
		"news NOUN 2 nsubj  came VERB 0 root  of ADP 4 case  rain NOUN 1 nmod",
	} {
		sentences = append(sentences, Sentence{Words: read(t, text)})
	}
	trained, err := Train(sentences, Settings{Bits: 16, Epochs: 40})
	if err != nil {
		t.Fatal(err)
	}
	w := modelfile.NewWriter(1)
	trained.Put(w)
	r, err := modelfile.Parse("toy.bin", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Get(r)
	if err != nil {
		t.Fatal(err)
	}
	return m.NewParser()
}

func TestParsesUnseenWords(t *testing.T) {
	want := read(t, "a DET 2 det  crab NOUN 3 nsubj  took VERB 0 root  the DET 5 det  bait NOUN 3 obj  . PUNCT 3 punct")
	got := slices.Clone(want)
	for i := range got {
		got[i].Head, got[i].Deprel = 9, ""
	}
	if toyParser(t).Parse(got); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func nonsense(length int) []Word {
	random, words := rand.New(rand.NewPCG(uint64(length), 2)), make([]Word, length)
	for i := range words {
		words[i] = Describe("x", []string{"DET", "NOUN", "VERB", "ADP", "PUNCT", "X"}[random.IntN(6)], "", cluster.Classes{})
	}
	return words
}

func TestAnyWordsGiveOneTree(t *testing.T) {
	p := toyParser(t)
	for _, length := range []int{0, 1, 2, 3, 5, 8, 40, 100000} {
		words := nonsense(length)
		p.Parse(words)
		dependents := make([][]int32, length+1)
		for i, word := range words {
			dependents[word.Head] = append(dependents[word.Head], int32(i+1))
			if word.Deprel == "" || (word.Head == 0) != (word.Deprel == rootLabel) {
				t.Fatalf("%d words: word %d is %+v", length, i, word)
			}
		}
		reached := slices.Clone(dependents[0])
		for i := 0; i < len(reached); i++ {
			reached = append(reached, dependents[reached[i]]...)
		}
		if len(dependents[0]) != min(length, 1) || len(reached) != length {
			t.Errorf("%d words: %d roots reach %d", length, len(dependents[0]), len(reached))
		}
	}
}

func TestTrainingNeedsTrees(t *testing.T) {
	if _, err := Train([]Sentence{{Words: nonsense(3)}}, Settings{}); err == nil {
		t.Error("words with no heads were accepted")
	}
}

func BenchmarkParse(b *testing.B) {
	p := toyParser(b)
	for _, length := range []int{20, 100000} {
		b.Run(fmt.Sprint(length), func(b *testing.B) {
			words := nonsense(length)
			for b.Loop() {
				p.Parse(words)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*length), "ns/word")
		})
	}
}

func TestLeadIsTheGapBetweenTheTwoHighestScores(t *testing.T) {
	for scores, want := range map[[3]float32]float32{{5, 1, 3}: 2, {1, 5, 3}: 2, {1, 3, 7}: 4, {4, 3, -9}: 1, {2, 2, 0}: 0} {
		if got := lead(scores); got != want {
			t.Errorf("%v: got %v, want %v", scores, got, want)
		}
	}
}
