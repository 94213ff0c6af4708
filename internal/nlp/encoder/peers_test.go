//go:build shared

package encoder_test

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/subword"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
	"github.com/emend-nlp/emend/models"
)

// fromPeers reads a file of the folder that `python -m adapt_encoder.reference` wrote.
func fromPeers(t *testing.T, name string, into any) []byte {
	data, err := os.ReadFile(filepath.Join(os.Getenv("EMEND_PEERS"), name))
	if err == nil && into != nil {
		err = json.Unmarshal(data, into)
	}
	if err != nil {
		t.Fatalf("%v; run this test through .ci/run encoder", err)
	}
	return data
}

func TestPeerTokeniserAgreesOnTheCorpus(t *testing.T) {
	var texts []struct {
		Text string
		IDs  []int32
	}
	fromPeers(t, "subwords.json", &texts)
	tokenizer, err := subword.Parse(fromPeers(t, "tokenizer.json", nil))
	if err != nil || len(texts) == 0 {
		t.Fatalf("%d texts: %v", len(texts), err)
	}
	subwords := 0
	for _, want := range texts {
		if got := tokenizer.Append(nil, want.Text); !slices.Equal(got, want.IDs) {
			t.Fatalf("%q gave %v, want %v", want.Text, got, want.IDs)
		}
		subwords += len(want.IDs)
	}
	t.Logf("%d subwords agree", subwords)
}

func TestPeerPyTorchAgreesOnTheRealEncoder(t *testing.T) {
	var windows []reference
	fromPeers(t, "windows.json", &windows)
	language := cmp.Or(windows[0].Language, "en")
	folder := models.Folder(language)
	if dir := os.Getenv("EMEND_MODEL"); dir != "" {
		folder = os.DirFS(dir)
	}
	adapter, err := encoder.LoadAdapter(folder)
	if err != nil {
		t.Fatal(err)
	}
	model, err := adapter.Load(t.Context(), language, encoder.Source{})
	if err != nil {
		t.Fatal(err)
	}
	var c comparison
	for _, window := range windows {
		c.read(model, window)
	}
	mean := 0.0
	for _, gap := range c.gaps {
		mean += gap / float64(len(c.gaps))
	}
	slices.Sort(c.gaps)
	rare := c.gaps[len(c.gaps)*99/100]
	t.Logf("probabilities differ by %.4f on average, and one in 100 by %.3f; %d of %d arcs differ",
		mean, rare, c.otherArcs, c.words)
	if mean > 0.01 || rare > 0.1 || c.otherArcs*25 > c.words {
		t.Error("that is too much")
	}
}
