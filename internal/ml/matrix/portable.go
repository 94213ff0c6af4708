package matrix

type floatKernel func(c, a, b []float32, cStride, rowStep, depthStep, bStride, depth int)

// A lightKernel starts its sums from what is carried, at a column.
type lightKernel func(out []float32, levels []uint8, weights []int8, scales, biases []float32, outStride, inputs int,
	carried *Carried, column int)

// kernelSet is one implementation of every kernel.
type kernelSet struct {
	name      string
	floatTile floatKernel
	// fusedTile is a faster floatTile that rounds less often, in a set that has one.
	fusedTile   floatKernel
	integerTile func(out []float32, levels []uint8, weights []int8, scales, biases []float32, outStride, inputs int)
	// lightTile is a faster integerTile for a light layer, in a set that has one.
	lightTile lightKernel
	cell      func(gates, memory, output []float32)
	add       func(to, from []float32)
	quantize  func(levels []uint8, values []float32, scale, offset float32)
	dot       func(levels []uint8, weights []int8) int32
	sum       func(levels []uint8, a, b, c []int8)
	above     func(values *[Lanes]float32, floor float32) uint64
	wide      wideKernels
}

// The conversions to float32 in these kernels stop the compiler from fusing a product
// into a sum, which would round differently on some processors.
var portable = kernelSet{
	name: "portable", floatTile: floatTile, integerTile: integerTile, cell: cell, add: add,
	quantize: quantize, dot: dot, sum: sum, above: above, wide: portableWide,
}

// kernels is the fastest set that this processor runs.
var kernels = supported()[0]

func floatTile(c, a, b []float32, cStride, rowStep, depthStep, bStride, depth int) {
	for i := range TileRows {
		sums := (*[TileCols]float32)(c[i*cStride:])
		for k := range depth {
			factor := a[i*rowStep+k*depthStep]
			for j, value := range (*[TileCols]float32)(b[k*bStride:]) {
				sums[j] += float32(factor * value)
			}
		}
	}
}

func integerTile(out []float32, levels []uint8, weights []int8, scales, biases []float32, outStride, inputs int) {
	var sums tileSums
	sumTile(&sums, levels, weights, nil, inputs, nil, 0)
	scaleTile(out, &sums, scales, biases, outStride)
}

func scaleTile(out []float32, sums *tileSums, scales, biases []float32, outStride int) {
	for i := range sums {
		row := (*[TileCols]float32)(out[i*outStride:])
		for j, sum := range &sums[i] {
			row[j] = float32(float32(sum)*scales[j]) + biases[j]
		}
	}
}

// squash is a rational function close to tanh.
func squash(x float32) float32 {
	x = min(max(x, -3), 3)
	square := float32(x * x)
	return float32(x*(square+27)) / (float32(square*9) + 27)
}

func cell(gates, memory, output []float32) {
	n := len(memory)
	for i := range memory {
		keep := float32(squash(gates[i])*0.5) + 0.5
		proposal := squash(gates[n+i])
		open := float32(squash(gates[2*n+i])*0.5) + 0.5
		gates[i], gates[n+i], gates[2*n+i] = keep, proposal, open
		memory[i] = float32((memory[i]-proposal)*keep) + proposal
		output[i] = memory[i] * open
	}
}

func add(to, from []float32) {
	for i, value := range from {
		to[i] += value
	}
}

func quantize(levels []uint8, values []float32, scale, offset float32) {
	for i, value := range values {
		levels[i] = uint8(min(max(int32(float32(value*scale)+offset), 0), MaxLevel))
	}
}

func dot(levels []uint8, weights []int8) (total int32) {
	for i, level := range levels {
		total += int32(level) * int32(weights[i])
	}
	return total
}

func sum(levels []uint8, a, b, c []int8) {
	for i := range levels {
		levels[i] = uint8(min(max(int(a[i])+int(b[i])+int(c[i])+ZeroLevel, 1), MaxLevel))
	}
}

func above(values *[Lanes]float32, floor float32) (places uint64) {
	for i, value := range values {
		if value > floor {
			places |= 1 << i
		}
	}
	return places
}
