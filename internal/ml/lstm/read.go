package lstm

import (
	"slices"

	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/ml/prefetch"
)

const (
	// Sentences are read side by side in this many lanes, since a product works on whole tiles.
	lanes = matrix.TileRows
	// Rows go through the edit layers this many at a time.
	editBlock = 32
)

var (
	noState = slices.Repeat([]uint8{matrix.ZeroLevel}, state)
	noWord  [gateSums]float32
)

// Reading is what the network made of some sentences. It can be reused, but not shared.
type Reading struct {
	network Network
	starts  []int      // each sentence's first token, and the total last
	states  [2][]uint8 // by direction, then token
	cells   *cells
	words   []*wordSums    // by token
	ofWords matrix.Carried // those of the step in hand
	// fresh holds the words that the cells did not remember.
	fresh       []wordSums
	freshPlaces map[Input]int
	scores      []float32 // of the labels, by token
	order       []int
	levels      [editBlock * editInputs]uint8
	sums        [editBlock * hidden]float32
}

// Read runs the network. Each sentence must end with an input that stands for its end.
func (r *Reading) Read(network Network, sentences [][]Input) {
	r.network, r.starts, r.order = network, append(r.starts[:0], 0), r.order[:0]
	for i, sentence := range sentences {
		r.starts, r.order = append(r.starts, r.starts[i]+len(sentence)), append(r.order, i)
	}
	// With the longest first, the lanes finish at nearly the same time.
	slices.SortFunc(r.order, func(a, b int) int { return len(sentences[b]) - len(sentences[a]) })
	tokens := r.starts[len(sentences)]
	r.cells = network.splitCells()
	r.lookUp(sentences)
	for direction := range r.states {
		r.states[direction] = slices.Grow(r.states[direction][:0], tokens*state)[:tokens*state]
		r.sweep(direction)
	}
	r.scoreLabels(tokens)
}

func (r *Reading) sweep(direction int) {
	var token, left [lanes]int
	step := 1 - 2*direction
	levels, sums := r.levels[:lanes*state], r.sums[:lanes*gateSums]
	memory, output := r.sums[len(sums):][:lanes*state], r.sums[len(sums)+lanes*state:][:state]
	for waiting := r.order; len(waiting) > 0 || left != [lanes]int{}; {
		for lane := range lanes {
			if left[lane] == 0 && len(waiting) > 0 {
				first, end := r.starts[waiting[0]], r.starts[waiting[0]+1]
				token[lane], left[lane], waiting = [2]int{first, end - 1}[direction], end-first, waiting[1:]
				copy(levels[lane*state:], noState)
				clear(memory[lane*state:][:state])
			}
			if r.ofWords[lane] = noWord[:]; left[lane] > 0 {
				r.ofWords[lane] = r.words[token[lane]].sums[direction][:]
				prefetch.Three(&r.ofWords[lane][0], &r.ofWords[lane][16], &r.ofWords[lane][32]) // the kernel asks for the rest
			}
		}
		r.cells.ofState[direction].Apply(sums, levels, &r.ofWords)
		for lane := range lanes {
			if left[lane] == 0 {
				continue
			}
			own, carried := sums[lane*gateSums:][:gateSums], levels[lane*state:][:state]
			matrix.Cell(own, memory[lane*state:][:state], output)
			signed.Quantize(carried, output)
			copy(r.states[direction][token[lane]*state:], carried)
			token[lane], left[lane] = token[lane]+step, left[lane]-1
		}
	}
}

func (e *Embeddings) embed(levels []uint8, input Input) {
	matrix.Sum(levels[:embedding], e.inputs[input[0]*embedding:], e.inputs[input[1]*embedding:], e.inputs[input[2]*embedding:])
}

// stateAt returns a direction's state at a word, or zeros outside the sentence.
func (r *Reading) stateAt(direction, sentence, word int) []uint8 {
	if token := r.starts[sentence] + word; word >= 0 && token < r.starts[sentence+1] {
		return r.states[direction][token*state:][:state]
	}
	return noState
}

func (r *Reading) scoreLabels(tokens int) {
	r.scores = slices.Grow(r.scores[:0], (tokens+lanes)*labels)[:(tokens+lanes)*labels]
	for first, sentence := 0, 0; first < tokens; first += editBlock {
		count := min(editBlock, tokens-first)
		for i := range count {
			for first+i >= r.starts[sentence+1] {
				sentence++
			}
			word, row := first+i-r.starts[sentence], r.levels[i*editInputs:]
			copy(row, r.stateAt(forwardCell, sentence, word-1))
			copy(row[state:], r.stateAt(forwardCell, sentence, word))
			copy(row[2*state:], r.stateAt(backwardCell, sentence, word))
			copy(row[3*state:], r.stateAt(backwardCell, sentence, word+1))
		}
		count = wholeTiles(count)
		r.network.stored[editHidden].Apply(r.sums[:], r.levels[:count*editInputs])
		positive.Quantize(r.levels[:], r.sums[:count*hidden])
		r.network.stored[editOutput].Apply(r.scores[first*labels:], r.levels[:count*hidden])
	}
}

func wholeTiles(rows int) int {
	return (rows + matrix.TileRows - 1) / matrix.TileRows * matrix.TileRows
}

// Labels returns the scores of the labels for a word and for the gap before it.
// Within each, the difference of two scores is their log-odds.
func (r *Reading) Labels(sentence, word int) (replacements, insertions []float32) {
	scores := r.scores[(r.starts[sentence]+word)*labels:][:labels]
	return scores[:Replacements], scores[Replacements:]
}

// Gap is a stretch of a sentence, seen only through the words around it.
type Gap [hidden]uint8

// Gaps appends a Gap for each range of a sentence's words. An empty range is the place between two words.
func (r *Reading) Gaps(gaps []Gap, sentence int, ranges [][2]int) []Gap {
	for block := range slices.Chunk(ranges, editBlock) {
		for i, words := range block {
			copy(r.levels[i*gapInputs:], r.stateAt(forwardCell, sentence, words[0]-1))
			copy(r.levels[i*gapInputs+state:], r.stateAt(backwardCell, sentence, words[1]))
		}
		r.network.stored[gapHidden].Apply(r.sums[:], r.levels[:wholeTiles(len(block))*gapInputs])
		for i := range block {
			gaps = append(gaps, Gap{})
			positive.Quantize(gaps[len(gaps)-1][:], r.sums[i*hidden:][:hidden])
		}
	}
	return gaps
}

// Fit scores a filler in a gap. The difference of two fillers' scores is their log-odds.
func (e *Embeddings) Fit(gap *Gap, filler int32) float32 {
	return float32(float32(matrix.Dot(gap[:], e.fillers[filler*hidden:]))*e.fillerScales[filler]) + e.fillerBiases[filler]
}
