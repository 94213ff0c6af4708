package classify

import "math"

// Counts holds how often features go with each class: all that naive Bayes and SumLM need.
// To stay small it counts only the features that it was told to expect.
type Counts struct {
	classes int
	rows    map[uint32]int32
	counts  []int32
	totals  [MaxClasses]int
	total   int
}

// NewCounts starts with no features.
func NewCounts(classes int) *Counts { return &Counts{classes: classes, rows: map[uint32]int32{}} }

// Expect names features that will be asked about. It must come before Learn.
func (c *Counts) Expect(features []uint32) {
	for _, feature := range features {
		if _, found := c.rows[feature]; !found {
			c.rows[feature] = int32(len(c.counts))
			c.counts = append(c.counts, make([]int32, c.classes)...)
		}
	}
}

// Learn counts one example.
func (c *Counts) Learn(features []uint32, class int) {
	c.totals[class]++
	c.total++
	for _, feature := range features {
		if row, found := c.rows[feature]; found {
			c.counts[int(row)+class]++
		}
	}
}

func (c *Counts) prior(class int) float64 {
	return float64(c.totals[class]+1) / float64(c.total+c.classes)
}

// LogPrior returns the log of a class's share of the examples.
func (c *Counts) LogPrior(class int) float32 { return float32(math.Log(c.prior(class))) }

// smoothing is the number of uses, spread by the priors, that is added to each feature.
const smoothing = 2

// LogLikelihood returns naive Bayes's sum of log P(feature|class), less a constant.
// Adding LogPrior, or a Confusion's, completes the classifier.
func (c *Counts) LogLikelihood(features []uint32, class int) float32 {
	var sum float64
	for _, feature := range features {
		if row, found := c.rows[feature]; found {
			sum += math.Log1p(float64(c.counts[int(row)+class]) / (smoothing * c.prior(class)))
		}
	}
	return float32(sum)
}

// SumLM returns the sum of the logs of the features' counts with a class (Bergsma et al. 2009).
func (c *Counts) SumLM(features []uint32, class int) float32 {
	var sum float64
	for _, feature := range features {
		if row, found := c.rows[feature]; found {
			sum += math.Log1p(float64(c.counts[int(row)+class]))
		}
	}
	return float32(sum)
}
