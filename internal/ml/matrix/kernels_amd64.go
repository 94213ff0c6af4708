package matrix

import "golang.org/x/sys/cpu"

// supported lists the kernel sets that this processor runs, the fastest first.
func supported() []kernelSet {
	if !cpu.X86.HasAVX2 {
		return []kernelSet{portable}
	}
	avx2 := kernelSet{"AVX2", floatTileAVX2, integerTileAVX2, cellAVX2, addAVX2, quantizeAVX2, dotAVX2, sumAVX2, aboveAVX2}
	if !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512VNNI {
		return []kernelSet{avx2, portable}
	}
	avx512 := avx2
	avx512.name, avx512.floatTile, avx512.integerTile = "AVX-512", floatTileAVX512, integerTileAVX512
	return []kernelSet{avx512, avx2, portable}
}

func floatTileAVX2(c, a, b []float32, cStride, rowStep, depthStep, bStride, depth int)
func floatTileAVX512(c, a, b []float32, cStride, rowStep, depthStep, bStride, depth int)
func integerTileAVX2(out []float32, levels []uint8, weights []int8, scales, biases []float32, outStride, inputs int)
func integerTileAVX512(out []float32, levels []uint8, weights []int8, scales, biases []float32, outStride, inputs int)
func cellAVX2(gates, memory, output []float32)
func addAVX2(to, from []float32)
func quantizeAVX2(levels []uint8, values []float32, scale, offset float32)
func dotAVX2(levels []uint8, weights []int8) int32
func sumAVX2(levels []uint8, a, b, c []int8)
func aboveAVX2(values *[Lanes]float32, floor float32) uint64
