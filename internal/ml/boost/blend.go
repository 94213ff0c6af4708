package boost

import (
	"fmt"
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Blend is a logistic regression over a few features, with a forest for what that leaves unexplained.
// It suits features that are already log-odds: from few cases, trees alone would turn their slopes into rough steps.
type Blend struct {
	features []int
	weights  []float32 // the last is the bias
	forest   *Forest
}

type blendHeader struct {
	Features []string  `json:"features"`
	Weights  []float32 `json:"weights"`
}

// TrainBlend fits the regression on the given features, and then the forest on all of them.
func TrainBlend(d *Data, features []int, p Params) *Blend {
	b := &Blend{features: features, weights: regress(d, features)}
	scores := make([]float32, d.Len())
	for i := range scores {
		scores[i] = b.slope(d.row(i))
	}
	b.forest = boost(d, p, 0, scores)
	return b
}

func (d *Data) row(i int) []float32 { return d.values[i*len(d.names):][:len(d.names)] }

func (b *Blend) slope(row []float32) float32 {
	sum := b.weights[len(b.features)]
	for i, feature := range b.features {
		sum += float32(b.weights[i] * row[feature])
	}
	return sum
}

// LogOdds returns the log-odds that the answer is yes.
func (b *Blend) LogOdds(row *Row) float32 {
	return b.slope(row[:]) + b.forest.sum(row, -math.MaxFloat32)
}

// AppendLogOdds is LogOdds for many rows, and takes a quarter of the time where the processor has vectors.
func (b *Blend) AppendLogOdds(all []float32, rows []Row) []float32 {
	start := len(all)
	all = b.forest.appendVectorSums(all, rows)
	for i := range all[start:] {
		all[start+i] += b.slope(rows[i][:])
	}
	for i := len(all) - start; i < len(rows); i++ {
		all = append(all, b.LogOdds(&rows[i]))
	}
	return all
}

// Put stores the blend under a name.
func (b *Blend) Put(w *modelfile.Writer, name string) {
	h := blendHeader{Weights: b.weights}
	for _, feature := range b.features {
		h.Features = append(h.Features, b.forest.names[feature])
	}
	w.PutJSON(name+".slope", h)
	b.forest.Put(w, name)
}

// GetBlend returns a stored blend, which finds its features by name as a Forest does.
func GetBlend(r *modelfile.Reader, name string, features []string) *Blend {
	var h blendHeader
	r.JSON(name+".slope", &h)
	b := &Blend{weights: h.Weights, forest: Get(r, name, features)}
	for _, feature := range h.Features {
		if b.features = append(b.features, slices.Index(features, feature)); !slices.Contains(features, feature) {
			r.Fail(fmt.Errorf("it needs the feature %q, which this emend lacks", feature))
		}
	}
	return b
}

// regress is Newton's method, with a penalty that keeps the weights finite when the cases can be parted perfectly.
func regress(d *Data, features []int) []float32 {
	const rounds, penalty = 12, 1.0
	size := len(features) + 1
	weights, x := make([]float64, size), make([]float64, size)
	for range rounds {
		// Each row holds the curvatures, and last the slope.
		system := make([][]float64, size)
		for j := range system {
			system[j] = make([]float64, size+1)
			system[j][j], system[j][size] = penalty, -penalty*weights[j]
		}
		for i, yes := range d.answers {
			x[size-1] = 1
			logOdds := weights[size-1]
			for j, feature := range features {
				x[j] = float64(d.row(i)[feature])
				logOdds += weights[j] * x[j]
			}
			p := Logistic(logOdds)
			for j := range x {
				for k := range x {
					system[j][k] += p * (1 - p) * x[j] * x[k]
				}
				system[j][size] += (float64(Flag(yes)) - p) * x[j]
			}
		}
		for j, step := range solve(system) {
			weights[j] += step
		}
	}
	rounded := make([]float32, size)
	for j, weight := range weights {
		rounded[j] = float32(weight)
	}
	return rounded
}

// solve eliminates without pivoting, which is safe for a positive definite system.
func solve(system [][]float64) (solution []float64) {
	for j, pivot := range system {
		for i, row := range system {
			if factor := row[j] / pivot[j]; i != j {
				for k := range row {
					row[k] -= factor * pivot[k]
				}
			}
		}
	}
	for j, row := range system {
		solution = append(solution, row[len(system)]/row[j])
	}
	return solution
}
