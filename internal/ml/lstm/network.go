// Package lstm is a small bidirectional recurrent network that reads a sentence and answers
// two questions: which word fits a gap in it, and how a corrector would edit each word.
package lstm

import (
	"math"
	"sync"

	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// The sizes of the network.
const (
	embedding = 128
	state     = 192 // in each direction
	hidden    = 128

	// Replacements and Insertions are the numbers of labels for a word, and for the gap before it.
	// Label 0 of each leaves the text alone.
	Replacements = 128
	Insertions   = 64

	labels     = Replacements + Insertions
	cellInputs = embedding + state
	editInputs = 4 * state // both directions at a word, forward before it and backward after it
	gapInputs  = 2 * state
	maxHidden  = 4
)

// The layers, in their stored order.
const (
	forwardCell = iota
	backwardCell
	editHidden
	editOutput
	gapHidden
	layerCount
)

var (
	signed   = matrix.Range{Scale: 63, Zero: matrix.ZeroLevel}
	positive = matrix.Range{Scale: float32(matrix.MaxLevel) / maxHidden}

	shapes = [layerCount]struct {
		name            string
		inputs, outputs int
		input           matrix.Range
	}{
		{name: "forward", inputs: cellInputs, outputs: 3 * state, input: signed},
		{name: "backward", inputs: cellInputs, outputs: 3 * state, input: signed},
		{name: "edit-hidden", inputs: editInputs, outputs: hidden, input: signed},
		{name: "edit-output", inputs: hidden, outputs: labels, input: positive},
		{name: "gap-hidden", inputs: gapInputs, outputs: hidden, input: signed},
	}
)

// Input names the three embeddings that are summed for one token.
type Input [3]int32

// Embeddings holds the vectors of the inputs, and of the words that can fill a gap.
type Embeddings struct {
	inputs       []int8 // in levels of the signed range
	fillers      []int8
	fillerScales []float32
	fillerBiases []float32
}

// Layers holds the weights that fine-tuning changes. They must always be used with the same Embeddings.
type Layers struct {
	stored [layerCount]matrix.Layer
	// The cells are made when the first sentence is read.
	once  sync.Once
	cells *cells
}

// Network is safe for concurrent use.
type Network struct {
	*Embeddings
	*Layers
}

// Put stores the embeddings.
func (e *Embeddings) Put(w *modelfile.Writer) {
	modelfile.Put(w, "inputs", e.inputs)
	modelfile.Put(w, "fillers", e.fillers)
	modelfile.Put(w, "fillers.scales", e.fillerScales)
	modelfile.Put(w, "fillers.biases", e.fillerBiases)
}

// HasEmbeddings tells whether a component holds any.
func HasEmbeddings(r *modelfile.Reader) bool { return r.Has("inputs") }

// GetEmbeddings returns embeddings stored by Put.
func GetEmbeddings(r *modelfile.Reader) *Embeddings {
	return &Embeddings{
		inputs: modelfile.Get[int8](r, "inputs"), fillers: modelfile.Get[int8](r, "fillers"),
		fillerScales: modelfile.Get[float32](r, "fillers.scales"), fillerBiases: modelfile.Get[float32](r, "fillers.biases"),
	}
}

// Put stores the layers.
func (l *Layers) Put(w *modelfile.Writer) {
	for i, shape := range shapes {
		l.stored[i].Put(w, shape.name)
	}
}

// GetLayers returns layers stored by Put.
func GetLayers(r *modelfile.Reader) *Layers {
	var l Layers
	for i, shape := range shapes {
		l.stored[i] = matrix.GetLayer(r, shape.name)
	}
	return &l
}

// Exp is within 0.02% of math.Exp for x from -80 to 80, several times faster,
// and gives the same bits on every processor.
func Exp(x float32) float32 {
	t := float32(x*math.Log2E) + 127
	whole := int32(t)
	f := t - float32(whole)
	return math.Float32frombits(uint32(whole)<<23) * (1 + float32(f*(0.695847+float32(f*(0.226173+float32(f*0.077980))))))
}
