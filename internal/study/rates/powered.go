package rates

import "math"

const (
	// MinSample is the fewest corrected learners from whom a rate is inferred.
	MinSample = 5
	// maxWeight bounds the slope of marked on predicted errors. Found errors need about 2, and estimated ones 1.
	maxWeight = 3
	// A sample with fewer errors of a type than this may hide their variance, so it is given at least a Poisson's.
	fewErrors = 30
)

// predicted returns the whole group and its corrected sample, with the best prediction that the run has for them.
func (t *Tally) predicted() (all, sample *series) {
	if t.estimated.essays > 0 {
		return &t.estimated, &t.sampleEstimated
	}
	return &t.found, &t.sampleFound
}

// Sample counts the corrected essays that Corrected draws on, and the independent learners among them.
func (t *Tally) Sample() (essays, learners int) {
	_, sample := t.predicted()
	sample.close()
	return sample.essays, sample.units
}

// Corrected is the rate at which the sample's corrector would mark the whole group. It needs MinSample learners.
//
// This is prediction-powered inference (Angelopoulos et al. 2023) for a ratio, with the prediction's weight fitted to the
// sample: the sample's own rate, moved by as much as the model says that the sample differs from the whole.
// It is valid however wrong the model is, as long as the sample is random.
func (t *Tally) Corrected(kind int) Rate { return t.infer(kind, maxWeight) }

// SampleAlone is Corrected without the model.
func (t *Tally) SampleAlone(kind int) Rate { return t.infer(kind, 0) }

func (t *Tally) infer(kind int, mostWeight float64) Rate {
	all, sample := t.predicted()
	whole, s := all.spread(kind), sample.spread(kind)
	n, share, shift := float64(sample.units), sample.words/all.words, whole.rateX-s.rateX
	weight, degrees, ofWeight := 0.0, sample.units-1, 0.0
	if mostWeight > 0 && s.xx > 0 {
		weight, degrees = min(max(s.xy/s.xx, 0), mostWeight), degrees-1
	}
	residual := max(0, s.yy-2*weight*s.xy+weight*weight*s.xx) / float64(degrees)
	if 0 < weight && weight < mostWeight {
		ofWeight = shift * shift * residual / s.xx
	}
	// The errors that the sample is known to hold are the least that the whole can have.
	rate := max(s.rateY+weight*shift, s.rateY*share)
	// Variance grows with the rate, so a sample with fewer errors than the whole also shows too little of it.
	if s.rateY > 0 {
		residual *= max(1, rate/s.rateY)
	}
	// The uncorrected essays add the model's error, and all of them the chance of which learners were collected.
	ofCount := (1-share)*n*residual + share*n*s.yy/(n-1)
	ofCount = max(ofCount, min(max(rate, s.rateY)*sample.words, fewErrors))
	variance := ofCount/(sample.words*sample.words) + ofWeight
	interval := scoreInterval(rate, variance, sample.words, degrees)
	return Rate{int64(math.Round(rate * all.words)), Figure{round(1000 * rate), interval}}
}
