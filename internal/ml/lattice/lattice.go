// Package lattice decodes a graph of words, each with several possible tags.
//
// An arc is a word between two states, and a node is an arc with one of its tags. A path's
// weight is the product of its nodes' weights and of the links between neighbouring tags.
package lattice

import "math"

// Links weighs each pair of neighbouring tags. The last tag stands for both ends of the sentence.
type Links struct {
	Tags int
	// Weights[left*Tags+right] is positive.
	Weights []float32
}

// Node is one tag of an arc.
type Node struct {
	Tag    uint16
	Weight float64
	// Posterior is set by Sum: the share of all paths' weight that passes through the node.
	Posterior         float64
	forward, backward float64
	previous          int32 // on the best path to the node
}

type arc struct {
	from, to    int32
	first, end  int32 // of its nodes
	nextTo      int32 // another arc that ends at the same state
	nextFrom    int32 // another arc that starts at the same state
	forwardExp  int32 // binary exponents, which keep long sentences from underflowing
	backwardExp int32
}

// Lattice is a graph and its working memory, which Reset keeps.
type Lattice struct {
	links            Links
	arcs             []arc
	nodes            []Node
	ending, starting []int32 // the first arc of each state's lists
	last             int32
}

const (
	none = -1
	// Arcs 0 and 1 hold the boundary tag, before the first state and after the last.
	opening, closing, boundaries = 0, 1, 2
)

// Reset empties the lattice. Paths will run from state 0 to state last.
func (l *Lattice) Reset(links Links, last int32) {
	l.links, l.last = links, last
	l.arcs, l.nodes, l.ending, l.starting = l.arcs[:0], l.nodes[:0], l.ending[:0], l.starting[:0]
	for range last + 1 {
		l.State()
	}
	boundary := Node{Tag: uint16(links.Tags - 1), Weight: 1, forward: 1, backward: 1}
	l.nodes = append(l.nodes, boundary, boundary)
	l.arcs = append(l.arcs, arc{end: 1, nextTo: none}, arc{from: last, first: 1, end: 2, nextFrom: none})
	l.ending[0], l.starting[last] = opening, closing
}

// State adds a state, such as the one between two words written as one token.
func (l *Lattice) State() int32 {
	l.ending, l.starting = append(l.ending, none), append(l.starting, none)
	return int32(len(l.ending) - 1)
}

// Arc adds an arc, which must come after every arc that ends at from. Arcs are numbered from 0.
func (l *Lattice) Arc(from, to int32) {
	at := int32(len(l.nodes))
	l.arcs = append(l.arcs, arc{from: from, to: to, first: at, end: at, nextTo: l.ending[to], nextFrom: l.starting[from]})
	l.ending[to], l.starting[from] = int32(len(l.arcs)-1), int32(len(l.arcs)-1)
}

// Node adds a tag to the newest arc.
func (l *Lattice) Node(tag uint16, weight float64) {
	l.nodes = append(l.nodes, Node{Tag: tag, Weight: weight})
	l.arcs[len(l.arcs)-1].end++
}

// Nodes returns the nodes of an arc.
func (l *Lattice) Nodes(arc int) []Node { return l.of(&l.arcs[arc+boundaries]) }

func (l *Lattice) of(a *arc) []Node { return l.nodes[a.first:a.end] }

// Sum runs forward-backward and sets every node's Posterior. It reports whether there is a path.
func (l *Lattice) Sum() bool {
	for i := boundaries; i < len(l.arcs); i++ {
		l.forward(&l.arcs[i], false)
	}
	end := &l.arcs[closing]
	l.forward(end, false)
	total := l.of(end)[0].forward
	if total == 0 {
		return false
	}
	for i := len(l.arcs) - 1; i >= boundaries; i-- {
		a := &l.arcs[i]
		l.backward(a)
		scale := shift(1/total, a.forwardExp+a.backwardExp-end.forwardExp)
		nodes := l.of(a)
		for j := range nodes {
			nodes[j].Posterior = 0
			if through := nodes[j].forward * nodes[j].backward; through > 0 {
				nodes[j].Posterior = through * scale
			}
		}
	}
	return true
}

// Step is one node of a path.
type Step struct{ Arc, Node int32 }

// Viterbi appends the heaviest path to steps, or nothing when there is no path. It keeps the posteriors.
func (l *Lattice) Viterbi(steps []Step) []Step {
	for i := boundaries; i < len(l.arcs); i++ {
		l.forward(&l.arcs[i], true)
	}
	l.forward(&l.arcs[closing], true)
	start, at := len(steps), l.of(&l.arcs[closing])[0]
	if at.forward == 0 {
		return steps
	}
	for i := len(l.arcs) - 1; i >= boundaries; i-- {
		if a := &l.arcs[i]; at.previous >= a.first && at.previous < a.end {
			steps = append(steps, Step{int32(i - boundaries), at.previous - a.first})
			at = l.nodes[at.previous]
		}
	}
	for i, j := start, len(steps)-1; i < j; i, j = i+1, j-1 {
		steps[i], steps[j] = steps[j], steps[i]
	}
	return steps
}

// Pairs visits each pair of neighbouring tags with its posterior, after Sum. It names the
// right tag's arc, and for the end of the sentence the number of arcs.
func (l *Lattice) Pairs(visit func(arc int, left, right uint16, posterior float64)) {
	end := &l.arcs[closing]
	for i := closing; i < len(l.arcs); i++ {
		a, number := &l.arcs[i], i-boundaries
		if i == closing {
			number = len(l.arcs) - boundaries
		}
		for p := l.ending[a.from]; p != none; p = l.arcs[p].nextTo {
			scale := shift(1/l.of(end)[0].forward, l.arcs[p].forwardExp+a.backwardExp-end.forwardExp)
			for _, left := range l.of(&l.arcs[p]) {
				for _, right := range l.of(a) {
					link := float64(l.links.Weights[int(left.Tag)*l.links.Tags+int(right.Tag)])
					visit(number, left.Tag, right.Tag, left.forward*link*right.Weight*right.backward*scale)
				}
			}
		}
	}
}

// forward weighs the paths that reach each node of a: all of them, or only the heaviest.
func (l *Lattice) forward(a *arc, heaviest bool) {
	a.forwardExp = dead
	for p := l.ending[a.from]; p != none; p = l.arcs[p].nextTo {
		a.forwardExp = max(a.forwardExp, l.arcs[p].forwardExp)
	}
	nodes, total := l.of(a), 0.0
	for j := range nodes {
		node, reach := &nodes[j], 0.0
		column := l.links.Weights[node.Tag:]
		for p := l.ending[a.from]; p != none; p = l.arcs[p].nextTo {
			before := &l.arcs[p]
			scale := shift(1, before.forwardExp-a.forwardExp)
			for k := before.first; k < before.end; k++ {
				left := &l.nodes[k]
				weight := float64(left.forward * float64(column[int(left.Tag)*l.links.Tags]) * scale)
				if !heaviest {
					reach += weight
				} else if weight > reach {
					reach, node.previous = weight, k
				}
			}
		}
		node.forward = reach * node.Weight
		total += node.forward
	}
	if by := excess(total); by == dead {
		a.forwardExp = dead
	} else if by != 0 {
		a.forwardExp += by
		for j := range nodes {
			nodes[j].forward = shift(nodes[j].forward, -by)
		}
	}
}

// backward weighs the paths that lead on from each node of a.
func (l *Lattice) backward(a *arc) {
	a.backwardExp = dead
	for n := l.starting[a.to]; n != none; n = l.arcs[n].nextFrom {
		a.backwardExp = max(a.backwardExp, l.arcs[n].backwardExp)
	}
	nodes, total := l.of(a), 0.0
	for j := range nodes {
		onward := 0.0
		row := l.links.Weights[int(nodes[j].Tag)*l.links.Tags:]
		for n := l.starting[a.to]; n != none; n = l.arcs[n].nextFrom {
			after := &l.arcs[n]
			scale := shift(1, after.backwardExp-a.backwardExp)
			for k := after.first; k < after.end; k++ {
				right := &l.nodes[k]
				onward += float64(float64(row[right.Tag]) * right.Weight * right.backward * scale)
			}
		}
		nodes[j].backward = onward
		total += onward
	}
	if by := excess(total); by == dead {
		a.backwardExp = dead
	} else if by != 0 {
		a.backwardExp += by
		for j := range nodes {
			nodes[j].backward = shift(nodes[j].backward, -by)
		}
	}
}

// dead is the exponent of an arc that no path reaches.
const dead = math.MinInt32 / 4

// excess returns the exponent to move out of a sum that has drifted far from 1.
func excess(total float64) int32 {
	if total > 0x1p-100 && total < 0x1p100 {
		return 0
	}
	if total == 0 {
		return dead
	}
	_, exponent := math.Frexp(total)
	return int32(exponent)
}

func shift(x float64, exponent int32) float64 {
	if exponent == 0 {
		return x
	}
	return math.Ldexp(x, int(exponent))
}
