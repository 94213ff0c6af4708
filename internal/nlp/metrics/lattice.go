package metrics

import (
	"math"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/m2"
)

// maxUnchanged is how many unchanged tokens one edit may hold: the official scorer's default.
const maxUnchanged = 2

// An alignment prefers gold edits, then fewer steps, then fewer edits.
const (
	goldReward = -1 << 40
	stepCost   = 1000
)

// The three steps through the lattice.
const (
	insertion = iota
	deletion
	substitution
	stepKinds
)

// lattice holds every cheapest way to turn source into target (Dahlmeier and Ng 2012).
// The cell i*width+j stands after i source and j target tokens.
type lattice struct {
	source, target []string
	width          int
	// steps counts, for each step out of a cell, the cost schemes under which it is on a cheapest path.
	steps [][stepKinds]uint8
}

// arc is a run of steps that may count as one edit.
type arc struct {
	from, steps, unchanged int
	// ways is how often the arc was found. The official scorer breaks ties by it.
	ways int
}

// change is an edit that an alignment reads into a hypothesis.
type change struct {
	start, end  int
	replacement []string
}

// align returns, for each annotator, the reading of target as edits that agrees best with theirs.
func align(gold *m2.Sentence, target []string) [][]change {
	changes := make([][]change, len(gold.Annotations))
	if slices.Equal(gold.Tokens, target) {
		return changes
	}
	l := lattice{source: gold.Tokens, target: target, width: len(target) + 1}
	l.steps = make([][stepKinds]uint8, (len(l.source)+1)*l.width)
	l.addCheapestPaths(1)
	l.addCheapestPaths(2)

	paths := make([]path, len(changes))
	for i := range paths {
		paths[i] = newPath(len(l.steps))
	}
	l.eachArc(func(a arc, to int) {
		c := l.change(a.from, to)
		for i := range paths {
			cost := int64(a.steps * stepCost)
			if slices.ContainsFunc(gold.Annotations[i].Edits, c.matches) {
				cost = goldReward
			} else if a.unchanged < a.steps {
				cost += int64(a.ways)
			}
			paths[i].relax(a, to, cost)
		}
	})
	for i, p := range paths {
		for to := len(p) - 1; to > 0; to = p[to].from {
			if p[to].edits {
				changes[i] = append(changes[i], l.change(p[to].from, to))
			}
		}
		slices.Reverse(changes[i])
	}
	return changes
}

func (l *lattice) change(from, to int) change {
	return change{from / l.width, to / l.width, l.target[from%l.width : to%l.width]}
}

func (l *lattice) strides() [stepKinds]int { return [stepKinds]int{1, l.width, l.width + 1} }

// keeps tells whether the diagonal step out of a cell leaves its token as it is.
func (l *lattice) keeps(cell int) bool { return l.source[cell/l.width] == l.target[cell%l.width] }

// addCheapestPaths marks the steps on the cheapest paths, when a substitution costs as much as given.
func (l *lattice) addCheapestPaths(substitutionCost int32) {
	last, strides := len(l.steps)-1, l.strides()
	remaining := make([]int32, last+1)
	costs := func(cell int) [stepKinds]int32 {
		through := [stepKinds]int32{math.MaxInt32, math.MaxInt32, math.MaxInt32}
		canInsert, canDelete := cell%l.width < len(l.target), cell+l.width <= last
		if canInsert {
			through[insertion] = remaining[cell+strides[insertion]] + 1
		}
		if canDelete {
			through[deletion] = remaining[cell+strides[deletion]] + 1
		}
		if canInsert && canDelete {
			if through[substitution] = remaining[cell+strides[substitution]]; !l.keeps(cell) {
				through[substitution] += substitutionCost
			}
		}
		return through
	}
	for cell := last - 1; cell >= 0; cell-- {
		through := costs(cell)
		remaining[cell] = min(through[insertion], through[deletion], through[substitution])
	}
	reached := make([]bool, last+1)
	reached[0] = true
	for cell := range last {
		if !reached[cell] {
			continue
		}
		for kind, cost := range costs(cell) {
			if cost == remaining[cell] {
				l.steps[cell][kind]++
				reached[cell+strides[kind]] = true
			}
		}
	}
}

// eachArc visits the arcs in the order of the cells that they leave, without storing them:
// two long sentences with nothing in common have millions.
func (l *lattice) eachArc(visit func(a arc, to int)) {
	arcs, strides := make([]arc, len(l.steps)), l.strides()
	for i := range arcs {
		arcs[i].from = -1
	}
	for from := range l.steps {
		arcs[from] = arc{from: from}
		for cell, furthest := from, from; cell <= furthest; cell++ {
			here := arcs[cell]
			if here.from != from {
				continue
			}
			if here.steps == 1 || here.unchanged < here.steps {
				visit(here, cell)
			}
			for kind, ways := range l.steps[cell] {
				if ways == 0 {
					continue
				}
				to := cell + strides[kind]
				next := arc{from: from, steps: here.steps + 1, unchanged: here.unchanged, ways: 1}
				if kind == substitution && l.keeps(cell) {
					next.unchanged++
				}
				if known := arcs[to]; cell == from {
					next.ways = int(ways)
				} else if next.unchanged > maxUnchanged || known.from == from && known.steps <= next.steps {
					continue
				} else if known.from == from {
					next.ways += known.ways
				}
				arcs[to], furthest = next, max(furthest, to)
			}
		}
	}
}

// path holds the best way found into each cell.
type path []struct {
	cost  int64
	from  int
	edits bool
}

func newPath(cells int) path {
	p := make(path, cells)
	for i := 1; i < cells; i++ {
		p[i].cost = math.MaxInt64
	}
	return p
}

func (p path) relax(a arc, to int, cost int64) {
	if cost += p[a.from].cost; cost < p[to].cost {
		p[to].cost, p[to].from, p[to].edits = cost, a.from, a.unchanged < a.steps
	}
}

func (c change) matches(gold m2.Edit) bool {
	return c.start == gold.Start && c.end == gold.End && slices.Contains(gold.Corrections, strings.Join(c.replacement, " "))
}
