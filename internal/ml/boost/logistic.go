package boost

import "math"

// Logistic turns log-odds into a probability.
func Logistic[F float32 | float64](logOdds F) F { return F(1 / (1 + math.Exp(-float64(logOdds)))) }

// Flag turns a fact into a feature's value.
func Flag(yes bool) float32 {
	if yes {
		return 1
	}
	return 0
}

// Logit turns a probability into log-odds, after moving it at least margin away from 0 and 1.
func Logit(probability, margin float32) float32 {
	p := float64(min(max(probability, margin), 1-margin))
	return float32(math.Log(p / (1 - p)))
}
