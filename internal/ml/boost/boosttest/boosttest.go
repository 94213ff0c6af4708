// Package boosttest makes forests by hand, so that a test knows every probability in advance.
package boosttest

import (
	"math"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Stump is a forest that asks one question.
type Stump struct {
	Feature   string
	Threshold float32
	// Above is the probability when the feature exceeds the threshold, and Otherwise when it does not.
	Above, Otherwise float64
}

// Forest returns the stump as a forest over rows of the named features.
func (s Stump) Forest(t testing.TB, features []string) *boost.Forest {
	t.Helper()
	const trees, nodesPerTree = 8, 2 // the fewest that a forest can have; all but the first tree add nothing
	nodes, leaves := make([]uint64, trees*nodesPerTree), make([]float32, trees*nodesPerTree)
	nodes[1] = uint64(math.Float32bits(s.Threshold)) << 32
	leaves[0], leaves[1] = logOdds(s.Otherwise), logOdds(s.Above)
	w := modelfile.NewWriter(1)
	w.PutJSON("stump", map[string]any{"depth": 1, "features": []string{s.Feature}})
	modelfile.Put(w, "stump.nodes", nodes)
	modelfile.Put(w, "stump.leaves", leaves)
	r, err := modelfile.Parse("stump", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	forest := boost.Get(r, "stump", features)
	if err := r.Err(); err != nil {
		t.Fatal(err)
	}
	return forest
}

func logOdds(p float64) float32 { return float32(math.Log(p / (1 - p))) }
