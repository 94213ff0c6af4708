// Package boost is gradient-boosted decision trees for yes-or-no questions. They are fitted
// by log loss, so their output is a probability.
package boost

import (
	"fmt"
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const (
	// MaxFeatures is the length of a Row.
	MaxFeatures = 128
	// Trees are walked this many at a time, so that their loads overlap.
	lanes = 8
	// Scoring stops once the log-odds fall below hopeless, after at least minTrees.
	hopeless = -4.5
	minTrees = 4 * lanes
)

// Row holds one case's features, in the order of the names given to Train. None may be NaN.
type Row [MaxFeatures]float32

// Forest is a sum of complete binary trees.
type Forest struct {
	bias  float32
	depth int
	// A tree has 1<<depth of each. Its root is node 1, and node n has the children 2n and 2n+1.
	nodes  []uint64 // threshold's bits, then feature
	leaves []float32
	names  []string
}

type header struct {
	Bias     float32  `json:"bias"`
	Depth    int      `json:"depth"`
	Features []string `json:"features"`
}

// Put stores the forest under a name, with the names of its features.
func (f *Forest) Put(w *modelfile.Writer, name string) {
	w.PutJSON(name, header{f.bias, f.depth, f.names})
	modelfile.Put(w, name+".nodes", f.nodes)
	modelfile.Put(w, name+".leaves", f.leaves)
}

// Get returns a stored forest that reads rows laid out as features says. The forest finds
// its own features there by name, so adding features does not break a stored model.
func Get(r *modelfile.Reader, name string, features []string) *Forest {
	var h header
	r.JSON(name, &h)
	f := &Forest{
		bias: h.Bias, depth: h.Depth, names: features,
		nodes: modelfile.Get[uint64](r, name+".nodes"), leaves: modelfile.Get[float32](r, name+".leaves"),
	}
	places := make([]int, len(h.Features))
	for i, feature := range h.Features {
		if places[i] = slices.Index(features, feature); places[i] < 0 {
			r.Fail(fmt.Errorf("it needs the feature %q, which this emend lacks", feature))
			return f
		}
	}
	for i, node := range f.nodes {
		f.nodes[i] = node&^0xFF | uint64(places[uint8(node)])
	}
	return f
}

// Probability returns the chance that the answer is yes. Below about 1% it is only approximate.
func (f *Forest) Probability(row *Row) float32 {
	return Logistic(f.LogOdds(row))
}

// LogOdds is Probability on the logit scale.
func (f *Forest) LogOdds(row *Row) float32 { return f.sum(row, hopeless) }

// sum adds up the trees, and stops early once it is under a floor.
func (f *Forest) sum(row *Row, floor float32) float32 {
	sum, size := f.bias, uint32(1)<<f.depth
	for first := uint32(0); int(first) < len(f.nodes); first += lanes * size {
		if sum < floor && first >= minTrees*size {
			break
		}
		nodes, leaves := f.nodes[first:first+lanes*size], f.leaves[first:first+lanes*size]
		var at [lanes]uint32
		walk(&at, nodes, f.depth, row)
		sum += leaves[at[0]-size] + leaves[at[1]] + leaves[size+at[2]] + leaves[2*size+at[3]]
		sum += leaves[3*size+at[4]] + leaves[4*size+at[5]] + leaves[5*size+at[6]] + leaves[6*size+at[7]]
	}
	return sum
}

// walkPortable finds the leaf that a row reaches in each of some trees, as a node's number.
func walkPortable(leaves *[lanes]uint32, nodes []uint64, depth int, row *Row) {
	at, size := [lanes]uint32{1, 1, 1, 1, 1, 1, 1, 1}, uint32(1)<<depth
	for range depth {
		at[0] = 2*at[0] + goesRight(nodes[at[0]], row)
		at[1] = 2*at[1] + goesRight(nodes[size+at[1]], row)
		at[2] = 2*at[2] + goesRight(nodes[2*size+at[2]], row)
		at[3] = 2*at[3] + goesRight(nodes[3*size+at[3]], row)
		at[4] = 2*at[4] + goesRight(nodes[4*size+at[4]], row)
		at[5] = 2*at[5] + goesRight(nodes[5*size+at[5]], row)
		at[6] = 2*at[6] + goesRight(nodes[6*size+at[6]], row)
		at[7] = 2*at[7] + goesRight(nodes[7*size+at[7]], row)
	}
	*leaves = at
}

func goesRight(node uint64, row *Row) (right uint32) {
	if row[node%MaxFeatures] > math.Float32frombits(uint32(node>>32)) {
		right = 1
	}
	return right
}
