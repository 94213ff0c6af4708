// Package errortype says how likely each type of error is at a place that a corrector edits, whether or not a cure is known.
//
// It is a multinomial logistic regression. A language supplies the cues and the hints.
package errortype

import (
	"errors"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Place is what is known of a word and of the gap before it.
type Place struct {
	// Cues are hashes of facts, such as the word's tag. Each has a weight for every type.
	Cues []uint64
	// Hints speak for one type each.
	Hints []Hint
}

// Hint is another model's vote for a type.
type Hint struct {
	Type string
	// Source numbers the voter, from 0 to below Sources.
	Source int
	// Strength is 0 for no vote, and grows like a logarithm of the odds.
	Strength float32
}

// Sources is how many voters a language may have.
const Sources = 4

// Model is safe for concurrent use.
type Model struct {
	// Types is sorted.
	Types     []string
	typeIndex map[string]int
	cues      []uint64
	rowOfCue  linear.Index
	// weights has a row of len(Types) for the biases, then for the slopes of each source, and then for each cue.
	weights []float32
}

const biasRow, firstSlopeRow, firstCueRow = 0, 1, 1 + Sources

func newModel(types []string, cues []uint64, weights []float32) *Model {
	m := &Model{Types: types, typeIndex: map[string]int{}, cues: cues, weights: weights}
	for i, name := range types {
		m.typeIndex[name] = i
	}
	rows := map[uint64]uint32{}
	for i, cue := range cues {
		rows[cue] = uint32(firstCueRow + i)
	}
	m.rowOfCue = linear.NewIndex(rows)
	return m
}

func (m *Model) row(i int) []float32 { return m.weights[i*len(m.Types):][:len(m.Types)] }

// Shares returns the probability of each of Types. It reuses the memory of buffer.
func (m *Model) Shares(p *Place, buffer []float32) []float32 {
	scores := append(buffer[:0], m.row(biasRow)...)
	for _, cue := range p.Cues {
		if row, known := m.rowOfCue.Find(cue); known {
			add(scores, m.row(int(row)))
		}
	}
	for _, hint := range p.Hints {
		if i, known := m.typeIndex[hint.Type]; known {
			scores[i] += float32(hint.Strength * m.row(firstSlopeRow + hint.Source)[i])
		}
	}
	matrix.Softmax(scores)
	return scores
}

// add gives matrix.Add the whole vectors that it needs, and does the rest itself.
func add(scores, weights []float32) {
	const vector = 8
	whole := len(weights) / vector * vector
	if whole > 0 {
		matrix.Add(scores, weights[:whole])
	}
	for i := whole; i < len(weights); i++ {
		scores[i] += weights[i]
	}
}

// Put stores the model under a name.
func (m *Model) Put(w *modelfile.Writer, name string) {
	w.PutJSON(name, m.Types)
	modelfile.Put(w, name+".cues", m.cues)
	modelfile.Put(w, name+".weights", m.weights)
}

// Get returns a stored model.
func Get(r *modelfile.Reader, name string) *Model {
	var types []string
	r.JSON(name, &types)
	cues, weights := modelfile.Get[uint64](r, name+".cues"), modelfile.Get[float32](r, name+".weights")
	if !slices.IsSorted(types) || len(weights) != (firstCueRow+len(cues))*len(types) {
		r.Fail(errors.New("its weights do not fit its error types"))
	}
	return newModel(types, cues, weights)
}
