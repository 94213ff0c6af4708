package spanning

import (
	"math"
	"math/rand/v2"
	"testing"
)

// scoreOf returns minus infinity unless the heads make a tree with one root.
func scoreOf(scores [][]float32, heads []int) (total float64) {
	roots := 0
	for word, head := range heads {
		at := word
		for steps := 0; at < len(heads) && steps <= len(heads); steps++ {
			at = heads[at]
		}
		if head == len(heads) {
			roots++
		}
		if at < len(heads) || roots > 1 {
			return math.Inf(-1)
		}
		total += float64(scores[word][head])
	}
	return total
}

func bruteForce(scores [][]float32, heads []int) float64 {
	if len(heads) == len(scores) {
		return scoreOf(scores, heads)
	}
	most := math.Inf(-1)
	for head := range len(scores) + 1 {
		most = max(most, bruteForce(scores, append(heads, head)))
	}
	return most
}

func TestTreeIsTheBestOfAll(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		scores := make([][]float32, 1+trial%5)
		for word := range scores {
			for range len(scores) + 1 {
				scores[word] = append(scores[word], float32(random.IntN(20)-10))
			}
		}
		if heads, want := Tree(scores), bruteForce(scores, nil); scoreOf(scores, heads) != want {
			t.Fatalf("%v gave %v, and the best tree scores %v", scores, heads, want)
		}
	}
}
