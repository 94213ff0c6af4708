package matrix

import "golang.org/x/sys/cpu"

// supported lists the kernel sets that this processor runs, the fastest first.
func supported() []kernelSet {
	if !cpu.X86.HasAVX2 {
		return []kernelSet{portable}
	}
	avx2 := kernelSet{
		name: "AVX2", floatTile: floatTileAVX2, integerTile: integerTileAVX2, lightTile: lightTileAVX2,
		cell: cellAVX2, add: addAVX2, quantize: quantizeAVX2, dot: dotAVX2, sum: sumAVX2, above: aboveAVX2,
		wide: wideKernels{
			quantize: quantizeWideAVX2, sumTile: sumTileAVX2, finishTile: finishTileAVX2, extent: extentAVX2,
			rescale: rescaleAVX2, moments: momentsAVX2, gelu: geluAVX2, exponentiate: exponentiateAVX2,
			laneSquares: laneSquaresAVX2, scale: scaleAVX2, transpose: transposeSquareAVX2,
		},
	}
	if cpu.X86.HasFMA {
		avx2.fusedTile = fusedTileAVX2
	}
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512VNNI {
		return []kernelSet{avx2, portable}
	}
	avx512 := avx2
	avx512.name, avx512.floatTile, avx512.integerTile = "AVX-512", floatTileAVX512, integerTileAVX512
	avx512.lightTile, avx512.wide.sumTile = nil, sumTileAVX512
	return []kernelSet{avx512, avx2, portable}
}

func floatTileAVX2(c, a, b []float32, cStride, rowStep, depthStep, bStride, depth int)
func fusedTileAVX2(c, a, b []float32, cStride, rowStep, depthStep, bStride, depth int)
func floatTileAVX512(c, a, b []float32, cStride, rowStep, depthStep, bStride, depth int)
func integerTileAVX2(out []float32, levels []uint8, weights []int8, scales, biases []float32, outStride, inputs int)
func integerTileAVX512(out []float32, levels []uint8, weights []int8, scales, biases []float32, outStride, inputs int)
func lightTileAVX2(out []float32, levels []uint8, weights []int8, scales, biases []float32, outStride, inputs int,
	carried *Carried, column int)
func cellAVX2(gates, memory, output []float32)
func addAVX2(to, from []float32)
func quantizeAVX2(levels []uint8, values []float32, scale, offset float32)
func dotAVX2(levels []uint8, weights []int8) int32
func sumAVX2(levels []uint8, a, b, c []int8)
func aboveAVX2(values *[Lanes]float32, floor float32) uint64

func quantizeWideAVX2(levels []uint8, values []float32, low, scale float32)
func sumTileAVX2(sums *tileSums, levels []uint8, weights []int8, columns *columnTile, inputs int, starts []int16, turn int)
func sumTileAVX512(sums *tileSums, levels []uint8, weights []int8, columns *columnTile, inputs int, starts []int16, turn int)
func finishTileAVX2(out []float32, sums *tileSums, columns *columnTile, rows *[TileRows]rowRange, outStride int)
func extentAVX2(values []float32) (low, high float32)
func laneSquaresAVX2(values []float32) float32
func rescaleAVX2(to, from, scales, offsets []float32, shift, factor float32)
func momentsAVX2(values []float32, sums, squares *lanes)
func geluAVX2(values []float32)
func exponentiateAVX2(values []float32, high float32, sums *lanes)
func scaleAVX2(to, from []float32, factor float32)
func transposeSquareAVX2(to, from []float32, toStride, fromStride int)
