package errormodel

import "math"

const (
	impossible = 1e9
	// Between two slips, the words may be out of step by so many letters more than their lengths differ.
	maxDrift = 2
)

// costRow holds the costs of reaching each typed letter, after maxRule places that cannot be reached.
type costRow [maxRule + MaxWord + 3]float32

var unreached = func() (row costRow) {
	for j := range row {
		row[j] = impossible
	}
	return row
}()

// Cost returns -log P(typed | intended, the word is misspelt), by the likeliest set of slips.
func (m *Model) Cost(typed, intended string) float32 {
	var fromBuffer, toBuffer [MaxWord + 2]uint16
	from, to := trimShared(letters(fromBuffer[:0], intended), letters(toBuffer[:0], typed))
	if len(from) > MaxWord+2 || len(to) > MaxWord+2 {
		return unseenCost * MaxWord
	}
	var columns [MaxWord + 3]pieces
	for j := range len(to) + 1 {
		columns[j] = findPieces(m.rules.columns, to[:j])
	}
	const ring = maxRule + 1
	costs := [ring]costRow{unreached, unreached, unreached, unreached}
	behind, ahead := max(len(from)-len(to), 0)+maxDrift, max(len(to)-len(from), 0)+maxDrift
	for i := range len(from) + 1 {
		var before [ring]*costRow
		for back := range before {
			before[back] = &costs[(i+ring-back)%ring]
		}
		*before[0] = unreached
		rows := findPieces(m.rules.rows, from[:i])
		for j := max(i-behind, 0); j <= min(i+ahead, len(to)); j++ {
			swapped := i > 1 && j > 1 && from[i-1] == to[j-2] && from[i-2] == to[j-1]
			best := m.rules.cheapest(&before, j, &rows, &columns[j], swapped)
			if i+j == 0 {
				best = 0
			} else if i > 0 && j > 0 && from[i-1] == to[j-1] {
				best = min(best, math.Float32bits(before[1][maxRule+j-1]))
			}
			before[0][maxRule+j] = math.Float32frombits(best)
		}
	}
	return costs[len(from)%ring][maxRule+len(to)]
}

// cheapest returns the bits of the least cost of reaching a typed letter by a slip. The sides of a slip differ by
// two letters at most. One that training never showed may change one letter, or swap two.
func (t *ruleTable) cheapest(before *[maxRule + 1]*costRow, j int, rows, columns *pieces, swapped bool) uint32 {
	unseen, never := math.Float32bits(unseenCost), math.Float32bits(impossible)
	by := func(intended, typed int, otherwise uint32) uint32 {
		return math.Float32bits(before[intended][maxRule+j-typed] + t.cost(rows[intended], columns[typed], otherwise))
	}
	swap := never
	if swapped {
		swap = unseen
	}
	best := min(never, by(3, 1, never), by(3, 2, never), by(3, 3, never))
	best = min(best, by(2, 0, never), by(2, 1, never), by(2, 2, swap), by(2, 3, never))
	best = min(best, by(1, 0, unseen), by(1, 1, unseen), by(1, 2, never), by(1, 3, never))
	return min(best, by(0, 2, never), by(0, 1, unseen))
}

// trimShared drops the shared beginning and end, but for the letters that a rule could still use.
func trimShared(a, b []uint16) ([]uint16, []uint16) {
	const context = maxRule - 1
	head, tail := 0, 0
	for head < min(len(a), len(b)) && a[head] == b[head] {
		head++
	}
	for head+tail < min(len(a), len(b)) && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	head, tail = max(head-context, 0), max(tail-context, 0)
	return a[head : len(a)-tail], b[head : len(b)-tail]
}
