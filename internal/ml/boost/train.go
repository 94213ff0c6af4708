package boost

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	bins         = 64
	binSample    = 50_000 // rows that set the bins' bounds
	rowShare     = 0.6    // of the rows, drawn for each tree
	featureShare = 0.5    // of the features, drawn for each tree
	// A row that is already predicted well is drawn less often, in proportion to its gradient.
	chancePerGradient, minChance = 10, 0.1
)

// Params sets the size and pace of training.
type Params struct {
	// Trees is rounded up to a multiple of eight.
	Trees, Depth int
	// Rate scales each tree; 0.05 to 0.1 is usual.
	Rate float64
	// Shrink is the L2 penalty on a leaf's value; 5 to 50 is usual.
	Shrink float64
}

// Data collects training cases.
type Data struct {
	names   []string
	values  []float32
	answers []bool
}

// NewData starts a set of cases with the named features.
func NewData(features []string) *Data { return &Data{names: features} }

// Add appends a case.
func (d *Data) Add(row *Row, yes bool) {
	d.values, d.answers = append(d.values, row[:len(d.names)]...), append(d.answers, yes)
}

// Len returns the number of cases.
func (d *Data) Len() int { return len(d.answers) }

type moments struct{ gradient, hessian float32 }

type histogram [][bins]moments // for each drawn feature

type grower struct {
	Params
	bounds  [][]float32 // a value is in the first bin whose bound it does not exceed
	width   int
	binned  []uint8 // row by row
	moments []moments
	drawn   []int
	nodes   []uint64
	cuts    []uint8
	leaves  []float32
}

// Train fits a forest. The same data gives the same forest.
func Train(d *Data, p Params) *Forest {
	positives := 0.5
	for _, yes := range d.answers {
		if yes {
			positives++
		}
	}
	bias := float32(math.Log(positives / (float64(d.Len()) + 1 - positives)))
	return boost(d, p, bias, slices.Repeat([]float32{bias}, d.Len()))
}

// boost grows the trees that improve on each case's score, which includes the bias.
func boost(d *Data, p Params, bias float32, scores []float32) *Forest {
	g := &grower{Params: p, width: len(d.names), moments: make([]moments, d.Len())}
	g.bin(d)
	f := &Forest{bias: bias, depth: p.Depth, names: d.names}
	random := rand.New(rand.NewPCG(1, 1))
	var rows []int32
	for range (p.Trees + lanes - 1) / lanes * lanes {
		rows = g.draw(rows[:0], scores, d.answers, random)
		size := 1 << p.Depth
		g.nodes, g.cuts, g.leaves = make([]uint64, size), make([]uint8, size), make([]float32, size)
		g.grow(1, rows, g.count(rows))
		for i := range scores {
			node, row := 1, g.binned[i*g.width:]
			for node < size {
				node = 2*node + int(uint32(int32(g.cuts[node])-int32(row[uint8(g.nodes[node])]))>>31)
			}
			scores[i] += g.leaves[node-size]
		}
		f.nodes, f.leaves = append(f.nodes, g.nodes...), append(f.leaves, g.leaves...)
	}
	return f
}

func (g *grower) bin(d *Data) {
	g.binned = make([]uint8, len(d.values))
	for feature := range g.width {
		var sample []float32
		for i := 0; i < d.Len(); i += d.Len()/binSample + 1 {
			sample = append(sample, d.values[i*g.width+feature])
		}
		slices.Sort(sample)
		bounds := slices.Compact(slices.Clone(sample))
		if len(bounds) >= bins {
			bounds = bounds[:0]
			for bin := 1; bin < bins; bin++ { // finer towards both ends, where the rare cases are
				share := (1 - math.Cos(math.Pi*float64(bin)/bins)) / 2
				bounds = append(bounds, sample[int(share*float64(len(sample)))])
			}
			bounds = slices.Compact(bounds)
		}
		g.bounds = append(g.bounds, bounds)
	}
	for i, value := range d.values {
		bin, _ := slices.BinarySearch(g.bounds[i%g.width], value)
		g.binned[i] = uint8(bin)
	}
}

// draw picks the features and rows for one tree. Rows that are already well fitted
// are drawn less often, and weigh more to make up for it.
func (g *grower) draw(rows []int32, scores []float32, answers []bool, random *rand.Rand) []int32 {
	g.drawn = random.Perm(g.width)[:int(math.Ceil(featureShare*float64(g.width)))]
	slices.Sort(g.drawn)
	for i, score := range scores {
		p := Logistic(score)
		gradient := p
		if answers[i] {
			gradient--
		}
		chance := min(max(chancePerGradient*max(gradient, -gradient), minChance), 1)
		if random.Float32() < chance*rowShare {
			g.moments[i] = moments{gradient / chance, p * (1 - p) / chance}
			rows = append(rows, int32(i))
		}
	}
	return rows
}

func (g *grower) count(rows []int32) histogram {
	h := make(histogram, len(g.drawn))
	for _, i := range rows {
		m, row := g.moments[i], g.binned[int(i)*g.width:][:g.width]
		for k, feature := range g.drawn {
			cell := &h[k][row[feature]%bins]
			cell.gradient += m.gradient
			cell.hessian += m.hessian
		}
	}
	return h
}

func (g *grower) grow(node int, rows []int32, h histogram) {
	var total moments
	for _, cell := range h[0] {
		total = moments{total.gradient + cell.gradient, total.hessian + cell.hessian}
	}
	if node >= len(g.nodes) {
		g.leaves[node-len(g.nodes)] = float32(-g.Rate * float64(total.gradient) / (float64(total.hessian) + g.Shrink))
		return
	}
	feature, cut, threshold := g.bestSplit(h, total)
	g.nodes[node], g.cuts[node] = uint64(math.Float32bits(threshold))<<32|uint64(feature), cut
	var right []int32
	left := rows[:0]
	for _, i := range rows {
		if g.binned[int(i)*g.width+feature] > cut {
			right = append(right, i)
		} else {
			left = append(left, i)
		}
	}
	small, large := 2*node, 2*node+1
	if len(right) < len(left) {
		small, large, left, right = large, small, right, left
	}
	part := g.count(left)
	for k := range h {
		for bin, cell := range part[k] {
			h[k][bin].gradient -= cell.gradient
			h[k][bin].hessian -= cell.hessian
		}
	}
	g.grow(small, left, part)
	g.grow(large, right, h)
}

// bestSplit sends every row left when no split helps.
func (g *grower) bestSplit(h histogram, total moments) (feature int, cut uint8, threshold float32) {
	const minHessian = 1
	fit := func(gradient, hessian float32) float32 { return gradient * gradient / (hessian + float32(g.Shrink)) }
	best := fit(total.gradient, total.hessian)
	cut, threshold = bins, math.MaxFloat32
	for k, candidate := range g.drawn {
		var left moments
		for bin, bound := range g.bounds[candidate] {
			left = moments{left.gradient + h[k][bin].gradient, left.hessian + h[k][bin].hessian}
			if left.hessian < minHessian || total.hessian-left.hessian < minHessian {
				continue
			}
			gain := fit(left.gradient, left.hessian) + fit(total.gradient-left.gradient, total.hessian-left.hessian)
			if gain > best {
				best, feature, cut, threshold = gain, candidate, uint8(bin), bound
			}
		}
	}
	return feature, cut, threshold
}
