package errormodel

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestOverlaidRowsKeepTheirOwnRules(t *testing.T) {
	const alphabet, absent = 30, 99
	random := rand.New(rand.NewPCG(1, 2))
	keys, costs, want := []uint64{0}, []float32{0}, map[[2]uint16]float32{}
	for range 200 {
		if pair := [2]uint16{2 + uint16(random.IntN(alphabet)), 2 + uint16(random.IntN(alphabet))}; want[pair] == 0 {
			want[pair] = 1 + random.Float32()
			keys, costs = append(keys, ruleKey(uint64(pair[0]), uint64(pair[1]))), append(costs, want[pair])
		}
	}
	table := newRuleTable(keys, costs)
	for intended := range uint16(alphabet + 4) {
		for typed := range uint16(alphabet + 4) {
			cost, known := want[[2]uint16{intended, typed}]
			if !known {
				cost = absent
			}
			row, column := findPieces(table.rows, []uint16{intended})[1], findPieces(table.columns, []uint16{typed})[1]
			if got := table.cost(row, column, math.Float32bits(absent)); got != cost {
				t.Fatalf("%d for %d costs %v, want %v", typed, intended, got, cost)
			}
		}
	}
}
