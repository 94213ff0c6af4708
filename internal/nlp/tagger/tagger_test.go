package tagger

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

var toyText = []string{
	"the/DET fish/NOUN swim/VERB", "we/PRON fish/VERB here/ADV", "we/PRON hear/VERB the/DET birds/NOUN",
	"the/DET birds/NOUN sing/VERB here/ADV", "they/PRON like/VERB the/DET swim/NOUN", "they/PRON sing/VERB today/ADV",
}

func plain(text string) (words []Word) {
	for form := range strings.FieldsSeq(text) {
		words = append(words, Word{Form: form})
	}
	return words
}

// trainToy returns a component that holds a tagger of toyText.
func trainToy(t testing.TB) []byte {
	t.Helper()
	tags, places := Inventory([]Tag{{UPOS: "DET"}, {UPOS: "NOUN"}, {UPOS: "VERB"}, {UPOS: "PRON"}, {UPOS: "ADV"}, {UPOS: "DET"}})
	var sentences []Sentence
	for _, line := range slices.Repeat(toyText, 20) {
		var s Sentence
		for pair := range strings.FieldsSeq(line) {
			form, upos, _ := strings.Cut(pair, "/")
			s.Words, s.Tags = append(s.Words, Word{Form: form}), append(s.Tags, places[Tag{UPOS: upos}])
		}
		sentences = append(sentences, s)
	}
	trained, err := Train(tags, sentences, Settings{Bits: 14, Epochs: 3, Margin: 8})
	if err != nil {
		t.Fatal(err)
	}
	w := modelfile.NewWriter(1)
	trained.Put(w)
	return w.Bytes()
}

func toyDecoder(t testing.TB) *Decoder {
	t.Helper()
	r, err := modelfile.Parse("toy.bin", trainToy(t), 1)
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := Get(r)
	if err != nil {
		t.Fatal(err)
	}
	return loaded.NewDecoder()
}

func (d *Decoder) names(words []Tagged) string {
	var names []string
	for _, word := range words {
		names = append(names, d.tagger.tags[word.Tag].UPOS)
	}
	return strings.Join(names, " ")
}

func TestContextDecidesTags(t *testing.T) {
	d := toyDecoder(t)
	for text, want := range map[string]string{
		"they fish today": "PRON VERB ADV", "THE FISH SING": "DET NOUN VERB", "we like the otters": "PRON VERB DET NOUN", "": "",
	} {
		tagged := d.Tag(plain(text))
		if got := d.names(tagged); got != want {
			t.Errorf("%q: %s, want %s", text, got, want)
		}
		for _, word := range tagged {
			var total float32
			for _, marginal := range word.Marginals {
				total += marginal.Probability
			}
			if math.Abs(float64(total-1)) > 1e-4 {
				t.Errorf("%q: marginals sum to %v", text, total)
			}
		}
	}
}

func TestLanguageNarrowsTags(t *testing.T) {
	d, words := toyDecoder(t), plain("we fish here")
	d.Tag(words) // the decoder must not answer the next call from memory
	words[1].Tags = []uint16{uint16(slices.Index(d.tagger.tags, Tag{UPOS: "NOUN"}))}
	if got := d.names(d.Tag(words)); got != "PRON NOUN ADV" {
		t.Errorf("got %s", got)
	}
}

func option(first, last int32, words string, logProb float32) Option {
	return Option{First: first, Last: last, Words: plain(words), LogProb: logProb}
}

func TestTagsAreEvidenceBetweenWords(t *testing.T) {
	d := toyDecoder(t)
	options := []Option{
		option(0, 0, "we", 0), option(1, 1, "here", -0.4), option(1, 1, "hear", -1.1),
		option(2, 2, "the", 0), option(3, 3, "fish", 0),
	}
	alone := d.Decode(options, 0)
	if want := 1 / (1 + math.Exp(-0.7)); alone.Path[1] != 1 || math.Abs(float64(alone.Posteriors[1])-want) > 0.01 {
		t.Errorf("with no weight on the tags: %+v", alone)
	}
	joint := d.Decode(options, 1)
	if joint.Path[1] != 2 || joint.Posteriors[2] < 0.8 || d.names(joint.Words) != "PRON VERB DET NOUN" {
		t.Errorf("with the tags: %+v", joint)
	}
}

func TestOptionsSplitAndJoinTokens(t *testing.T) {
	d := toyDecoder(t)
	result := d.Decode([]Option{
		option(0, 0, "thebirds", -9), option(0, 0, "the birds", -1), option(1, 1, "sing", 0),
		option(2, 2, "to", -4), option(2, 3, "today", -1), option(3, 3, "day", -4),
	}, 0.5)
	if !slices.Equal(result.Path, []int32{1, 2, 4}) || d.names(result.Words) != "DET NOUN VERB ADV" {
		t.Errorf("got %+v", result)
	}
	if p := result.Posteriors; math.Abs(float64(p[3]+p[4]-1)) > 1e-4 || math.Abs(float64(p[3]-p[5])) > 1e-6 {
		t.Errorf("posteriors %v", p)
	}
	if gap := d.Decode([]Option{option(0, 0, "we", 0), option(2, 2, "sing", 0)}, 1); len(gap.Path) != 0 {
		t.Errorf("a token with no option gave the path %v", gap.Path)
	}
}

func TestTrainingIsDeterministic(t *testing.T) {
	if first, second := trainToy(t), trainToy(t); !bytes.Equal(first, second) {
		t.Error("two trainings differ")
	}
}

func BenchmarkTag(b *testing.B) {
	d, words := toyDecoder(b), plain("they fish here today the otters like the swim")
	b.ReportAllocs()
	for b.Loop() {
		d.Tag(words)
	}
}
