package errortype

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// minCueCases is how often a cue must occur to get weights.
	minCueCases = 12
	// The passes are few and the steps small, which keeps the weights of rare cues near zero.
	passes, cueRate, slopeRate = 4, 0.1, 0.03
	// firstSlope is the trust in a hint before any case is seen.
	firstSlope = 0.5
	// firstSquares damps AdaGrad's first steps.
	firstSquares = 0.5
	// balancingRounds is how often the biases are moved towards the types' true shares.
	balancingRounds = 5
	// leastCount keeps a ratio of counts finite.
	leastCount = 0.01
)

// Case is an error that a corrector marked.
type Case struct {
	Place
	// Type is empty when only Fits is known: which types the error may have.
	Type string
	Fits func(name string) bool
}

// unknownType is ERRANT's name for an error that is not classified. A model has it when no case has an exact type.
const unknownType = "UNK"

// Train fits a model. Over the cases, the shares of each type add up to its count.
func Train(cases []Case) *Model {
	typeCounts, cueCounts := map[string]float64{}, map[uint64]int{}
	for i := range cases {
		if cases[i].Type != "" {
			typeCounts[cases[i].Type]++
		}
		for _, cue := range cases[i].Cues {
			cueCounts[cue]++
		}
	}
	if len(typeCounts) == 0 {
		typeCounts[unknownType] = 1
	}
	maps.DeleteFunc(cueCounts, func(_ uint64, count int) bool { return count < minCueCases })
	weights := make([]float32, (firstCueRow+len(cueCounts))*len(typeCounts))
	m := newModel(slices.Sorted(maps.Keys(typeCounts)), slices.Sorted(maps.Keys(cueCounts)), weights)
	for i, name := range m.Types {
		m.row(biasRow)[i] = float32(math.Log(typeCounts[name]))
		for source := range Sources {
			m.row(firstSlopeRow + source)[i] = firstSlope
		}
	}
	m.descend(cases)
	for range balancingRounds {
		m.balance(cases)
	}
	return m
}

// truth returns a case's probability of each type, once its label is known. It reuses the memory of buffer.
func (m *Model) truth(c *Case, shares, buffer []float32) []float32 {
	truth, sum := append(buffer[:0], shares...), float32(0)
	for i, name := range m.Types {
		if c.Type != name && (c.Type != "" || !c.Fits(name)) {
			truth[i] = 0
		}
		sum += truth[i]
	}
	if sum == 0 { // no type fits, so the case teaches nothing
		return append(truth[:0], shares...)
	}
	for i := range truth {
		truth[i] /= sum
	}
	return truth
}

// descend is AdaGrad on the log loss.
func (m *Model) descend(cases []Case) {
	squares := slices.Repeat([]float32{firstSquares}, len(m.weights))
	step := func(row, column int, gradient, rate float32) {
		at := row*len(m.Types) + column
		squares[at] += float32(gradient * gradient)
		m.weights[at] -= rate * gradient / float32(math.Sqrt(float64(squares[at])))
	}
	random := rand.New(rand.NewPCG(1, 1))
	var gradients, truth []float32
	for range passes {
		for _, at := range random.Perm(len(cases)) {
			c := &cases[at]
			gradients = m.Shares(&c.Place, gradients)
			truth = m.truth(c, gradients, truth)
			for i := range gradients {
				gradients[i] -= truth[i]
			}
			for _, cue := range c.Cues {
				if row, known := m.rowOfCue.Find(cue); known {
					for i, gradient := range gradients {
						step(int(row), i, gradient, cueRate)
					}
				}
			}
			for _, hint := range c.Hints {
				if i, known := m.typeIndex[hint.Type]; known {
					step(firstSlopeRow+hint.Source, i, hint.Strength*gradients[i], slopeRate)
				}
			}
		}
	}
}

// balance is a round of iterative scaling. The shares are summed over a corpus, so a small bias matters more than a large noise.
func (m *Model) balance(cases []Case) {
	expected, counts := make([]float64, len(m.Types)), make([]float64, len(m.Types))
	var shares, truth []float32
	for i := range cases {
		shares = m.Shares(&cases[i].Place, shares)
		truth = m.truth(&cases[i], shares, truth)
		for j := range shares {
			expected[j], counts[j] = expected[j]+float64(shares[j]), counts[j]+float64(truth[j])
		}
	}
	for i := range m.Types {
		m.row(biasRow)[i] += float32(math.Log((counts[i] + leastCount) / (expected[i] + leastCount)))
	}
}
