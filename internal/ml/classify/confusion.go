package classify

import (
	"math"
	"math/rand/v2"
)

// Confusion counts what learners wrote for each right class.
type Confusion struct {
	classes int
	counts  [MaxClasses][MaxClasses]float64 // by right class, then written
}

// NewConfusion starts from half a use of every confusion, so that none is impossible, among 100 right ones.
func NewConfusion(classes int) *Confusion {
	c := &Confusion{classes: classes}
	for right := range classes {
		for written := range classes {
			c.counts[right][written] = 0.5
		}
		c.counts[right][right] = 100
	}
	return c
}

// Add counts one use.
func (c *Confusion) Add(right, written int) { c.counts[right][written]++ }

// Corrupt returns what a learner might write for a class: an artificial error, or the class itself.
// Only the share inflation of the right uses stay right, and the rest go to the errors in
// proportion. At 1 errors come at learners' own rate, and a classifier seldom dares to differ.
func (c *Confusion) Corrupt(right int, inflation float64, random *rand.Rand) int {
	row := c.counts[right][:c.classes]
	var total float64
	for _, count := range row {
		total += count
	}
	if random.Float64() < inflation*row[right]/total {
		return right
	}
	dice := random.Float64() * (total - row[right])
	for written, count := range row {
		if written != right {
			if dice -= count; dice <= 0 {
				return written
			}
		}
	}
	return right
}

// LogErrors returns the log-probability of writing each class for each right one, at written*classes+right.
func (c *Confusion) LogErrors() []float32 {
	logs := make([]float32, c.classes*c.classes)
	for right := range c.classes {
		var total float64
		for _, count := range c.counts[right] {
			total += count
		}
		for written := range c.classes {
			logs[written*c.classes+right] = float32(math.Log(c.counts[right][written] / total))
		}
	}
	return logs
}

// LogPrior returns the log-probability that a class is right, given what the learner wrote.
func (c *Confusion) LogPrior(right, written int) float32 {
	var total float64
	for other := range c.classes {
		total += c.counts[other][written]
	}
	return float32(math.Log(c.counts[right][written] / total))
}
