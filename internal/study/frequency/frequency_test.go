package frequency

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
)

func smallRun(t *testing.T) *output.Folder {
	return outputtest.Folder(t, []*output.Document{
		outputtest.Document("Big dogs, big {dgos|dogs|R:SPELL|0.9}. Big dog", map[string]string{"level": "10", "task": "a"}),
		outputtest.Document("Big cat", map[string]string{"level": "9", "task": "a"}),
	})
}

func TestTables(t *testing.T) {
	folder := smallRun(t)
	for want, options := range map[string]Options{
		"[big 4 500000 2] [dog 3 375000 1] [cat 1 125000 1]": {Layer: "lemma", Length: 1},
		"[big 4 500000 2]":      {Layer: "written", Length: 1, MinCount: 2},
		"[big dogs 2 500000 1]": {Layer: "normalized", Length: 2},
		"[9 big 1 500000 1 3 500000 0 0] [10 big 3 500000 1 1 500000 0 0]": {Layer: "lemma", Length: 1, MinCount: 4, By: "Level"},
	} {
		options.Warnings = io.Discard
		_, rows, err := Table(t.Context(), folder, options)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for cells, err := range rows {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, fmt.Sprint(cells))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%+v: got %v", options, got)
		}
	}
	for _, options := range []Options{
		{Layer: "tags", Length: 1}, {Layer: "lemma"},
		{Layer: "lemma", Length: 1, By: "age"}, {Layer: "lemma", Length: 1, By: "task"},
	} {
		if _, _, err := Table(t.Context(), folder, options); !usererr.Is(err) {
			t.Errorf("%+v gave %v", options, err)
		}
	}
}

func TestKeyness(t *testing.T) {
	// Both corpora would be expected to have 20.
	likelihood, ratio := keyness(32, 1000, 8, 1000)
	if want := 2 * (32*math.Log(1.6) + 8*math.Log(0.4)); math.Abs(likelihood-want) > 1e-9 || ratio != 2 {
		t.Errorf("got %v and %v", likelihood, ratio)
	}
	if likelihood, ratio := keyness(0, 1000, 4, 1000); math.Abs(likelihood-8*math.Ln2) > 1e-9 || ratio != -3 {
		t.Errorf("an absent word gave %v and %v", likelihood, ratio)
	}
}

func TestASmallMemoryLosesOnlyWhatIsRare(t *testing.T) {
	random := rand.NewZipf(rand.New(rand.NewPCG(1, 1)), 1.2, 1, 2000)
	var documents []*output.Document
	for range 200 {
		var text strings.Builder
		for range 30 {
			fmt.Fprintf(&text, "w%d ", random.Uint64())
		}
		documents = append(documents, outputtest.Document(text.String(), nil))
	}
	whole, small := NewCounter("written", 1), NewCounter("written", 1)
	small.limit = 100
	for _, c := range []*Counter{whole, small} {
		for first := true; first || c.NeedsRecount(); first = false {
			for i, d := range documents {
				c.Add(d, fmt.Sprint(i%2))
			}
		}
	}
	kept := small.Commonest(1)
	if whole.Floor != 0 || small.Floor == 0 || len(kept) < 10 || !slices.Equal(kept, whole.Commonest(small.Floor+1)) ||
		!slices.Equal(small.Keys("1", 1), whole.Keys("1", small.Floor+1)) {
		t.Errorf("above %d, got %v", small.Floor, kept)
	}
}
