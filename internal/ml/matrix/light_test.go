package matrix

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

func TestASplitLayerGivesTheSameBits(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const inputs, at, outputs = 3 * laneBlock, laneBlock, 2 * TileCols
	layer := NewLightLayer(randomFloat(random, inputs, outputs), randomFloat(random, 1, outputs).Data, Range{20, ZeroLevel})
	var whole, left, right []uint8
	for range TileRows {
		for range inputs {
			whole = append(whole, uint8(random.IntN(MaxLevel+1)))
		}
		row := whole[len(whole)-inputs:]
		left, right = append(left, row[:at]...), append(right, row[at:]...)
	}
	var want, got, firsts [TileRows * outputs]float32
	first, rest := layer.Split(at)
	layer.Apply(want[:], whole)
	first.Apply(firsts[:], left)
	carried := Carried(slices.Collect(slices.Chunk(firsts[:], outputs)))
	for _, set := range supported() {
		use(t, set)
		if rest.Apply(got[:], right, &carried); got != want {
			t.Errorf("%s gives %v, want %v", set.name, got[:4], want[:4])
		}
	}
}

func TestNoLaneOverflowsAtTheHighestLevel(t *testing.T) {
	const inputs = laneBlock
	var weights Float
	weights.Resize(inputs, TileCols)
	for i := range weights.Data {
		weights.Data[i] = float32(1 - i%2*2) // a column is all 1 or all -1
	}
	light := NewLightLayer(weights, make([]float32, TileCols), Range{Scale: 1})
	ones := slices.Repeat([]float32{1}, TileCols)
	w := modelfile.NewWriter(1)
	Layer{weights: slices.Repeat([]int8{127}, inputs*TileCols), scales: ones, biases: ones}.Put(w, "old")
	r, err := modelfile.Parse("test", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	old := GetLayer(r, "old")
	if !light.light || light.weights[0] != 8 || old.light {
		t.Fatalf("the new layer is light: %v, with the weight %d; the old one: %v", light.light, light.weights[0], old.light)
	}
	levels, got := slices.Repeat([]uint8{MaxLevel}, TileRows*inputs), make([]float32, TileRows*TileCols)
	for _, set := range supported() {
		use(t, set)
		// 64 × 127, with each weight rounded up from 7.56.
		if light.Apply(got, levels); got[0] != 8598.215 || got[1] != -8598.215 {
			t.Errorf("%s: the light layer gives %v", set.name, got[:2])
		}
		if old.Apply(got, levels); got[0] != inputs*127*MaxLevel+1 {
			t.Errorf("%s: the old layer gives %v", set.name, got[0])
		}
	}
}
