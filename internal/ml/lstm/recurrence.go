package lstm

import (
	"slices"

	"github.com/emend-nlp/emend/internal/ml/matrix"
)

const trainingLanes = 16

// batch lays sentences out in lanes. Step s of lane l is row s*trainingLanes + l of every matrix.
type batch struct {
	cells    []cell
	embedded matrix.Float
	sweeps   [2]struct{ inputs, gates, memory, states, dStates, dMemory, dInputs, dEmbedded matrix.Float }
}

type cell struct {
	*Token // nil where a lane has run out of sentences
	// from is the row that each direction has just come from, or -1 where a sentence starts or ends.
	from [2]int
}

var zeros [state]float32

func (b *batch) layOut(sentences [][]Token) {
	sentences = slices.Clone(sentences)
	slices.SortStableFunc(sentences, func(x, y []Token) int { return len(y) - len(x) })
	b.cells = b.cells[:0]
	var filled [trainingLanes]int
	for _, sentence := range sentences {
		lane := slices.Index(filled[:], slices.Min(filled[:]))
		for len(b.cells) < (filled[lane]+len(sentence))*trainingLanes {
			b.cells = append(b.cells, cell{from: [2]int{-1, -1}})
		}
		for i := range sentence {
			row := (filled[lane]+i)*trainingLanes + lane
			b.cells[row].Token = &sentence[i]
			if i > 0 {
				b.cells[row].from[forwardCell], b.cells[row-trainingLanes].from[backwardCell] = row-trainingLanes, row
			}
		}
		filled[lane] += len(sentence)
	}
}

func (t *Trainer) embed() {
	t.embedded.Resize(len(t.cells), embedding)
	for row, c := range t.cells {
		if c.Token == nil {
			continue
		}
		sum := t.embedded.Row(row)
		for _, id := range c.Input {
			matrix.Add(sum, t.inputs.values.Row(int(id)))
		}
		for i, value := range sum {
			sum[i] = clamp(value, -1, 1)
		}
	}
}

func (t *Trainer) embedBack() {
	for row, c := range t.cells {
		if c.Token == nil {
			continue
		}
		gradient := t.sweeps[forwardCell].dEmbedded.Row(row)
		matrix.Add(gradient, t.sweeps[backwardCell].dEmbedded.Row(row))
		for i, value := range t.embedded.Row(row) {
			if value*value == 1 && value*gradient[i] < 0 { // it is clamped, and is being pushed further out
				gradient[i] = 0
			}
		}
		for _, id := range c.Input {
			t.inputs.accumulate(id, gradient)
		}
	}
}

// firstRow returns where a direction's nth step begins.
func (b *batch) firstRow(direction, n int) int {
	if direction == backwardCell {
		return len(b.cells) - (n+1)*trainingLanes
	}
	return n * trainingLanes
}

func (t *Trainer) sweep(direction int) {
	s, rows := &t.sweeps[direction], len(t.cells)
	s.inputs.Resize(rows, cellInputs)
	s.gates.Resize(rows, 3*state)
	for _, m := range []*matrix.Float{&s.memory, &s.states, &s.dStates} {
		m.Resize(rows, state)
	}
	for n := range rows / trainingLanes {
		first := t.firstRow(direction, n)
		last := first + trainingLanes
		for row := first; row < last; row++ {
			copy(s.inputs.Row(row), t.embedded.Row(row))
			if from := t.cells[row].from[direction]; from >= 0 {
				copy(s.inputs.Row(row)[embedding:], s.states.Row(from))
				copy(s.memory.Row(row), s.memory.Row(from))
			}
		}
		t.layers[direction].apply(s.gates.Slice(first, last), s.inputs.Slice(first, last))
		for row := first; row < last; row++ {
			matrix.Cell(s.gates.Row(row), s.memory.Row(row), s.states.Row(row))
		}
	}
}

// sweepBack runs the steps in reverse, and turns each row of gates into its gradient.
func (t *Trainer) sweepBack(direction int) {
	s, layer := &t.sweeps[direction], t.layers[direction]
	s.dMemory.Resize(trainingLanes, state)
	s.dEmbedded.Resize(len(t.cells), embedding)
	for n := len(t.cells)/trainingLanes - 1; n >= 0; n-- {
		first := t.firstRow(direction, n)
		for lane := range trainingLanes {
			row, before := first+lane, zeros[:]
			if from := t.cells[row].from[direction]; from >= 0 {
				before = s.memory.Row(from)
			}
			cellBack((*[3 * state]float32)(s.gates.Row(row)), (*[state]float32)(s.dMemory.Row(lane)),
				(*[state]float32)(s.dStates.Row(row)), (*[state]float32)(s.memory.Row(row)), (*[state]float32)(before))
		}
		s.dInputs.Resize(trainingLanes, cellInputs)
		s.dInputs.AddFusedProduct(s.gates.Slice(first, first+trainingLanes), layer.transposed)
		for lane := range trainingLanes {
			matrix.Add(s.dEmbedded.Row(first+lane), s.dInputs.Row(lane)[:embedding])
			if from := t.cells[first+lane].from[direction]; from >= 0 {
				matrix.Add(s.dStates.Row(from), s.dInputs.Row(lane)[embedding:])
			} else {
				clear(s.dMemory.Row(lane))
			}
		}
	}
	layer.accumulate(s.inputs, s.gates)
}

func cellBack(gates *[3 * state]float32, dMemory, dState, memory, before *[state]float32) {
	for i := range state {
		keep, proposal, open := gates[i], gates[state+i], gates[2*state+i]
		d := dMemory[i] + dState[i]*open
		gates[i] = d * (before[i] - proposal) * 2 * keep * (1 - keep)
		gates[state+i] = d * (1 - keep) * (1 - proposal*proposal)
		gates[2*state+i] = dState[i] * memory[i] * 2 * open * (1 - open)
		dMemory[i] = d * keep
	}
}
