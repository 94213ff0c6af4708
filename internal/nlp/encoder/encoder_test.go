package encoder_test

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/nlp/encoder"
	"github.com/emend-nlp/emend/internal/nlp/encoder/encodertest"
)

// reference is what scripts/encoder/adapt_encoder/reference.py writes for one window.
type reference struct {
	Language  string
	Sentences [][]string
	Places    []struct {
		Steps, Replacements, Insertions, Tags []encoder.Choice
		Missing, Wrong                        float32
		Head                                  int32
		Relation                              string
	}
}

// comparison holds the differences between probabilities in 8 bits and in PyTorch's 32.
type comparison struct {
	gaps             []float64
	words, otherArcs int
}

func (c *comparison) add(got, want float32) { c.gaps = append(c.gaps, math.Abs(float64(got-want))) }

func (c *comparison) addLikeliest(got, want []encoder.Choice) {
	share := float32(0)
	if at := slices.IndexFunc(got, func(x encoder.Choice) bool { return x.Index == want[0].Index }); at >= 0 {
		share = got[at].Probability
	}
	c.add(share, want[0].Probability)
}

func (c *comparison) read(model *encoder.Model, r reference) {
	const minNeed = 0.2 // words are compared only where they matter
	rest := r.Places
	for _, s := range model.Read(r.Sentences, true) {
		isTree := formsATree(len(s.Syntax), func(word int32) int32 { return rest[word-1].Head })
		for i, got := range s.Places {
			want := rest[i]
			c.add(got.Missing, want.Missing)
			c.add(got.Wrong[0], want.Wrong)
			if got.Missing > minNeed {
				c.addLikeliest(got.Insertions, want.Insertions)
			}
			if model.StepChance(&got, "replace") > minNeed {
				c.addLikeliest(got.Replacements, want.Replacements)
			}
			if got.Steps != nil {
				c.add(got.Steps[want.Steps[0].Index], want.Steps[0].Probability)
			}
			if i >= len(s.Syntax) {
				continue
			}
			c.addLikeliest(s.Syntax[i].Tags, want.Tags)
			if !isTree { // the reference takes each word's best head, whether or not they make one
				continue
			}
			if c.words++; s.Syntax[i].Head != want.Head || s.Syntax[i].Relation != want.Relation {
				c.otherArcs++
			}
		}
		rest = rest[len(s.Places):]
	}
}

func formsATree(words int, headOf func(word int32) int32) bool {
	roots := 0
	for word := int32(1); int(word) <= words; word++ {
		at := word
		for steps := 0; at != 0 && steps <= words; steps++ {
			at = headOf(at)
		}
		if at != 0 {
			return false
		} else if headOf(word) == 0 {
			roots++
		}
	}
	return roots == 1
}

func TestReadsAsPyTorchDoes(t *testing.T) {
	var r reference
	if err := json.Unmarshal(encodertest.File(t, "reference.json"), &r); err != nil {
		t.Fatal(err)
	}
	var c comparison
	c.read(encodertest.Load(t), r)
	if c.words != 10 || c.otherArcs > 0 || slices.Max(c.gaps) > 0.03 {
		t.Errorf("%d of %d arcs differ, and a probability by %.3f", c.otherArcs, c.words, slices.Max(c.gaps))
	}
}

func TestASharedAdapterReadsEachLanguageAsPyTorchDoes(t *testing.T) {
	var r reference
	if err := json.Unmarshal(encodertest.File(t, encodertest.Shared+"/reference.json"), &r); err != nil {
		t.Fatal(err)
	}
	requests := encodertest.Hub(t)
	adapter, err := encoder.ParseAdapter(encodertest.File(t, encodertest.Shared+"/adapter.safetensors"))
	if err != nil {
		t.Fatal(err)
	}
	backwards, err := adapter.Load(t.Context(), "zz", encoder.Source{})
	if err != nil {
		t.Fatal(err)
	}
	read := backwards.Read([][]string{spaced("eW ekam a derah ekac")}, true)[0]
	if got := backwards.Words[read.Places[3].Replacements[0].Index]; got != " drah" || read.Syntax != nil {
		t.Errorf("it put in %q, and gave the tree %v", got, read.Syntax)
	}

	var log bytes.Buffer
	model, err := adapter.Load(t.Context(), r.Language, encoder.Source{Log: &log})
	if err != nil || log.Len() > 0 || requests.Load() != 2 {
		t.Fatalf("the second language made %d requests and said %q: %v", requests.Load(), &log, err)
	}
	var c comparison
	if c.read(model, r); len(c.gaps) < 50 || slices.Max(c.gaps) > 0.03 {
		t.Errorf("one of %d probabilities differs by %.3f", len(c.gaps), slices.Max(c.gaps))
	}

	const want = "the adapter is for xx, zz, and the model for it"
	if _, err := adapter.Load(t.Context(), "it", encoder.Source{}); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func spaced(text string) (words []string) {
	for word := range strings.FieldsSeq(text) {
		words = append(words, " "+word)
	}
	return words
}

func TestAWindowReadsTheSameBesideAnyOther(t *testing.T) {
	model := encodertest.Load(t)
	long, short := spaced(strings.Repeat("They watch a game ", 9)), spaced("He make a cake")
	alone := model.Read([][]string{short}, true)[0]
	if beside := model.Read([][]string{long, short, long}, true)[1]; !reflect.DeepEqual(beside, alone) {
		t.Errorf("got %v, and alone %v", beside, alone)
	}
	if inContext := model.Read([][]string{short, short}, true)[1]; reflect.DeepEqual(inContext, alone) {
		t.Error("the sentence before it changed nothing")
	}
}

func TestEndlessWordsAndSentencesGetEveryPlaceAndOneTree(t *testing.T) {
	sentences := [][]string{{strings.Repeat("é", 100_000), ""}, spaced(strings.Repeat("We read a good letter ", 300))}
	for i, s := range encodertest.Load(t).Read(sentences, true) {
		for j, word := range s.Syntax {
			if s.Places[j].Steps == nil || len(word.Tags) == 0 || (word.Head == 0) != (word.Relation == "root") {
				t.Fatalf("word %d of sentence %d is %+v", j, i, word)
			}
		}
		words := len(sentences[i])
		isTree := formsATree(words, func(word int32) int32 { return s.Syntax[word-1].Head })
		if !isTree || len(s.Syntax) != words || s.Places[words].Steps != nil {
			t.Errorf("sentence %d has %d words, or is no tree", i, len(s.Syntax))
		}
	}
}

func load(t *testing.T, from encoder.Source) error {
	model, err := encodertest.Adapter(t).Load(t.Context(), "en", from)
	if err == nil && model.Read([][]string{spaced("He makes a good cake")}, true)[0].Syntax[0].Relation != "nsubj" {
		t.Error("the model does not work")
	}
	return err
}

func TestPreparesOnceAndAgainWhenTheCacheIsDamaged(t *testing.T) {
	requests := encodertest.Hub(t)
	var log bytes.Buffer
	for run, prepares := range []bool{true, false, true} {
		log.Reset()
		err := load(t, encoder.Source{Log: &log})
		if err != nil || strings.Contains(log.String(), "Preparing") != prepares || requests.Load() != 2 {
			t.Fatalf("run %d made %d requests and said %q: %v", run, requests.Load(), &log, err)
		}
		cached, _ := filepath.Glob(filepath.Join(os.Getenv("EMEND_CACHE"), "*.bin"))
		if run == 1 && os.Truncate(cached[0], 999) != nil {
			t.Fatal("there is no cached file")
		}
	}
}

func TestAFolderStandsInForTheHub(t *testing.T) {
	requests, dir := encodertest.Hub(t), t.TempDir()
	write := func(name string, data []byte) {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	refuses := func(want string) {
		if err := load(t, encoder.Source{Dir: dir}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	refuses("name a folder that holds the model.safetensors and tokenizer.json of emend/tiny")
	weights := encodertest.File(t, "model.safetensors")
	write("tokenizer.json", encodertest.File(t, "tokenizer.json"))
	write("model.safetensors", slices.Concat(weights[:len(weights)-1], []byte{^weights[len(weights)-1]}))
	refuses("SHA-256 is wrong")
	write("model.safetensors", weights)

	// A cache that cannot be written costs only time.
	t.Setenv("EMEND_CACHE", filepath.Join(dir, "tokenizer.json", "cache"))
	var log bytes.Buffer
	err := load(t, encoder.Source{Dir: dir, Log: &log})
	if err != nil || requests.Load() != 0 || !strings.Contains(log.String(), "set EMEND_CACHE") {
		t.Errorf("it made %d requests and said %q: %v", requests.Load(), &log, err)
	}
}

func TestTheComponentKeepsTheAdapter(t *testing.T) {
	adapter, dir := encodertest.Adapter(t), t.TempDir()
	if err := adapter.Save(dir); err != nil {
		t.Fatal(err)
	}
	if loaded, err := encoder.LoadAdapter(os.DirFS(dir)); err != nil || loaded.Checksum() != adapter.Checksum() {
		t.Errorf("it came back changed: %v", err)
	}
	if _, err := encoder.ParseAdapter(encodertest.File(t, "model.safetensors")); err == nil {
		t.Error("pretrained weights passed for an adapter")
	}
}
