package matrix

import (
	"math"
	"slices"
)

// AVX2 multiplies fastest when it can add several groups' products in 16 bits. A lane is the weights that then share
// one sum: a pair from each group. A layer is light when no lane's sum can overflow.
const (
	lightGroups = 4
	// maxLightLane is the most that a lane's weights of one sign may add up to.
	maxLightLane = math.MaxInt16 / MaxLevel
	// roundedLightLane leaves room for each weight to be rounded up.
	roundedLightLane = maxLightLane - lightGroups
)

// heaviestLane returns the greatest sum of one sign among the lanes of one output's weights.
func heaviestLane(weights []float32) float32 {
	heaviest := float32(minRange)
	for shared := range slices.Chunk(weights, lightGroups*group) {
		for pair := 0; pair < group; pair += 2 {
			var positive, negative float32
			for at := pair; at < len(shared); at += group {
				for _, weight := range shared[at : at+2] {
					positive, negative = positive+max(weight, 0), negative+max(-weight, 0)
				}
			}
			heaviest = max(heaviest, positive, negative)
		}
	}
	return heaviest
}

// isLight is false for the layers of older models, which were quantised without regard to lanes.
func (l Layer) isLight() bool {
	const block = lightGroups * group * TileCols
	if len(l.scales) == 0 || len(l.weights)/len(l.scales)%(lightGroups*group) != 0 {
		return false
	}
	for shared := range slices.Chunk(l.weights, block) {
		for lane := 0; lane < group*TileCols; lane += 2 {
			var positive, total int32
			for at := lane; at+1 < len(shared); at += group * TileCols {
				first, second := int32(shared[at]), int32(shared[at+1])
				positive, total = positive+max(first, 0)+max(second, 0), total+first+second
			}
			if max(positive, positive-total) > maxLightLane {
				return false
			}
		}
	}
	return true
}
