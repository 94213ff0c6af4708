package transformer_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/safetensors"
	"github.com/emend-nlp/emend/internal/ml/transformer"
)

var config = transformer.Config{Layers: 3, Heads: 2, Width: 128, Inner: 64, FirstPosition: 2, Epsilon: 1e-12}

// tiny prepares the encoder of nlp/encoder/encodertest, where its heads are compared with PyTorch's.
func tiny(t *testing.T) *transformer.Reader {
	open := func(name string) *safetensors.File {
		data, err := os.ReadFile("../../nlp/encoder/encodertest/testdata/" + name)
		file, openErr := safetensors.Open(bytes.NewReader(data))
		if err != nil || openErr != nil {
			t.Fatal(err, openErr)
		}
		return file
	}
	pretrained, adapter, w := open("model.safetensors"), open("adapter.safetensors"), modelfile.NewWriter(1)
	transformer.Prepare(w, config, pretrained, adapter, func(int32, []float32) {})
	r, err := modelfile.Parse("tiny", w.Bytes(), 1)
	if err := errors.Join(err, pretrained.Err(), adapter.Err()); err != nil {
		t.Fatal(err)
	}
	return transformer.Get(r, config).NewReader()
}

// last returns the top layer's vectors for the last window.
func last(r *transformer.Reader, windows ...[]int32) (vectors []float32) {
	var lengths []int
	for _, window := range windows {
		lengths = append(lengths, len(window))
	}
	r.Read(slices.Concat(windows...), lengths, func(layer int, rows matrix.Float) {
		for i := rows.Rows - lengths[len(lengths)-1]; i < rows.Rows && layer == config.Layers; i++ {
			vectors = append(vectors, rows.Row(i)...)
		}
	})
	return vectors
}

var window = []int32{0, 40, 300, 7, 2}

func TestVectorsAreThoseOfPyTorch(t *testing.T) {
	// The first four values of the window's third vector, from scripts/encoder's model in 32 bits.
	for i, want := range []float64{-1.006, 0.877, 0.140, -0.050} {
		if got := last(tiny(t), window)[2*config.Width+i]; math.Abs(float64(got)-want) > 0.08 {
			t.Errorf("value %d is %v, want %v", i, got, want)
		}
	}
}

func TestKernelsAndNeighboursChangeNoBit(t *testing.T) {
	r := tiny(t)
	for _, before := range [][][]int32{nil, {{0, 9, 2}}, {slices.Repeat([]int32{77}, 70), {5}}} {
		got := fmt.Sprintf("%.6x", sha256.Sum256(fmt.Append(nil, last(r, append(before, window)...))))
		if got != "990d4b3c160b" {
			t.Errorf("after %d windows the checksum is %s", len(before), got)
		}
	}
}

func TestRefusesShapesThatTheKernelsCannotRun(t *testing.T) {
	narrow := config
	narrow.Heads = 4
	if config.Check() != nil || narrow.Check() == nil {
		t.Errorf("got %v and %v", config.Check(), narrow.Check())
	}
}
