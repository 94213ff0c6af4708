// Package spanning finds the best tree in a graph of scored arcs, by the method of Chu, Liu and Edmonds.
package spanning

import "slices"

// Tree returns the head of each word in the best tree that has one root. scores[word][head] scores an
// arc, and the head len(scores) is the root. The work grows with the cube of the words at worst.
func Tree(scores [][]float32) []int {
	arcs := make([][]float64, len(scores))
	for word, row := range scores {
		for _, score := range row {
			arcs[word] = append(arcs[word], float64(score))
		}
	}
	// The best tree of all mostly has one root, and few cycles lie on the way to it.
	heads := best(arcs)
	if !slices.Contains(heads[slices.Index(heads, len(arcs))+1:], len(arcs)) {
		return heads
	}
	// Every tree pays this once, and none can afford it twice.
	const rootCost = 1e9
	for _, row := range arcs {
		row[len(arcs)] -= rootCost
	}
	return best(arcs)
}

func best(arcs [][]float64) []int {
	heads := make([]int, len(arcs))
	for word, row := range arcs {
		heads[word] = len(arcs)
		for head, score := range row {
			if head != word && score > row[heads[word]] {
				heads[word] = head
			}
		}
	}
	if cycle := findCycle(heads); cycle != nil {
		breakCycle(arcs, heads, cycle)
	}
	return heads
}

func findCycle(heads []int) (cycle []int) {
	reachedFrom := slices.Repeat([]int{-1}, len(heads))
	for start := range heads {
		at := start
		for ; at < len(heads) && reachedFrom[at] < 0; at = heads[at] {
			reachedFrom[at] = start
		}
		if at < len(heads) && reachedFrom[at] == start {
			for cycle = []int{at}; heads[at] != cycle[0]; at = heads[at] {
				cycle = append(cycle, heads[at])
			}
			return cycle
		}
	}
	return nil
}

// breakCycle solves the graph in which the cycle is one word, and mends heads by that answer.
func breakCycle(arcs [][]float64, heads, cycle []int) {
	// nodes lists the other words, then a place for the cycle, then the root.
	var nodes []int
	for word := range arcs {
		if !slices.Contains(cycle, word) {
			nodes = append(nodes, word)
		}
	}
	merged := len(nodes)
	nodes = append(nodes, cycle[0], len(arcs))
	smaller, exits, entries := make([][]float64, merged+1), make([]int, merged), make([]int, len(nodes))
	for i, word := range nodes[:merged] {
		for _, head := range nodes {
			smaller[i] = append(smaller[i], arcs[word][head])
		}
		exits[i], smaller[i][merged] = bestOf(cycle, func(head int) float64 { return arcs[word][head] })
	}
	smaller[merged] = make([]float64, len(nodes))
	for j, head := range nodes {
		gain := func(word int) float64 { return arcs[word][head] - arcs[word][heads[word]] }
		entries[j], smaller[merged][j] = bestOf(cycle, gain)
	}
	for i, head := range best(smaller) {
		switch {
		case i == merged:
			heads[entries[head]] = nodes[head]
		case head == merged:
			heads[nodes[i]] = exits[i]
		default:
			heads[nodes[i]] = nodes[head]
		}
	}
}

func bestOf(words []int, score func(word int) float64) (chosen int, most float64) {
	chosen, most = words[0], score(words[0])
	for _, word := range words[1:] {
		if s := score(word); s > most {
			chosen, most = word, s
		}
	}
	return chosen, most
}
