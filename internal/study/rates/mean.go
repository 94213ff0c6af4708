package rates

import "math"

// Means averages some measurements of each essay.
type Means struct {
	// Each essay counts as one word, which makes a rate a mean. y holds the squares.
	series
}

// Mean is a Figure with the standard deviation among the essays.
type Mean struct {
	Figure
	Deviation float64 `json:"deviation"`
}

// Add adds an essay's measurements.
func (m *Means) Add(learner string, values []float64) {
	squares := make(Counts, len(values))
	for i, value := range values {
		squares[i] = value * value
	}
	m.add(learner, unit{1, values, squares})
}

// Clone returns means that share nothing with m.
func (m *Means) Clone() Means { return Means{m.clone()} }

// Essays counts the essays added.
func (m *Means) Essays() int64 { return int64(m.essays) }

// Of returns the mean of one of the measurements, with a t interval over learners.
func (m *Means) Of(measurement int) Mean {
	s := m.spread(measurement)
	mean := Mean{Figure: Figure{Value: round(s.rateX)}}
	if n := float64(m.units); m.units > 1 {
		reach := studentT(m.units-1) * math.Sqrt(s.xx*n/(n-1)) / m.words
		mean.Interval = &[2]float64{round(max(0, s.rateX-reach)), round(s.rateX + reach)}
		mean.Deviation = round(math.Sqrt(max(0, s.rateY-s.rateX*s.rateX) * m.words / (m.words - 1)))
	}
	return mean
}
