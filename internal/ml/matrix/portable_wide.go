package matrix

import "math"

// A sumKernel may prefetch the panel of weights after its own, since they are too many for the cache.
// Each of a panel's tiles has its turn, and asks for another share.
type sumKernel func(sums *tileSums, levels []uint8, weights []int8, columns *columnTile, inputs int, starts []int16, turn int)

// wideKernels serve Projection and the activations. As in the other portable kernels,
// each conversion to float32 stops the compiler from fusing a product into a sum.
type wideKernels struct {
	quantize     func(levels []uint8, values []float32, low, scale float32)
	sumTile      sumKernel
	scale        func(to, from []float32, factor float32)
	transpose    func(to, from []float32, toStride, fromStride int)
	finishTile   func(out []float32, sums *tileSums, columns *columnTile, rows *[TileRows]rowRange, outStride int)
	extent       func(values []float32) (low, high float32)
	laneSquares  func(values []float32) float32
	rescale      func(to, from, scales, offsets []float32, shift, factor float32)
	moments      func(values []float32, sums, squares *lanes)
	gelu         func(values []float32)
	exponentiate func(values []float32, high float32, sums *lanes)
}

var portableWide = wideKernels{
	quantize: quantizeWide, sumTile: sumTile, finishTile: finishTile, extent: extentOf, laneSquares: laneSquares,
	rescale: rescale, moments: moments, gelu: gelu, exponentiate: exponentiate,
	scale: scale, transpose: transposeSquare,
}

func scale(to, from []float32, factor float32) {
	for i, value := range from {
		to[i] = value * factor
	}
}

// transposeSquare turns vectorLanes rows of as many values.
func transposeSquare(to, from []float32, toStride, fromStride int) {
	for i := range vectorLanes {
		for j, value := range (*lanes)(from[i*fromStride:]) {
			to[j*toStride+i] = value
		}
	}
}

func quantizeWide(levels []uint8, values []float32, low, scale float32) {
	for i, value := range values {
		levels[i] = uint8(min(max(int32(float32((value-low)*scale)+0.5), 0), maxWideLevel))
	}
}

// sumTile packs two rows into each 64-bit sum, which halves the multiplications.
func sumTile(sums *tileSums, levels []uint8, weights []int8, _ *columnTile, inputs int, _ []int16, _ int) {
	for i := 0; i < TileRows; i += 2 {
		var pairs [TileCols]int64
		for k := 0; k < inputs; k += group {
			var x [group]int64
			for g := range x {
				x[g] = int64(levels[i*inputs+k+g]) | int64(levels[(i+1)*inputs+k+g])<<32
			}
			for j := 0; j < TileCols; j += stripCols {
				strip, sums := (*[groupBytes]int8)(weights[j*inputs+k*stripCols:]), (*[stripCols]int64)(pairs[j:])
				for n := range sums {
					w := (*[group]int8)(strip[group*n:])
					sums[n] += x[0]*int64(w[0]) + x[1]*int64(w[1]) + x[2]*int64(w[2]) + x[3]*int64(w[3])
				}
			}
		}
		for j, both := range pairs {
			sums[i][j], sums[i+1][j] = int32(both), int32((both-int64(int32(both)))>>32)
		}
	}
}

func finishTile(out []float32, sums *tileSums, columns *columnTile, rows *[TileRows]rowRange, outStride int) {
	for i, r := range rows {
		row := (*[TileCols]float32)(out[i*outStride:])
		for j, sum := range &sums[i] {
			unscaled := float32(float32(sum)*r.step) + float32(columns.totals[j]*r.low)
			row[j] = float32(unscaled*columns.scales[j]) + columns.biases[j]
		}
	}
}

func extentOf(values []float32) (low, high float32) {
	low, high = values[0], values[0]
	for _, value := range values {
		low, high = min(low, value), max(high, value)
	}
	return low, high
}

func rescale(to, from, scales, offsets []float32, shift, factor float32) {
	for i, value := range from {
		to[i] = float32((value+shift)*factor*scales[i]) + offsets[i]
	}
}

func moments(values []float32, sums, squares *lanes) {
	for i, value := range values {
		sums[i%vectorLanes] += value
		squares[i%vectorLanes] += float32(value * value)
	}
}

// The assembly reads these by their places.
const (
	atLeastPower = iota
	atMostPower
	atRounder
	atPolynomial // five coefficients, the highest first
	atGELULinear = iota + 4
	atGELUCubic
	atLog2E
)

var constants = [...]float32{
	// Smaller powers would make products too small for a processor's fast path.
	atLeastPower: -60, atMostPower: 60,
	// Adding this leaves a number's nearest integer in the lowest bits.
	atRounder:    1.5 * (1 << 23),
	atPolynomial: 0.00957, 0.0559179, 0.240247, 0.693122, 1,
	// GELU(x) is close to x / (1 + 2^(x(linear + cubic x²))).
	atGELULinear: -1.5957691 * math.Log2E, atGELUCubic: -0.0713548 * math.Log2E,
	atLog2E: math.Log2E,
}

// power2 returns 2^x to five digits.
func power2(x float32) float32 {
	x = min(max(x, constants[atLeastPower]), constants[atMostPower])
	whole := x + constants[atRounder]
	rest, power := x-(whole-constants[atRounder]), constants[atPolynomial]
	for _, coefficient := range constants[atPolynomial+1 : atGELULinear] {
		power = float32(power*rest) + coefficient
	}
	return math.Float32frombits(math.Float32bits(power) + math.Float32bits(whole)<<23)
}

func gelu(values []float32) {
	for i, x := range values {
		values[i] = x / (1 + power2(float32((float32(x*x*constants[atGELUCubic])+constants[atGELULinear])*x)))
	}
}

func exponentiate(values []float32, high float32, sums *lanes) {
	for i, value := range values {
		values[i] = power2(float32((value - high) * constants[atLog2E]))
		sums[i%vectorLanes] += values[i]
	}
}
