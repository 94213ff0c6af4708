package main

import (
	"math"
	"testing"
)

func TestStatistics(t *testing.T) {
	if got := spearman([]float64{1, 5, 5, 9, math.NaN()}, []float64{1, 2, 3, 40, 0}); math.Abs(got-math.Sqrt(0.9)) > 1e-9 {
		t.Errorf("Spearman's correlation is %v", got)
	}
	if got := totalVariation(map[string]float64{"a": 3, "b": 1}, map[string]float64{"a": 10, "c": 10}); got != 50 {
		t.Errorf("the total variation is %v", got)
	}
}
