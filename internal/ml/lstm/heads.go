package lstm

import (
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/matrix"
)

// labelWeight makes up for the labels' loss being far smaller than the fillers'.
const labelWeight = 2

// heads holds the work of the two layers that answer questions. They take turns with it.
type heads struct {
	sources                       []source // for each row of gathered, the states that it is made of
	gathered, units, scores       matrix.Float
	dGathered, dUnits             matrix.Float
	rivals, rivalsT, rivalsChange matrix.Float
}

// source is a row of one direction's states, or -1 for zeros.
type source struct{ direction, row int }

// activate gathers the sources, width to a row, and runs them through a hidden layer.
func (t *Trainer) activate(layer, width int) {
	rows := wholeTiles(len(t.sources) / width)
	t.gathered.Resize(rows, width*state)
	for i, s := range t.sources {
		if s.row >= 0 {
			copy(t.gathered.Row(i / width)[i%width*state:], t.sweeps[s.direction].states.Row(s.row))
		}
	}
	t.units.Resize(rows, hidden)
	t.layers[layer].apply(t.units, t.gathered)
	for i, value := range t.units.Data {
		bits := math.Float32bits(value) // half are negative, which no branch predicts
		t.units.Data[i] = math.Float32frombits(min(bits&^uint32(int32(bits)>>31), math.Float32bits(maxHidden)))
	}
}

// activateBack sends dUnits back to the states.
func (t *Trainer) activateBack(layer, width int) {
	for i, value := range t.units.Data {
		gradient := math.Float32bits(t.dUnits.Data[i])
		if math.Float32bits(value)-1 >= math.Float32bits(maxHidden)-1 { // at either limit
			gradient = 0
		}
		t.dUnits.Data[i] = math.Float32frombits(gradient)
	}
	t.layers[layer].back(&t.dGathered, t.gathered, t.dUnits)
	for i, s := range t.sources {
		if s.row >= 0 {
			matrix.Add(t.sweeps[s.direction].dStates.Row(s.row), t.dGathered.Row(i / width)[i%width*state:][:state])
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
	t.sources = t.sources[:0]
	for row, c := range t.cells {
		if c.Token != nil {
			tokens = append(tokens, c.Token)
			t.sources = append(t.sources, source{forwardCell, c.from[forwardCell]}, source{forwardCell, row},
				source{backwardCell, row}, source{backwardCell, c.from[backwardCell]})
		}
	}
	t.activate(editHidden, editInputs/state)
	t.scores.Resize(t.units.Rows, labels)
	t.layers[editOutput].apply(t.scores, t.units)
	clear(t.scores.Data[len(tokens)*t.scores.Stride:])
	for i, token := range tokens {
		loss += softmaxBack(t.scores.Row(i)[:Replacements], int(token.Replacement), labelWeight)
		loss += softmaxBack(t.scores.Row(i)[Replacements:], int(token.Insertion), labelWeight)
		for _, doubt := range token.Doubts {
			scores, answer := t.scores.Row(i), token.Replacement
			if doubt.OfGap {
				scores, answer = scores[Replacements:], token.Insertion
			}
			moved := float32(labelWeight * doubt.Probability)
			scores[answer] += moved
			scores[doubt.Label] -= moved
		}
	}
	t.layers[editOutput].back(&t.dUnits, t.units, t.scores)
	t.activateBack(editHidden, editInputs/state)
	return loss / float64(len(tokens))
}

// learnFillers sets each filler against the others of the batch, instead of the whole vocabulary.
func (t *Trainer) learnFillers() (loss float64) {
	var targets []int32
	t.sources = t.sources[:0]
	for row, c := range t.cells {
		if c.Token == nil {
			continue
		}
		for i, target := range [2]int32{c.Filler, c.GapFiller} {
			if target != Skip {
				targets = append(targets, target)
				after := [2]int{c.from[backwardCell], row}[i]
				t.sources = append(t.sources, source{forwardCell, c.from[forwardCell]}, source{backwardCell, after})
			}
		}
	}
	rivals := slices.Compact(slices.Sorted(slices.Values(targets)))
	t.activate(gapHidden, gapInputs/state)
	t.scoreRivals(rivals, len(targets))
	for i, target := range targets {
		place, _ := slices.BinarySearch(rivals, target)
		loss += softmaxBack(t.scores.Row(i)[:len(rivals)], place, 1)
	}
	t.dUnits.Resize(t.units.Rows, hidden)
	t.dUnits.AddProduct(t.scores, t.rivals)
	t.activateBack(gapHidden, gapInputs/state)
	if t.frozen == nil {
		t.rivalsChange.Resize(t.rivals.Rows, hidden)
		t.rivalsChange.AddTransposedProduct(t.scores, t.units)
		for i, filler := range rivals {
			t.fillers.accumulate(filler, t.rivalsChange.Row(i))
		}
	}
	return loss / float64(len(targets))
}

func (t *Trainer) scoreRivals(rivals []int32, targets int) {
	t.rivals.Resize((len(rivals)+matrix.TileCols-1)/matrix.TileCols*matrix.TileCols, hidden)
	biases := make([]float32, len(rivals))
	for i, filler := range rivals {
		copy(t.rivals.Row(i), t.fillers.values.Row(int(filler)))
		// A rare filler seldom turns up as a rival, so it stands for the many that did not.
		turnsUp := -math.Expm1(-float64(targets) * math.Exp(float64(t.fillerBiases[filler])))
		biases[i] = t.fillerBiases[filler] - float32(math.Log(turnsUp))
	}
	t.rivalsT.Transpose(t.rivals)
	t.scores.Resize(t.units.Rows, t.rivals.Rows)
	for i := range targets {
		copy(t.scores.Row(i), biases)
	}
	t.scores.AddProduct(t.units, t.rivalsT)
	clear(t.scores.Data[targets*t.scores.Stride:])
}
