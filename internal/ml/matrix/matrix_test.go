package matrix

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func randomFloat(random *rand.Rand, rows, cols int) (m Float) {
	m.Resize(rows, cols)
	for i := range m.Data {
		m.Data[i] = float32(2 * random.NormFloat64())
	}
	return m
}

func use(tb testing.TB, set kernelSet) {
	before := kernels
	kernels = set
	tb.Cleanup(func() { kernels = before })
}

func everyKernel() []any {
	random := rand.New(rand.NewPCG(7, 8))
	a, b, c := randomFloat(random, 8, 192), randomFloat(random, 192, 128), randomFloat(random, 8, 128)
	c.AddProduct(a, b)
	input, levels, outputs := Range{20, 64}, make([]uint8, 4*192), make([]float32, 4*128)
	input.Quantize(levels, a.Data[:len(levels)])
	layer := NewLightLayer(b, c.Row(0), input)
	layer.Apply(outputs, levels)
	Cell(a.Row(0), a.Row(1)[:64], a.Row(2))
	Add(a.Row(3), a.Row(4))
	terms, sums := make([]int8, 3*128), make([]uint8, 128)
	for i := range terms {
		terms[i] = int8(random.IntN(127) - 63)
	}
	Sum(sums, terms, terms[128:], terms[256:])
	above := slices.Collect(Above(c.Row(1), c.Row(1)[70]))
	return append(everyWideKernel(random), a, b, c, levels, outputs, Dot(levels[:128], layer.weights), sums, above)
}

func TestVectorKernelsGiveThePortableBits(t *testing.T) {
	use(t, portable)
	want := everyKernel()
	for _, set := range supported() {
		use(t, set)
		for i, got := range everyKernel() {
			if !reflect.DeepEqual(got, want[i]) {
				t.Errorf("%s differs in result %d", set.name, i)
			}
		}
	}
}

func TestFusedProductsOfWholeNumbersAreExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	a, b := randomFloat(random, 8, 132), randomFloat(random, 132, 128)
	for _, m := range []Float{a, b} {
		for i, value := range m.Data {
			m.Data[i] = float32(int(value))
		}
	}
	var want, got, turned Float
	want.Resize(8, 128)
	want.AddProduct(a, b)
	want.AddProduct(a, b)
	turned.Transpose(a)
	for _, set := range supported() {
		use(t, set)
		got.Resize(8, 128)
		got.AddFusedProduct(a, b)
		if got.AddTransposedProduct(turned, b); !slices.Equal(got.Data, want.Data) {
			t.Errorf("%s gives %v, want %v", set.name, got.Data[:4], want.Data[:4])
		}
	}
}

func TestLayerIsCloseToTheExactProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	x, weights := randomFloat(random, 4, 32), randomFloat(random, 32, 64)
	var exact Float
	exact.Resize(4, 64)
	exact.AddProduct(x, weights)
	input, levels, outputs := Range{8, 64}, make([]uint8, 4*32), make([]float32, 4*64)
	for i := range 4 {
		input.Quantize(levels[i*32:], x.Row(i))
	}
	NewLayer(weights, make([]float32, 64), input).Apply(outputs, levels)
	for i, got := range outputs {
		if want := exact.Row(i / 64)[i%64]; math.Abs(float64(got-want)) > 2 {
			t.Fatalf("output %d is %v, want %v", i, got, want)
		}
	}
}

func BenchmarkKernels(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	x, weights, y := randomFloat(random, 16, 320), randomFloat(random, 320, 576), randomFloat(random, 16, 576)
	layer, levels := NewLightLayer(weights, y.Row(0), Range{63, 64}), make([]uint8, 4*320)
	for _, set := range supported() {
		use(b, set)
		b.Run(set.name+"/float", func(b *testing.B) {
			for b.Loop() {
				y.AddProduct(x, weights)
			}
		})
		b.Run(set.name+"/integer", func(b *testing.B) {
			for b.Loop() {
				layer.Apply(y.Data, levels)
			}
		})
		b.Run(set.name+"/integer, not light", func(b *testing.B) {
			heavy := layer
			heavy.light = false
			for b.Loop() {
				heavy.Apply(y.Data, levels)
			}
		})
	}
}
