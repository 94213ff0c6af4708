package lstm

import (
	"math"
	"math/rand/v2"
	"sync"

	"github.com/emend-nlp/emend/internal/ml/matrix"
)

// Skip is a target that teaches nothing.
const Skip = -1

// Token is one token of a training sentence, with the right answers at it.
type Token struct {
	Input Input
	// Filler belongs in the token's place, and GapFiller in the gap before it.
	Filler, GapFiller int32
	// Replacement and Insertion are the labels of the token and of that gap.
	Replacement, Insertion int16
	// Doubts move a part of the answer from those labels to others, where a teacher was unsure.
	Doubts []Doubt
	// Standard numbers the correctors, below Standards. The network keeps to those of number 0. In training, each other
	// number shifts the hidden units by a vector of its own, so that its labels teach without setting the standard.
	Standard uint8
}

// Standards is how many kinds of corrector a trainer tells apart.
const Standards = 16

// Doubt is a label with its probability.
type Doubt struct {
	Label       int16
	OfGap       bool
	Probability float32
}

// Loss is the mean log loss of a batch: for each filler, and for each token's labels.
type Loss struct{ Fillers, Labels float64 }

// Trainer fits a network. The same batches give the same network.
type Trainer struct {
	// LabelWeight is that of the labels' loss, against the fillers', which is far greater.
	LabelWeight             float32
	layers                  [layerCount]*dense
	inputs, fillers, shifts *table
	// A filler's bias is fixed at its log frequency, so that its vector learns only what context adds.
	fillerBiases []float32
	// frozen holds the embeddings when only the layers are being tuned.
	frozen *Embeddings
	batch
	labelHead, fillerHead head
}

const (
	// embeddingPace is how much faster than the layers the embeddings learn.
	embeddingPace    = 5
	maxFiller        = 2
	usualLabelWeight = 2
)

// NewTrainer starts a network with so many input embeddings, and fillers with these probabilities.
func NewTrainer(inputs int, fillerShares []float64) *Trainer {
	random := rand.New(rand.NewPCG(1, 1))
	t := &Trainer{inputs: newTable(inputs, embedding, 0.15, random), fillers: newTable(len(fillerShares), hidden, 0.02, random)}
	for i, shape := range shapes {
		t.layers[i] = newDense(shape.inputs, shape.outputs, random)
	}
	t.labelHead.layer, t.fillerHead.layer = t.layers[editHidden], t.layers[gapHidden]
	t.LabelWeight, t.shifts = usualLabelWeight, newTable(Standards, hidden, 0, random)
	for _, share := range fillerShares {
		t.fillerBiases = append(t.fillerBiases, float32(math.Log(share)))
	}
	const unedited = 6 // most words need no edit
	t.layers[editOutput].biases()[0], t.layers[editOutput].biases()[Replacements] = unedited, unedited
	return t
}

// Tuner returns a trainer that goes on from a network, and changes only its layers.
func Tuner(n Network) *Trainer {
	t := Resume(n)
	t.frozen = n.Embeddings
	return t
}

// Resume returns a trainer that goes on from a network.
func Resume(n Network) *Trainer {
	t := NewTrainer(len(n.inputs)/embedding, make([]float64, len(n.fillerBiases)))
	t.fillerBiases = n.fillerBiases
	for i, level := range n.inputs {
		t.inputs.values.Row(i / embedding)[i%embedding] = float32(level) / signed.Scale
	}
	for i, level := range n.fillers {
		t.fillers.values.Row(i / hidden)[i%hidden] = float32(level) * n.fillerScales[i/hidden] * positive.Scale
	}
	for i, layer := range t.layers {
		n.stored[i].Restore(layer.weights(), layer.biases(), shapes[i].input)
	}
	return t
}

// Step learns from a batch of sentences, about a thousand tokens in all. Each ends with a token for its end.
// It works on two cores: one for each direction, and between them one for each head.
func (t *Trainer) Step(sentences [][]Token, rate float32) (loss Loss) {
	t.layOut(sentences)
	t.embed()
	together(func() { t.sweep(forwardCell) }, func() { t.sweep(backwardCell) })
	together(func() {
		t.prepare(gapHidden)
		loss.Fillers = t.learnFillers()
		if t.update(rate, gapHidden); t.frozen == nil {
			t.fillers.update(embeddingPace*rate, maxFiller)
		}
	}, func() {
		t.prepare(editHidden, editOutput)
		loss.Labels = t.learnLabels()
		t.update(rate, editHidden, editOutput)
		t.shifts.update(rate, maxHidden)
	})
	back := func(direction int) {
		t.fillerHead.scatter(&t.batch, direction)
		t.labelHead.scatter(&t.batch, direction)
		t.prepare(direction)
		t.sweepBack(direction)
		t.update(rate, direction)
	}
	together(func() { back(forwardCell) }, func() { back(backwardCell) })
	if t.frozen == nil {
		t.embedBack()
		t.inputs.update(embeddingPace*rate, 1)
	}
	return loss
}

func together(first, second func()) {
	var other sync.WaitGroup
	other.Go(first)
	second()
	other.Wait()
}

// prepare readies layers for their gradients.
func (t *Trainer) prepare(layers ...int) {
	for _, i := range layers {
		t.layers[i].transposed.Transpose(t.layers[i].weights())
	}
}

func (t *Trainer) update(rate float32, layers ...int) {
	for _, i := range layers {
		t.layers[i].update(rate)
	}
}

// Network returns the network as it now stands, quantised.
func (t *Trainer) Network() Network {
	n := Network{t.frozen, &Layers{}}
	for i, layer := range t.layers {
		quantise := matrix.NewLightLayer
		if i == editOutput { // its inputs are all positive, so its rounding errors add up and shift every label's odds
			quantise = matrix.NewLayer
		}
		n.stored[i] = quantise(layer.weights(), layer.biases(), shapes[i].input)
	}
	if t.frozen != nil {
		return n
	}
	n.Embeddings = &Embeddings{fillerBiases: t.fillerBiases}
	round := func(levels []int8, row []float32, scale float32) []int8 {
		for _, value := range row {
			levels = append(levels, int8(math.Round(float64(value*scale))))
		}
		return levels
	}
	for i := range t.inputs.values.Rows {
		n.inputs = round(n.inputs, t.inputs.values.Row(i), signed.Scale)
	}
	for i := range t.fillers.values.Rows {
		largest := float32(1e-9)
		for _, value := range t.fillers.values.Row(i) {
			largest = max(largest, value, -value)
		}
		n.fillers = round(n.fillers, t.fillers.values.Row(i), math.MaxInt8/largest)
		n.fillerScales = append(n.fillerScales, largest/math.MaxInt8/positive.Scale)
	}
	return n
}
