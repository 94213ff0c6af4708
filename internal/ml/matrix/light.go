package matrix

import (
	"math"
	"slices"
)

// A layer is light when no lane's sum can overflow 16 bits, whatever its inputs. See laneBlock.
const (
	// maxLightLane is the most that a lane's weights of one sign may add up to.
	maxLightLane = math.MaxInt16 / MaxLevel
	// roundedLightLane leaves room for each weight to be rounded up.
	roundedLightLane = maxLightLane - laneWeights/2
)

// heaviestLane returns the greatest sum of one sign among the lanes of one output's weights.
func heaviestLane(weights []float32) float32 {
	heaviest := float32(minRange)
	for shared := range slices.Chunk(weights, laneBlock) {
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

func (l Layer) isLight() bool {
	if len(l.scales) == 0 || len(l.weights)/len(l.scales)%laneBlock != 0 {
		return false
	}
	for shared := range slices.Chunk(l.weights, laneBlock*stripCols) {
		for lane := 0; lane < groupBytes; lane += 2 {
			var positive, total int32
			for at := lane; at+1 < len(shared); at += groupBytes {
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
