package boost

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

func TestBlendFindsASlopeAndAStep(t *testing.T) {
	truth := func(row *Row) float32 { return 0.8*row[0] - 1 + 2*Flag(row[1] > 0.5) }
	random, data := rand.New(rand.NewPCG(3, 4)), NewData([]string{"slope", "step"})
	for range 20_000 {
		row := Row{float32(2 * random.NormFloat64()), float32(random.IntN(2))}
		data.Add(&row, random.Float32() < Logistic(truth(&row)))
	}
	w := modelfile.NewWriter(1)
	TrainBlend(data, []int{0}, Params{Trees: 64, Depth: 2, Rate: 0.3, Shrink: 50}).Put(w, "b")
	r, err := modelfile.Parse("b", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	reordered := GetBlend(r, "b", []string{"step", "slope"})
	for _, row := range []Row{{-1, 0}, {-1, 1}, {0.5, 0}, {2, 1}} {
		if got := reordered.LogOdds(&Row{row[1], row[0]}); math.Abs(float64(got-truth(&row))) > 0.3 {
			t.Errorf("%v gave %v, want %v", row[:2], got, truth(&row))
		}
	}
}

func TestLogitUndoesLogistic(t *testing.T) {
	if got := Logit(0.75, 0.001); math.Abs(float64(got)-math.Log(3)) > 1e-6 {
		t.Errorf("got %v", got)
	}
	low, high := Logit(0, 0.2), Logit(1, 0.2)
	if math.Abs(float64(low)+math.Log(4)) > 1e-6 || math.Abs(float64(low+high)) > 1e-6 {
		t.Errorf("got %v and %v", low, high)
	}
}

func TestManyRowsGetTheBitsThatEachGetsAlone(t *testing.T) {
	random, data := rand.New(rand.NewPCG(5, 6)), NewData([]string{"a", "b", "c"})
	rows := make([]Row, 1003)
	for i := range rows {
		rows[i] = Row{random.Float32(), random.Float32(), float32(random.IntN(3))}
		data.Add(&rows[i], random.Float32() < rows[i][0]*rows[i][1]+rows[i][2]/8)
	}
	for _, depth := range []int{3, 4} {
		blend := TrainBlend(data, []int{0}, Params{Trees: 16, Depth: depth, Rate: 0.3, Shrink: 1})
		want := []float32{7}
		for i := range rows {
			want = append(want, blend.LogOdds(&rows[i]))
		}
		if got := blend.AppendLogOdds([]float32{7}, rows); !slices.Equal(got, want) {
			t.Errorf("depth %d: got %v, want %v", depth, got[:9], want[:9])
		}
	}
}
