package errormodel

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/linear"
)

// ruleTable finds a rule's cost without a branch, since none could be predicted. Each intended piece of a word
// has a row, with a column for each typed piece. The rows are nearly empty, so they are laid over one another.
type ruleTable struct {
	// rows gives where an intended piece's row starts, and columns a typed piece's place in it. Both count from 1.
	rows, columns linear.Index
	cells         []ruleCell
}

type ruleCell struct {
	row uint32
	// cost holds a float's bits. Those of positive numbers are in the same order as the numbers.
	cost uint32
}

// noRow owns the free cells.
const noRow = math.MaxUint32

func newRuleTable(keys []uint64, costs []float32) *ruleTable {
	type rule struct{ column, cost uint32 }
	const typedBits = maxRule * letterBits
	byIntended, columns := map[uint64][]rule{}, map[uint64]uint32{}
	for at, key := range keys {
		if key == 0 {
			continue
		}
		intended, typed := pieceKey(key>>typedBits), pieceKey(key&(1<<typedBits-1))
		if columns[typed] == 0 {
			columns[typed] = uint32(len(columns) + 1)
		}
		byIntended[intended] = append(byIntended[intended], rule{columns[typed], math.Float32bits(costs[at])})
	}
	t := &ruleTable{columns: linear.NewIndex(columns), cells: slices.Repeat([]ruleCell{{row: noRow}}, len(columns)+1)}
	// The fullest rows go in first, and each takes the next start at which it fits.
	rows, start := map[uint64]uint32{}, uint32(0)
	for _, intended := range slices.SortedFunc(maps.Keys(byIntended), func(a, b uint64) int {
		return cmp.Or(len(byIntended[b])-len(byIntended[a]), cmp.Compare(a, b))
	}) {
		clashes := func(r rule) bool { return int(start+r.column) < len(t.cells) && t.cells[start+r.column].row != noRow }
		for start++; slices.ContainsFunc(byIntended[intended], clashes); {
			start++
		}
		for len(t.cells) <= int(start)+len(columns) {
			t.cells = append(t.cells, ruleCell{row: noRow})
		}
		for _, r := range byIntended[intended] {
			t.cells[start+r.column] = ruleCell{start, r.cost}
		}
		rows[intended] = start
	}
	t.rows = linear.NewIndex(rows)
	return t
}

// pieceKey spares the lowest bit, which an Index does not compare.
func pieceKey(packed uint64) uint64 { return packed << 1 }

// pieces holds the rows or the columns of the pieces that end at one letter, by their length. It has 0 for an unknown piece.
type pieces [maxRule + 1]uint32

func findPieces(in linear.Index, word []uint16) (found pieces) {
	for length := range min(len(word), maxRule) + 1 {
		found[length], _ = in.Find(pieceKey(pack(word[len(word)-length:])))
	}
	return found
}

// cost returns that of a rule, or else the bits given.
func (t *ruleTable) cost(row, column, otherwise uint32) float32 {
	if cell := t.cells[row+column]; cell.row == row {
		otherwise = cell.cost
	}
	return math.Float32frombits(otherwise)
}
