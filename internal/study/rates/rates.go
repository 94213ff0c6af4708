// Package rates turns essays' counts of errors into rates with 95% intervals, in one pass and bounded memory.
//
// There are three rates: of the errors that emend found, of those that it estimates, and of those that a corrector marks,
// which it infers from a corrected sample. Learners, and not words, are the independent units.
package rates

import "math"

// All is the number of the type that stands for every type together.
const All = 0

// Types numbers the error types as they come. The zero value holds All, named "".
type Types struct {
	names   []string
	numbers map[string]int
}

// Names lists the types by their numbers.
func (t *Types) Names() []string { return append([]string{""}, t.names...) }

// Add returns counts with more errors of a type, and so of All. An empty name adds to All alone.
func (t *Types) Add(counts Counts, name string, errors float64) Counts {
	number, known := t.numbers[name]
	if !known && name != "" {
		if t.numbers == nil {
			t.numbers = map[string]int{}
		}
		t.names = append(t.names, name)
		number, t.numbers[name] = len(t.names), len(t.names)
	}
	counts = counts.grown(number + 1)
	if counts[All] += errors; number != All {
		counts[number] += errors
	}
	return counts
}

// Counts holds the errors of each type. Those past its end are 0.
type Counts []float64

// Of returns the errors of a type.
func (c Counts) Of(i int) float64 {
	if i < len(c) {
		return c[i]
	}
	return 0
}

func (c Counts) grown(length int) Counts { return append(c, make(Counts, max(0, length-len(c)))...) }

func (c Counts) plus(other Counts) Counts {
	c = c.grown(len(other))
	for i, value := range other {
		c[i] += value
	}
	return c
}

// Essay is what one essay adds to a Tally.
type Essay struct {
	// Learner is empty for an essay that is independent of all others.
	Learner string
	Words   int
	// Estimated is nil where the model could not say, and Marked outside the corrected sample.
	Found, Estimated, Marked Counts
}

// Tally sums the essays of a group. Add none after asking for a figure.
type Tally struct {
	found, estimated series
	// In these, x is what emend found or estimated in the corrected sample, and y what the corrector marked.
	sampleFound, sampleEstimated series
}

// Add adds an essay.
func (t *Tally) Add(e *Essay) {
	words := float64(e.Words)
	t.found.add(e.Learner, unit{words: words, x: e.Found})
	if e.Marked != nil {
		t.sampleFound.add(e.Learner, unit{words, e.Found, e.Marked})
	}
	if e.Estimated != nil {
		t.estimated.add(e.Learner, unit{words: words, x: e.Estimated})
	}
	if e.Marked != nil && e.Estimated != nil {
		t.sampleEstimated.add(e.Learner, unit{words, e.Estimated, e.Marked})
	}
}

// Clone returns a tally that shares nothing with t.
func (t *Tally) Clone() Tally {
	return Tally{
		found: t.found.clone(), estimated: t.estimated.clone(),
		sampleFound: t.sampleFound.clone(), sampleEstimated: t.sampleEstimated.clone(),
	}
}

// Size counts the essays and their words.
func (t *Tally) Size() (essays, words int64) {
	t.found.close()
	return int64(t.found.essays), int64(t.found.words)
}

// EstimatedEssays counts the essays that have estimates.
func (t *Tally) EstimatedEssays() int64 { return int64(t.estimated.essays) }

// Figure is a value with its 95% interval, which one learner alone cannot give.
type Figure struct {
	Value    float64     `json:"value"`
	Interval *[2]float64 `json:"interval"`
}

// Rate is a number of errors, and their Figure per 1,000 words.
type Rate struct {
	Count int64 `json:"count"`
	Figure
}

// Scaled returns a multiple of the rate. It has no interval, since the factor has an error of its own.
func (r Rate) Scaled(factor float64) Rate {
	return Rate{int64(math.Round(float64(r.Count) * factor)), Figure{Value: round(r.Value * factor)}}
}

// round keeps more decimals than a page shows, so that rounding twice does not move a figure.
func round(x float64) float64 { return math.Round(x*1e5) / 1e5 }

// Found is the rate of applied edits. Errors cluster in weak essays, so the interval is that of a Poisson rate,
// widened by as much as the learners differ from one another.
func (t *Tally) Found(kind int) Rate {
	return t.found.rate(kind, func(between, count float64) float64 { return max(between, count) })
}

// Estimated is the rate that the model expects, over the essays that have estimates. Its interval covers the choice of
// learners, and not the model's mistakes. Expected counts lack the noise of real ones, so a Poisson variance is added.
func (t *Tally) Estimated(kind int) Rate {
	return t.estimated.rate(kind, func(between, count float64) float64 { return between + count })
}

func (s *series) rate(kind int, varianceOfCount func(between, count float64) float64) Rate {
	spread := s.spread(kind)
	count, n := spread.rateX*s.words, float64(s.units)
	r := Rate{int64(math.Round(count)), Figure{Value: round(1000 * spread.rateX)}}
	if s.units > 1 {
		variance := varianceOfCount(spread.xx*n/(n-1), count) / (s.words * s.words)
		r.Interval = scoreInterval(spread.rateX, variance, s.words, s.units-1)
	}
	return r
}

// scoreInterval takes the variance of a rate per word to grow with the rate, as that of a count does.
// It is therefore longer above than below, and gives a rate of 0 a width too.
func scoreInterval(rate, variance, words float64, degrees int) *[2]float64 {
	perRate := 1 / words
	if rate > 0 {
		perRate = variance / rate
	}
	c := studentT(degrees) * studentT(degrees) * perRate
	centre, reach := rate+c/2, math.Sqrt(c*rate+c*c/4)
	return &[2]float64{round(1000 * max(0, centre-reach)), round(1000 * (centre + reach))}
}

// studentT is the 97.5th percentile of Student's t: from a table, then by the Cornish-Fisher series.
func studentT(degrees int) float64 {
	if table := [...]float64{12.706, 4.303, 3.182, 2.776, 2.571}; degrees <= len(table) {
		return table[degrees-1]
	}
	d := float64(degrees)
	return 1.959964 + 2.372271/d + 2.822499/(d*d) + 2.555850/(d*d*d)
}
