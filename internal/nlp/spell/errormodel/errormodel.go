// Package errormodel models how a word gets misspelt, and finds the words that a misspelling may stand for.
package errormodel

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const (
	// MaxWord is the most letters in a word that can be corrected.
	MaxWord = align.MaxLetters

	maxRule    = 3 // letters on each side of a rule
	letterBits = 10
	edge       = 1 // the letter that stands before and after a word
	// unseenCost is the cost, in nats, of a one-letter slip that training never showed.
	unseenCost = 9
	// minCost is the least that a rule costs, in nats.
	minCost = 1
)

// Model holds the costs of rules that rewrite up to three letters, after Brill and Moore.
type Model struct {
	// keys and costs are the rules as they are stored, in open addressing.
	keys  []uint64
	costs []float32
	rules *ruleTable
}

func newModel(keys []uint64, costs []float32) *Model {
	return &Model{keys, costs, newRuleTable(keys, costs)}
}

// Pair is a misspelling with the word that was meant, both folded.
type Pair struct{ Typed, Intended string }

// Put stores the model under a name.
func (m *Model) Put(w *modelfile.Writer, name string) {
	modelfile.Put(w, name+".keys", m.keys)
	modelfile.Put(w, name+".costs", m.costs)
}

// Get returns a model stored by Put.
func Get(r *modelfile.Reader, name string) *Model {
	return newModel(modelfile.Get[uint64](r, name+".keys"), modelfile.Get[float32](r, name+".costs"))
}

func letters(into []uint16, word string) []uint16 {
	into = append(into, edge)
	for _, r := range word {
		into = append(into, max(uint16(r)&(1<<letterBits-1), edge+1))
	}
	return append(into, edge)
}

func pack(letters []uint16) (packed uint64) {
	for _, letter := range letters {
		packed = packed<<letterBits | uint64(letter)
	}
	return packed
}

func ruleKey(intended, typed uint64) uint64 { return intended<<(maxRule*letterBits) | typed }

func (m *Model) slot(key uint64) int {
	mask := len(m.keys) - 1
	at := int(key*0x9E3779B97F4A7C15>>40) & mask
	for m.keys[at] != key && m.keys[at] != 0 {
		at = (at + 1) & mask
	}
	return at
}

// Train learns the rules' costs from pairs. A pair that is listed twice counts twice.
func Train(pairs []Pair) *Model {
	slips, chances := map[uint64]float64{}, map[uint64]float64{}
	for _, pair := range pairs {
		from, to := letters(nil, pair.Intended), letters(nil, pair.Typed)
		for i := range from {
			for end := i; end <= min(i+maxRule, len(from)); end++ {
				chances[pack(from[i:end])]++
			}
		}
		steps := align.Steps(from, to, func(_, _ uint16) float32 { return 1 })
		for i, first := range steps {
			changed := false
			for _, last := range steps[i:] {
				if last.FromEnd-first.From > maxRule || last.ToEnd-first.To > maxRule {
					break
				}
				if changed = changed || !last.Same; changed {
					slips[ruleKey(pack(from[first.From:last.FromEnd]), pack(to[first.To:last.ToEnd]))]++
				}
			}
		}
	}
	size := 1 << bits.Len(uint(2*len(slips)+1))
	m := &Model{keys: make([]uint64, size), costs: make([]float32, size)}
	for _, key := range slices.Sorted(maps.Keys(slips)) {
		// The discount and the added chances keep a rule seen once from looking certain.
		const discount, addedChances = 0.8, 25
		chance := (slips[key] - discount) / (chances[key>>(maxRule*letterBits)] + addedChances)
		at := m.slot(key)
		m.keys[at] = key
		m.costs[at] = float32(max(minCost, -math.Log(chance)))
	}
	return newModel(m.keys, m.costs)
}
