package matrix

import "golang.org/x/sys/cpu"

// supported lists the kernel sets that this processor runs, the fastest first.
func supported() []kernelSet {
	if !cpu.ARM64.HasASIMDDP {
		return []kernelSet{portable}
	}
	neon := portable
	neon.name, neon.integerTile, neon.floatTile = "NEON", integerTileNEON, floatTileNEON
	neon.wide.quantize, neon.wide.sumTile = quantizeSigned, sumSignedTile
	return []kernelSet{neon, portable}
}

func integerTileNEON(out []float32, levels []uint8, weights []int8, scales, biases []float32, outStride, inputs int) {
	var sums tileSums
	sumTileNEON(&sums, &levels[0], &weights[0], inputs)
	scaleTile(out, &sums, scales, biases, outStride)
}

// NEON multiplies signed bytes only, so its levels are stored this much lower, and the sums are mended afterwards.
const signedShift = 128

func quantizeSigned(levels []uint8, values []float32, low, scale float32) {
	quantizeWide(levels, values, low, scale)
	for i := range levels {
		levels[i] -= signedShift
	}
}

func sumSignedTile(sums *tileSums, levels []uint8, weights []int8, columns *columnTile, inputs int, _ []int16, _ int) {
	sumTileNEON(sums, &levels[0], &weights[0], inputs)
	for j, total := range &columns.totals {
		for i := range sums {
			sums[i][j] += signedShift * int32(total)
		}
	}
}

func floatTileNEON(c, a, b []float32, cStride, rowStep, depthStep, bStride, depth int)

//go:noescape
func sumTileNEON(sums *tileSums, levels *uint8, weights *int8, inputs int)
