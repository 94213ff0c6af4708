package lstm

import (
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/matrix"
)

// head holds the work of one of the two hidden layers that answer questions.
type head struct {
	layer                         *dense
	sources                       []source // for each row of gathered, the states that it is made of
	gathered, units, scores       matrix.Float
	dGathered, dUnits             matrix.Float
	rivals, rivalsT, rivalsChange matrix.Float // for the fillers alone
}

// source is a row of one direction's states, or -1 for zeros.
type source struct{ direction, row int }

// width is the number of states that the layer reads at once.
func (h *head) width() int { return h.layer.weights().Rows / state }

// sum gathers the sources, and leaves the layer's sums in units.
func (h *head) sum(b *batch) {
	width := h.width()
	rows := wholeTiles(len(h.sources) / width)
	h.gathered.Resize(rows, width*state)
	for i, s := range h.sources {
		if s.row >= 0 {
			copy(h.gathered.Row(i / width)[i%width*state:], b.sweeps[s.direction].states.Row(s.row))
		}
	}
	h.units.Resize(rows, hidden)
	h.layer.apply(h.units, h.gathered)
}

func (h *head) activate() {
	for i, value := range h.units.Data {
		bits := math.Float32bits(value) // half are negative, which no branch predicts
		h.units.Data[i] = math.Float32frombits(min(bits&^uint32(int32(bits)>>31), math.Float32bits(maxHidden)))
	}
}

// activateBack turns dUnits into dGathered.
func (h *head) activateBack() {
	for i, value := range h.units.Data {
		gradient := math.Float32bits(h.dUnits.Data[i])
		if math.Float32bits(value)-1 >= math.Float32bits(maxHidden)-1 { // at either limit
			gradient = 0
		}
		h.dUnits.Data[i] = math.Float32frombits(gradient)
	}
	h.layer.back(&h.dGathered, h.gathered, h.dUnits)
}

// scatter sends dGathered back to one direction's states.
func (h *head) scatter(b *batch, direction int) {
	width := h.width()
	for i, s := range h.sources {
		if s.direction == direction && s.row >= 0 {
			matrix.Add(b.sweeps[direction].dStates.Row(s.row), h.dGathered.Row(i / width)[i%width*state:][:state])
		}
	}
}

// softmaxBack turns scores into the gradient of their log loss, and returns that loss.
func softmaxBack(scores []float32, target int, weight float32) float64 {
	if target == Skip {
		clear(scores)
		return 0
	}
	best, sum := scores[target], float32(0)
	for _, score := range scores {
		if score > best {
			best = score
		}
	}
	for i, score := range scores {
		scores[i] = Exp(clamp(score-best, -25, 0))
		sum += scores[i]
	}
	loss, scale := -math.Log(float64(scores[target]/sum)), weight/sum
	for i := range scores {
		scores[i] *= scale
	}
	scores[target] -= weight
	return loss
}

func (t *Trainer) learnLabels() (loss float64) {
	var tokens []*Token
	h := &t.labelHead
	h.sources = h.sources[:0]
	for row, c := range t.cells {
		if c.Token != nil {
			tokens = append(tokens, c.Token)
			h.sources = append(h.sources, source{forwardCell, c.from[forwardCell]}, source{forwardCell, row},
				source{backwardCell, row}, source{backwardCell, c.from[backwardCell]})
		}
	}
	h.sum(&t.batch)
	for i, token := range tokens {
		if token.Standard > 0 {
			matrix.Add(h.units.Row(i), t.shifts.values.Row(int(token.Standard)))
		}
	}
	h.activate()
	h.scores.Resize(h.units.Rows, labels)
	t.layers[editOutput].apply(h.scores, h.units)
	clear(h.scores.Data[len(tokens)*h.scores.Stride:])
	for i, token := range tokens {
		loss += softmaxBack(h.scores.Row(i)[:Replacements], int(token.Replacement), t.LabelWeight)
		loss += softmaxBack(h.scores.Row(i)[Replacements:], int(token.Insertion), t.LabelWeight)
		for _, doubt := range token.Doubts {
			scores, answer := h.scores.Row(i), token.Replacement
			if doubt.OfGap {
				scores, answer = scores[Replacements:], token.Insertion
			}
			moved := float32(t.LabelWeight * doubt.Probability)
			scores[answer] += moved
			scores[doubt.Label] -= moved
		}
	}
	t.layers[editOutput].back(&h.dUnits, h.units, h.scores)
	h.activateBack()
	for i, token := range tokens {
		if token.Standard > 0 {
			t.shifts.accumulate(int32(token.Standard), h.dUnits.Row(i))
		}
	}
	return loss / float64(len(tokens))
}

// learnFillers sets each filler against the others of the batch, instead of the whole vocabulary.
func (t *Trainer) learnFillers() (loss float64) {
	var targets []int32
	h := &t.fillerHead
	h.sources = h.sources[:0]
	for row, c := range t.cells {
		if c.Token == nil {
			continue
		}
		for i, target := range [2]int32{c.Filler, c.GapFiller} {
			if target != Skip {
				targets = append(targets, target)
				after := [2]int{c.from[backwardCell], row}[i]
				h.sources = append(h.sources, source{forwardCell, c.from[forwardCell]}, source{backwardCell, after})
			}
		}
	}
	rivals := slices.Compact(slices.Sorted(slices.Values(targets)))
	h.sum(&t.batch)
	h.activate()
	t.scoreRivals(rivals, len(targets))
	for i, target := range targets {
		place, _ := slices.BinarySearch(rivals, target)
		loss += softmaxBack(h.scores.Row(i)[:len(rivals)], place, 1)
	}
	h.dUnits.Resize(h.units.Rows, hidden)
	h.dUnits.AddFusedProduct(h.scores, h.rivals)
	h.activateBack()
	if t.frozen == nil {
		h.rivalsChange.Resize(h.rivals.Rows, hidden)
		h.rivalsChange.AddTransposedProduct(h.scores, h.units)
		for i, filler := range rivals {
			t.fillers.accumulate(filler, h.rivalsChange.Row(i))
		}
	}
	return loss / float64(len(targets))
}

func (t *Trainer) scoreRivals(rivals []int32, targets int) {
	h := &t.fillerHead
	h.rivals.Resize((len(rivals)+matrix.TileCols-1)/matrix.TileCols*matrix.TileCols, hidden)
	biases := make([]float32, len(rivals))
	for i, filler := range rivals {
		copy(h.rivals.Row(i), t.fillers.values.Row(int(filler)))
		// A rare filler seldom turns up as a rival, so it stands for the many that did not.
		turnsUp := -math.Expm1(-float64(targets) * math.Exp(float64(t.fillerBiases[filler])))
		biases[i] = t.fillerBiases[filler] - float32(math.Log(turnsUp))
	}
	h.rivalsT.Transpose(h.rivals)
	h.scores.Resize(h.units.Rows, h.rivals.Rows)
	for i := range targets {
		copy(h.scores.Row(i), biases)
	}
	h.scores.AddFusedProduct(h.units, h.rivalsT)
	clear(h.scores.Data[targets*h.scores.Stride:])
}
