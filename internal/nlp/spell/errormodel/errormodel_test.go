package errormodel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/core/align"
)

func TestSearchFindsExactlyTheNearWords(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	words := make([]string, 300)
	for i := range words {
		for range 1 + random.IntN(7) {
			words[i] += string([]rune("abcõ")[random.IntN(4)])
		}
	}
	index := NewIndex(words)
	const limits = maxCounted + 1
	for i := range 40 * limits {
		typed, limit, found := words[i/limits], int32(i%limits), map[int32]int32{}
		for _, match := range index.Search(nil, typed, int(limit)) {
			found[match.ID] = match.Distance
		}
		for id, word := range words {
			var want int32
			for _, step := range align.Steps([]rune(typed), []rune(word), func(_, _ rune) float32 { return 1 }) {
				if !step.Same {
					want++
				}
			}
			if got, ok := found[int32(id)]; ok != (want <= limit) || ok && got != want {
				t.Fatalf("%q to %q: found %v at %d, want distance %d", typed, word, ok, got, want)
			}
		}
	}
}

func TestLearnedSlipsCostLess(t *testing.T) {
	model := Train([]Pair{{"foto", "photo"}, {"fone", "phone"}, {"elefant", "elephant"}, {"realy", "really"}})
	if learned, unseen := model.Cost("graf", "graph"), model.Cost("grap", "graph"); learned >= unseen {
		t.Errorf("ph to f costs %v, and an unseen slip %v", learned, unseen)
	}
	if cost := model.Cost("graph", "graph"); cost != 0 {
		t.Errorf("no slip costs %v", cost)
	}
}

func TestCostsWorkedOutByHand(t *testing.T) {
	// "ph" became "f" in five of its five chances, so with the discount it costs -ln((5 - 0.8) / (5 + 25)).
	model, learned := Train(slices.Repeat([]Pair{{"foto", "photo"}}, 5)), math.Log(30/4.2)
	for pair, want := range map[Pair]float64{
		{"graf", "graph"}: learned, {"garf", "graph"}: learned + 9, {"garph", "graph"}: 9,
		{"grph", "graph"}: 9, {"xrapk", "graph"}: 18,
	} {
		if got := model.Cost(pair.Typed, pair.Intended); math.Abs(float64(got)-want) > 1e-5 {
			t.Errorf("%+v costs %v, want %v", pair, got, want)
		}
	}
}

func TestASubsetKeepsItsIDs(t *testing.T) {
	index := NewIndex([]string{"cats", "cat", "at", "cut", "coat"}).Subset(func(id int32) bool { return id != 1 && id != 4 })
	if got, want := index.Search(nil, "cat", 1), []Match{{2, 1}, {3, 1}, {0, 1}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
