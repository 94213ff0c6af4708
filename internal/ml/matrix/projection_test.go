package matrix

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

func project(p Projection, rows Float) (out Float) {
	var levels Levels
	levels.Reset(rows.Rows, rows.Cols)
	for i := range rows.Rows {
		levels.Set(i, rows.Row(i))
	}
	p.Apply(&out, &levels)
	return out
}

func everyWideKernel(random *rand.Rand) []any {
	rows, weights := randomFloat(random, 8, 96), randomFloat(random, 128, 96)
	// The greatest levels against the greatest weights, where a sum of 16 bits would saturate.
	for i := range rows.Cols - 1 {
		rows.Row(7)[i], weights.Row(0)[i], weights.Row(1)[i] = 50, 9, -9
	}
	out := project(NewProjection(weights, randomFloat(random, 1, 128).Data), rows)
	affine := Affine{weights.Row(2), weights.Row(3)}
	affine.Normalize(rows.Row(0), 1e-5)
	affine.Apply(rows.Row(1), rows.Row(2))
	GELU(rows.Row(3))
	GELU(out.Row(0))
	rows.Row(4)[5] = Impossible
	Scale(rows.Row(5), rows.Row(6), 0.3)
	var turned Float
	turned.Transpose(randomFloat(random, 19, 21))
	return []any{rows, out, turned, Exponentiate(rows.Row(4))}
}

func TestProjectionIsExactWhenNothingIsRounded(t *testing.T) {
	var rows, weights Float
	rows.Resize(1, 32)
	weights.Resize(2, 32)
	copy(rows.Row(0), []float32{-5, 127, 7})
	copy(weights.Row(0), []float32{126, 1, -2})
	copy(weights.Row(1), []float32{2, 0, -127})
	w := modelfile.NewWriter(1)
	NewProjection(weights, []float32{0.5, -1}).Put(w, "p")
	r, err := modelfile.Parse("p", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	got := project(GetProjection(r, "p"), rows).Row(0)[:3]
	if want := []float32{-630 + 127 - 14 + 0.5, -10 - 889 - 1, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNoLaneOverflowsWhenARowIsLikeItsWeights(t *testing.T) {
	// Each row is at the worst for its own column: one value, a pair, one lane, and everything.
	var rows Float
	rows.Resize(8, 2*laneBlock)
	for i := range rows.Cols {
		for r, filled := range []bool{i == 0, i < 2, i%group < 2, true} {
			if filled {
				rows.Row(r)[i], rows.Row(r + 4)[i] = 1, -1
			}
		}
	}
	for _, set := range supported() {
		use(t, set)
		out := project(NewProjection(rows, make([]float32, rows.Rows)), rows)
		for r, want := range []float32{1, 2, 64, 128} {
			for _, got := range []float32{out.Row(r)[r], -out.Row(r)[r+4], -out.Row(r + 4)[r], out.Row(r + 4)[r+4]} {
				if got < 0.96*want || got > 1.04*want {
					t.Errorf("%s: row %d gives %v, want %v but for rounding", set.name, r, got, want)
				}
			}
		}
	}
}

func TestTransposesWholeSquaresAndTheirEdges(t *testing.T) {
	a := randomFloat(rand.New(rand.NewPCG(1, 1)), 19, 21)
	var turned Float
	turned.Transpose(a)
	for i := range a.Rows {
		for j, want := range a.Row(i) {
			if got := turned.Row(j)[i]; got != want {
				t.Fatalf("row %d, column %d is %v, want %v", j, i, got, want)
			}
		}
	}
}

func TestActivationsFollowTheirDefinitions(t *testing.T) {
	values := []float32{-40, -3, -1, 0, 0.5, 1, 2.5, 40}
	check := func(name string, got []float32, tolerance float64, want func(x float64) float64) {
		for i, x := range values {
			if math.Abs(float64(got[i])-want(float64(x))) > tolerance {
				t.Errorf("%s(%v) is %v, want %v", name, x, got[i], want(float64(x)))
			}
		}
	}
	row := slices.Clone(values)
	GELU(row)
	check("GELU", row, 5e-4, func(x float64) float64 { return x * (1 + math.Erf(x/math.Sqrt2)) / 2 })

	Scale(row, values, 0.25)
	check("Scale", row, 0, func(x float64) float64 { return x / 4 })

	row = slices.Clone(values)
	Affine{slices.Repeat([]float32{2}, 8), slices.Repeat([]float32{1}, 8)}.Normalize(row, 0)
	check("Normalize", row, 1e-5, func(x float64) float64 { return 2*x/math.Sqrt(3217.5/8) + 1 })

	values[7], row = 3, append(slices.Clone(values[:7]), 3)
	sum, soft := 0.0, slices.Clone(values)
	for _, x := range values {
		sum += math.Exp(float64(x) - 3)
	}
	if got := Exponentiate(row); math.Abs(float64(got)-sum) > 1e-4 {
		t.Errorf("the weights add up to %v, want %v", got, sum)
	}
	check("Exponentiate", row, 2e-5, func(x float64) float64 { return math.Exp(x - 3) })
	Softmax(soft)
	check("Softmax", soft, 2e-5, func(x float64) float64 { return math.Exp(x-3) / sum })
}

func BenchmarkProjection(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	rows, p := randomFloat(random, 128, 768), NewProjection(randomFloat(random, 3072, 768), make([]float32, 3072))
	for _, set := range supported() {
		use(b, set)
		b.Run(set.name, func(b *testing.B) {
			var levels Levels
			var out Float
			levels.Reset(rows.Rows, rows.Cols)
			for b.Loop() {
				p.Apply(&out, &levels)
			}
		})
	}
}
