package boost

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

func trained() *Forest {
	random := rand.New(rand.NewPCG(5, 6))
	data := NewData([]string{"x", "y", "noise"})
	for range 8000 {
		row := Row{random.Float32(), random.Float32(), random.Float32()}
		chance := float32(0.1)
		if row[0] > 0.5 && row[1] > 0.3 {
			chance = 0.8
		}
		data.Add(&row, random.Float32() < chance)
	}
	return Train(data, Params{Trees: 80, Depth: 3, Rate: 0.1, Shrink: 20})
}

func TestProbabilitiesAreHonest(t *testing.T) {
	forest := trained()
	for row, want := range map[Row]float64{{0.8, 0.7, 0.5}: 0.8, {0.2, 0.7, 0.5}: 0.1, {0.8, 0.1, 0.5}: 0.1} {
		if got := forest.Probability(&row); math.Abs(float64(got)-want) > 0.08 {
			t.Errorf("%v: got %.2f, want %.2f", row[:2], got, want)
		}
	}
}

func TestStoredForestFindsItsFeaturesByName(t *testing.T) {
	forest, w := trained(), modelfile.NewWriter(1)
	forest.Put(w, "trees")
	r, err := modelfile.Parse("test", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	moved := Get(r, "trees", []string{"newer", "noise", "y", "x"})
	if got, want := moved.LogOdds(&Row{9, 0.5, 0.7, 0.8}), forest.LogOdds(&Row{0.8, 0.7, 0.5}); got != want || r.Err() != nil {
		t.Errorf("got %v (%v), want %v", got, r.Err(), want)
	}
	if Get(r, "trees", []string{"x"}); r.Err() == nil {
		t.Error("a missing feature was not reported")
	}
}

func TestWalkReachesThePortableLeaves(t *testing.T) {
	forest, random := trained(), rand.New(rand.NewPCG(7, 8))
	onThreshold := math.Float32frombits(uint32(forest.nodes[1] >> 32))
	for i := range 200 {
		row := Row{random.Float32(), random.Float32(), random.Float32()}
		if i%2 == 0 {
			row[forest.nodes[1]%MaxFeatures] = onThreshold
		}
		var got, want [lanes]uint32
		walk(&got, forest.nodes, forest.depth, &row)
		if walkPortable(&want, forest.nodes, forest.depth, &row); got != want {
			t.Fatalf("%v: got %v, want %v", row[:3], got, want)
		}
	}
}

func BenchmarkLogOdds(b *testing.B) {
	forest, row := trained(), Row{0.8, 0.7, 0.5}
	for b.Loop() {
		forest.LogOdds(&row)
	}
}
