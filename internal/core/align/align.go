// Package align lines up two sequences by the cheapest edits between them, and measures the edit distance of words.
package align

import "slices"

// Step pairs from[From:FromEnd] with to[To:ToEnd]: one item with one, one with none, or two that changed places.
type Step struct {
	From, FromEnd, To, ToEnd int
	Same                     bool
}

// Steps returns the alignment. An insertion, deletion or swap costs 1, and a substitution
// what the function says. Time and memory grow with the product of the lengths.
func Steps[T comparable](from, to []T, substitution func(a, b T) float32) []Step {
	type cell struct {
		cost   float32
		di, dj int8
	}
	width := len(to) + 1
	cells := make([]cell, (len(from)+1)*width)
	for at := 1; at < len(cells); at++ {
		i, j, best := at/width, at%width, cell{cost: 1e9}
		try := func(di, dj int, cost float32) {
			if total := cells[at-di*width-dj].cost + cost; total < best.cost {
				best = cell{total, int8(di), int8(dj)}
			}
		}
		if i > 0 && j > 0 && from[i-1] == to[j-1] {
			try(1, 1, 0)
		} else if i > 0 && j > 0 {
			try(1, 1, substitution(from[i-1], to[j-1]))
		}
		if i > 1 && j > 1 && from[i-1] == to[j-2] && from[i-2] == to[j-1] {
			try(2, 2, 1)
		}
		if i > 0 {
			try(1, 0, 1)
		}
		if j > 0 {
			try(0, 1, 1)
		}
		cells[at] = best
	}
	var steps []Step
	for i, j := len(from), len(to); i > 0 || j > 0; {
		di, dj := int(cells[i*width+j].di), int(cells[i*width+j].dj)
		same := di == 1 && dj == 1 && from[i-1] == to[j-1]
		steps = append(steps, Step{From: i - di, FromEnd: i, To: j - dj, ToEnd: j, Same: same})
		i, j = i-di, j-dj
	}
	slices.Reverse(steps)
	return steps
}
