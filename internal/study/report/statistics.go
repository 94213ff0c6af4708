package report

import "math"

// estimate is a figure with its 95% interval, which one essay alone cannot give.
type estimate struct {
	Value    float64     `json:"value"`
	Interval *[2]float64 `json:"interval"`
}

// rate is a count of edits, and its estimate per 1,000 words.
type rate struct {
	Count int64 `json:"count"`
	estimate
}

func newEstimate(value, low, high float64) estimate {
	return estimate{round(value), &[2]float64{round(max(low, 0)), round(high)}}
}

// round keeps more decimals than the page shows, so that rounding twice does not move a figure.
func round(x float64) float64 { return math.Round(x*1e5) / 1e5 }

// moments sums one measurement over essays. Integers keep the sums exact, so they can be subtracted.
type moments struct{ sum, squares, timesWords int64 }

func (m *moments) add(value, words int64) {
	m.sum += value
	m.squares += value * value
	m.timesWords += value * words
}

func (m *moments) subtract(other moments) {
	*m = moments{m.sum - other.sum, m.squares - other.squares, m.timesWords - other.timesWords}
}

// ratePer1000 gives a score interval for a Poisson rate, widened by as much as the essays differ from
// one another. Errors cluster in weak essays, so counting words as independent would claim far too much.
func ratePer1000(errors, words moments, essays int64) rate {
	if words.sum == 0 {
		return rate{Count: errors.sum}
	}
	count, scale := float64(errors.sum), 1000/float64(words.sum)
	if essays < 2 {
		return rate{errors.sum, estimate{Value: round(count * scale)}}
	}
	dispersion := 1.0
	if count > 0 {
		r, n := count/float64(words.sum), float64(essays)
		residuals := float64(errors.squares) - 2*r*float64(errors.timesWords) + r*r*float64(words.squares)
		dispersion = max(1, residuals*n/(n-1)/count)
	}
	t := studentT(essays - 1)
	c := t * t * dispersion
	centre, reach := count+c/2, math.Sqrt(c*count+c*c/4)
	return rate{errors.sum, newEstimate(count*scale, (centre-reach)*scale, (centre+reach)*scale)}
}

// meanOf gives the t interval of a mean, from moments that were multiplied by scale.
func meanOf(m moments, essays int64, scale float64) estimate {
	if essays == 0 {
		return estimate{}
	}
	n := float64(essays)
	mean := float64(m.sum) / n
	if essays == 1 {
		return estimate{Value: round(mean / scale)}
	}
	reach := studentT(essays-1) * math.Sqrt(max(0, float64(m.squares)-n*mean*mean)/(n-1)/n)
	return newEstimate(mean/scale, (mean-reach)/scale, (mean+reach)/scale)
}

// studentT is the 97.5th percentile of Student's t: from a table, then by the Cornish-Fisher series.
func studentT(degrees int64) float64 {
	if table := [...]float64{12.706, 4.303, 3.182, 2.776, 2.571}; degrees <= int64(len(table)) {
		return table[degrees-1]
	}
	d := float64(degrees)
	return 1.959964 + 2.372271/d + 2.822499/(d*d) + 2.555850/(d*d*d)
}

const (
	mtldThreshold = 0.72
	// minDiversityWords is the length below which MTLD is too unsteady to use.
	minDiversityWords = 50
)

// mtld is the measure of textual lexical diversity of McCarthy and Jarvis (2010): the mean length
// of a stretch of words that keeps its type-token ratio above 0.72, read forwards and backwards.
func mtld(words []string) float64 {
	seen := map[string]bool{}
	oneWay := func(first, step int) float64 {
		factors, length := 0.0, 0.0
		clear(seen)
		for at := first; at >= 0 && at < len(words); at += step {
			seen[words[at]] = true
			if length++; float64(len(seen))/length <= mtldThreshold {
				factors, length = factors+1, 0
				clear(seen)
			}
		}
		if length > 0 {
			factors += (1 - float64(len(seen))/length) / (1 - mtldThreshold)
		}
		if factors == 0 { // no word was repeated
			return float64(len(words))
		}
		return float64(len(words)) / factors
	}
	return (oneWay(0, 1) + oneWay(len(words)-1, -1)) / 2
}
