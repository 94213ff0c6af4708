package cluster

import "math"

// Two vertices have classes of their own, with the same numbers, and never move.
const (
	rare = iota
	boundary
	fixed
)

type edge struct{ other, count int32 }

// graph holds bigram counts: for each vertex, the edges to its left [0] and right [1] neighbours.
type graph [2][][]edge

func newGraph(tokens []int32, vertices int) graph {
	starts := make([]int, vertices+1)
	for _, token := range tokens {
		starts[token+1]++
	}
	for v := range vertices {
		starts[v+1] += starts[v]
	}
	lefts, filled, previous := make([]int32, len(tokens)), make([]int, vertices), int32(boundary)
	for _, token := range tokens {
		lefts[starts[token]+filled[token]] = previous
		filled[token]++
		previous = token
	}
	g := graph{make([][]edge, vertices), make([][]edge, vertices)}
	counts := make([]int32, vertices)
	for v := range vertices {
		neighbours := lefts[starts[v]:starts[v+1]]
		for _, left := range neighbours {
			counts[left]++
		}
		for _, left := range neighbours {
			if counts[left] > 0 {
				g.add(left, int32(v), counts[left])
				counts[left] = 0
			}
		}
	}
	return g
}

func (g graph) add(left, right, count int32) {
	g[0][right] = append(g[0][right], edge{left, count})
	g[1][left] = append(g[1][left], edge{right, count})
}

// exchange is Kneser and Ney's algorithm: it moves each word in turn to the class that
// most raises the likelihood of a class bigram model.
type exchange struct {
	graph   graph
	classes int
	class   []int32
	// pairs[0][a*classes+b] counts class a followed by b; pairs[1] is its transpose.
	pairs [2][]int32
	sizes []int32
	// around counts the moving word's neighbours on each side, by class.
	around [2][]int32
	gains  []float64
	table  []float64 // n log n
}

// newExchange deals the first vertices round the classes, and leaves the rest with the rare words.
func newExchange(g graph, classes, dealt int) *exchange {
	n := classes + fixed
	x := &exchange{
		graph: g, classes: n, class: make([]int32, len(g[0])), sizes: make([]int32, n), gains: make([]float64, n),
		pairs:  [2][]int32{make([]int32, n*n), make([]int32, n*n)},
		around: [2][]int32{make([]int32, n), make([]int32, n)},
		table:  make([]float64, 1<<16),
	}
	for i := 1; i < len(x.table); i++ {
		x.table[i] = float64(i) * math.Log(float64(i))
	}
	x.class[boundary] = boundary
	for i := range dealt {
		x.class[fixed+i] = int32(fixed + i%classes)
	}
	for v, edges := range g[1] {
		for _, e := range edges {
			x.addPair(int(x.class[v]), int(x.class[e.other]), e.count)
			x.sizes[x.class[v]] += e.count
		}
	}
	return x
}

func (x *exchange) addPair(left, right int, count int32) {
	x.pairs[0][left*x.classes+right] += count
	x.pairs[1][right*x.classes+left] += count
}

func (x *exchange) nLogN(n int32) float64 {
	if int(n) < len(x.table) {
		return x.table[n]
	}
	return float64(n) * math.Log(float64(n))
}

// round gives each of the first movable vertices the chance to move.
func (x *exchange) round(vertices int) {
	for v := fixed; v < fixed+vertices; v++ {
		var size, loops int32
		for side := range x.around {
			clear(x.around[side])
			size = 0
			for _, e := range x.graph[side][v] {
				size += e.count
				if int(e.other) == v {
					loops = e.count
				} else {
					x.around[side][x.class[e.other]] += e.count
				}
			}
		}
		x.shift(int(x.class[v]), -1, size, loops)
		best := x.bestClass(size, loops)
		x.shift(best, 1, size, loops)
		x.class[v] = int32(best)
	}
}

// shift puts the moving word into a class, or with sign -1 takes it out.
func (x *exchange) shift(class int, sign, size, loops int32) {
	for other := range x.classes {
		if count := x.around[0][other]; count > 0 {
			x.addPair(other, class, sign*count)
		}
		if count := x.around[1][other]; count > 0 {
			x.addPair(class, other, sign*count)
		}
	}
	x.addPair(class, class, sign*loops)
	x.sizes[class] += sign * size
}

func (x *exchange) bestClass(size, loops int32) int {
	clear(x.gains)
	for side := range x.around {
		for other, count := range x.around[side] {
			if count == 0 {
				continue
			}
			for class, pairs := range x.pairs[side][other*x.classes:][:x.classes] {
				if sum := pairs + count; int(sum) < len(x.table) {
					x.gains[class] += x.table[sum] - x.table[pairs]
				} else {
					x.gains[class] += x.nLogN(sum) - x.nLogN(pairs)
				}
			}
		}
	}
	best := fixed
	for class := fixed; class < x.classes; class++ {
		// Above, both sides added to the class's pair with itself as if the other had not.
		own, left, right := x.pairs[0][class*x.classes+class], x.around[0][class], x.around[1][class]
		x.gains[class] += x.nLogN(own+left+right+loops) - x.nLogN(own+left) - x.nLogN(own+right) + x.nLogN(own)
		x.gains[class] -= 2 * (x.nLogN(x.sizes[class]+size) - x.nLogN(x.sizes[class]))
		if x.gains[class] > x.gains[best] {
			best = class
		}
	}
	return best
}

// classGraph returns the graph whose vertices are the classes.
func (x *exchange) classGraph() graph {
	g := graph{make([][]edge, x.classes), make([][]edge, x.classes)}
	for i, count := range x.pairs[0] {
		if count > 0 {
			g.add(int32(i/x.classes), int32(i%x.classes), count)
		}
	}
	return g
}
