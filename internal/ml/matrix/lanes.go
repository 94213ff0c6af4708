package matrix

import (
	"math"
	"slices"
)

// AVX2 multiplies fastest when it adds products in 16 bits, and widens the sums seldom. A lane is the inputs that then
// share one sum: the first pair or the second of each group in a block. A lane's sum is at most the length of its
// activations, as a vector, times that of its weights. A Projection bounds both lengths, so that no sum overflows.
const (
	laneBlock   = 16 * group
	laneWeights = laneBlock / 2

	maxWeightLength     = 170
	maxActivationLength = math.MaxInt16 / maxWeightLength
	// roundingLength is more than the rounding of a lane's values can add to its length.
	roundingLength = 3
	// maxPair bounds two neighbouring weights of one sign before rounding, since their products are added with saturation.
	maxPair = math.MaxInt16/maxWideLevel - 1
)

// weightStep returns the finest step in which one output's weights can be stored.
func weightStep(weights []float32) float32 {
	heaviest := float32(minRange)
	for pair := range slices.Chunk(weights, 2) {
		heaviest = max(heaviest, max(pair[0], 0)+max(pair[1], 0), max(-pair[0], 0)+max(-pair[1], 0))
	}
	return max(heaviest/maxPair, longestLane(weights)/(maxWeightLength-roundingLength))
}

// activationStep returns the finest step in which a row can be stored.
func activationStep(values []float32) float32 {
	low, high := extent(values)
	return max(max(-low, high, minRange)/(maxWideLevel-wideZero), longestLane(values)/(maxActivationLength-roundingLength))
}

func longestLane(values []float32) float32 {
	return float32(math.Sqrt(float64(kernels.wide.laneSquares(values))))
}

// laneSquares returns the greatest sum of squares among the lanes.
func laneSquares(values []float32) (greatest float32) {
	for block := range slices.Chunk(values, laneBlock) {
		var s lanes
		for i, value := range block {
			s[i%vectorLanes] += float32(value * value)
		}
		greatest = max(greatest, (s[0]+s[4])+(s[1]+s[5]), (s[2]+s[6])+(s[3]+s[7]))
	}
	return greatest
}

// laneStarts returns what each lane's sum starts from, to cancel the activations' zero level. It may wrap round.
func laneStarts(weights []int8) []int16 {
	starts := make([]int16, len(weights)/laneWeights)
	for i, weight := range weights {
		starts[(i/(laneBlock*stripCols)*groupBytes+i%groupBytes)/2] -= wideZero * int16(weight)
	}
	return starts
}
