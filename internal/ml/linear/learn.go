package linear

import (
	"math"
	"math/rand/v2"
)

// cell is a weight beside what its learner remembers of it, so that both share a cache line.
type cell struct{ weight, history float32 }

type cells struct {
	all  []cell
	mask uint32
}

func newCells(bits int) cells {
	return cells{make([]cell, 1<<bits+MaxClasses), 1<<bits - 1}
}

func (c *cells) row(feature uint32) *[MaxClasses]cell {
	place := int(feature & c.mask)
	return (*[MaxClasses]cell)(c.all[place : place+MaxClasses])
}

// Score implements Scorer.
func (c *cells) Score(features []uint32, classes []uint16, scores []float32) {
	for at := 0; at < len(classes); at += 4 {
		var four [4]uint16
		n := copy(four[:], classes[at:])
		c0, c1, c2, c3 := four[0]%MaxClasses, four[1]%MaxClasses, four[2]%MaxClasses, four[3]%MaxClasses
		var s0, s1, s2, s3 float32
		for _, feature := range features {
			row := c.row(feature)
			s0 += row[c0].weight
			s1 += row[c1].weight
			s2 += row[c2].weight
			s3 += row[c3].weight
		}
		sums := [4]float32{s0, s1, s2, s3}
		copy(scores[at:], sums[:n])
	}
}

// negligible is the smallest gradient worth a visit to memory. Skipping smaller ones also keeps tables sparse.
const negligible = 0.004

// AdaGrad learns by gradient descent, with smaller steps for the weights that it has often moved.
type AdaGrad struct {
	cells
	// Rate scales every step, and may be changed between them.
	Rate     float32
	gradient []float32
}

// NewAdaGrad starts a table of 2^bits weights at zero.
func NewAdaGrad(bits int, rate float32) *AdaGrad { return &AdaGrad{cells: newCells(bits), Rate: rate} }

// Step moves the features' weights against the gradient of the loss by each class's score.
func (a *AdaGrad) Step(features []uint32, classes []uint16, gradient []float32) {
	// The floor keeps a tiny first gradient from taking a full step.
	const floor = 0.25
	for i, g := range gradient {
		if g < negligible && g > -negligible {
			continue
		}
		class, square, step := classes[i]%MaxClasses, g*g, g*a.Rate
		for _, feature := range features {
			c := &a.row(feature)[class]
			c.history += square
			c.weight -= step / float32(math.Sqrt(float64(c.history+floor)))
		}
	}
}

// Learn takes one step of logistic regression towards classes[right].
func (a *AdaGrad) Learn(features []uint32, classes []uint16, right int) {
	a.gradient = append(a.gradient[:0], make([]float32, len(classes))...)
	a.Score(features, classes, a.gradient)
	Softmax(a.gradient)
	a.gradient[right]--
	a.Step(features, classes, a.gradient)
}

// Table returns the weights as they stand, multiplied by scale.
func (a *AdaGrad) Table(scale float32) *Table {
	weights := make([]float32, len(a.all))
	for i, c := range a.all {
		weights[i] = c.weight * scale
	}
	return quantise(weights)
}

// Perceptron is an averaged perceptron.
type Perceptron struct {
	cells
	examples int
}

// NewPerceptron starts a table of 2^bits weights at zero.
func NewPerceptron(bits int) *Perceptron { return &Perceptron{cells: newCells(bits)} }

// Next ends an example. The average is taken over all examples, updated or not.
func (p *Perceptron) Next() { p.examples++ }

// Add changes the features' weights for one class.
func (p *Perceptron) Add(features []uint32, class uint16, amount float32) {
	missed := amount * float32(p.examples)
	for _, feature := range features {
		c := &p.row(feature)[class%MaxClasses]
		c.weight += amount
		c.history += missed
	}
}

// Table returns the averaged weights.
func (p *Perceptron) Table() *Table {
	weights := make([]float32, len(p.all))
	for i, c := range p.all {
		weights[i] = c.weight - c.history/float32(max(p.examples, 1))
	}
	return quantise(weights)
}

// Drop removes each feature with the given probability, in place, so that a learner cannot lean on a few.
func Drop(features []uint32, probability float32, random *rand.PCG) []uint32 {
	limit, kept := uint8(probability*256), 0
	var dice uint64
	for i, feature := range features {
		if i%8 == 0 {
			dice = random.Uint64()
		}
		features[kept] = feature
		if uint8(dice) >= limit {
			kept++
		}
		dice >>= 8
	}
	return features[:kept]
}
