package linear

import (
	"math"
	"slices"

	"golang.org/x/sys/cpu"
)

const (
	// A window is a run of classes whose weights are all summed at once, in vectors of sixteen.
	vector, maxWindow = 16, 64
	// The sums have 16 bits.
	maxWindowFeatures = math.MaxInt16 / -math.MinInt8
)

// scoreWindow scores classes that lie close together, and reports whether these did.
func (t *Table) scoreWindow(features []uint32, classes []uint16, scores []float32) bool {
	if !cpu.X86.HasAVX2 || len(classes) == 0 || len(features) == 0 || len(features) > maxWindowFeatures {
		return false
	}
	first, last := slices.Min(classes), slices.Max(classes)
	if last-first >= maxWindow || first > MaxClasses-maxWindow {
		return false
	}
	var sums [maxWindow]int16
	if last-first < vector {
		sumVectorAVX2(&sums, &t.values[first], features, t.mask)
	} else {
		sumWindowAVX2(&sums, &t.values[first], features, t.mask)
	}
	for i, class := range classes {
		scores[i] = float32(sums[class-first]) * t.unit
	}
	return true
}

//go:noescape
func sumVectorAVX2(sums *[maxWindow]int16, values *int8, features []uint32, mask uint32)

//go:noescape
func sumWindowAVX2(sums *[maxWindow]int16, values *int8, features []uint32, mask uint32)
