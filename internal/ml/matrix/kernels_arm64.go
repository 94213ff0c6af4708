package matrix

import "golang.org/x/sys/cpu"

// supported lists the kernel sets that this processor runs, the fastest first.
func supported() []kernelSet {
	if !cpu.ARM64.HasASIMDDP {
		return []kernelSet{portable}
	}
	neon := portable
	neon.name, neon.integerTile = "NEON", integerTileNEON
	return []kernelSet{neon, portable}
}

func integerTileNEON(out []float32, levels []uint8, weights []int8, scales, biases []float32, outStride, inputs int) {
	var sums [TileRows][TileCols]int32
	sumTileNEON(&sums, &levels[0], &weights[0], inputs)
	for i := range sums {
		row := (*[TileCols]float32)(out[i*outStride:])
		for j, sum := range sums[i] {
			row[j] = float32(float32(sum)*scales[j]) + biases[j]
		}
	}
}

//go:noescape
func sumTileNEON(sums *[TileRows][TileCols]int32, levels *uint8, weights *int8, inputs int)
