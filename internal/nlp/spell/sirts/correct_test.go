package sirts

import (
	"math"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig/disambigtest"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

func languageModel(sentences ...[]string) *ngram.OpenVocabulary {
	var text ngram.OpenTrainer
	for range 20 {
		for _, sentence := range sentences {
			for _, item := range sentence {
				text.Add(item, "")
			}
			text.End()
		}
	}
	return text.Train(100, 0)
}

// tiny returns models in which any slip of one letter costs 9 nats. Fish swim, hens lay, you do and I drink tea.
func tiny(t *testing.T, p Params) *Models {
	t.Helper()
	const entries = `kala/kala/NOUN kana/kana/NOUN ujub/ujuma/VERB muneb/munema/VERB sa/sina/PRON joon/jooma/VERB
		teed/tee/NOUN teed/tegema/VERB`
	sources := respell.Sources{
		Reader:   disambigtest.Reader(t, entries, map[string]float64{"kala": 16, "kana": 16}),
		Text:     languageModel([]string{"kala", "ujub"}, []string{"kana", "muneb"}),
		Attested: new(morph.Builder).Build(),
	}
	lemmas := languageModel([]string{"kala NOUN", "ujuma VERB"}, []string{"kana NOUN", "munema VERB"},
		[]string{"sina PRON", "tegema VERB"}, []string{"jooma VERB", "tee NOUN"})
	return &Models{Params: p, Speller: respell.New(respell.Train(sources, respell.Lessons{}, t.Logf), sources), Lemmas: lemmas}
}

func (m *Models) corrected(text string, d Decoder) string {
	words := strings.Fields(text)
	sentence := m.Speller.Read(words)
	for _, c := range m.Correct(&sentence, d) {
		words[c.First] = c.Options[0].Text()
	}
	return strings.Join(words, " ")
}

// With no weight on the language model, the written word has 1 - SlipRate, and each candidate SlipRate e^-cost
// times the chance of its lemma.
func TestSharesWorkedOutByHand(t *testing.T) {
	m := tiny(t, Params{SlipRate: 0.2})
	words := []*respell.Word{m.Speller.Word("kaxa")}
	candidates := []respell.Candidate{
		{Words: []*respell.Word{m.Speller.Word("teed")}, Cost: -float32(math.Log(12))},
		{Words: []*respell.Word{m.Speller.Word("kala")}, Cost: -float32(math.Log(9))},
	}
	const total = 0.8 + 0.2*12 + 0.2*9
	for model, want := range map[Spelling]struct {
		word  string
		share float64
	}{
		Pipeline:     {"teed", 0.2 * 12 / total},
		Marginalised: {"kala", 0.2 * 9 / total}, // "teed" is divided between two lemmas
	} {
		c := m.decide(words, 0, candidates, model)
		best := c.Options[0]
		if !c.Accepted || best.Text() != want.word || math.Abs(float64(best.Probability)-want.share) > 1e-5 {
			t.Errorf("%s: got %s at %v, want %+v", model, best.Text(), best.Probability, want)
		}
	}
}

func TestEachModelReadsTheContext(t *testing.T) {
	m := tiny(t, Params{WordScale: 3, LemmaScale: 3, SlipRate: 0.5})
	for _, model := range []Spelling{Pipeline, Marginalised, HMM} {
		for _, c := range []struct{ text, nonWord, realWord string }{
			{"kaxa ujub", "kala ujub", "kala ujub"},
			{"kaxa muneb", "kana muneb", "kana muneb"},
			{"kana ujub", "kana ujub", "kala ujub"},
			{"sa Kaxa ujub", "sa Kaxa ujub", "sa Kaxa ujub"},
		} {
			nonWord := m.corrected(c.text, Decoder{Spelling: model})
			realWord := m.corrected(c.text, Decoder{Spelling: model, RealWord: true})
			if nonWord != c.nonWord || realWord != c.realWord {
				t.Errorf("%s: got %q and %q, want %+v", model, nonWord, realWord, c)
			}
		}
	}
}

func TestTrigramsChooseTheLemma(t *testing.T) {
	m := tiny(t, Params{})
	for before, want := range map[string]string{"sa": "tegema", "joon": "tee"} {
		got := m.Disambiguate([]*disambig.Word{m.Speller.Word(before).Word, m.Speller.Word("teed").Word})[1]
		if got.Lemma != want || math.Abs(float64(got.Confidence)-0.5*0.997) > 1e-5 {
			t.Errorf("after %s: got %s at %v", before, got.Lemma, got.Confidence)
		}
	}
}

func TestTuneCountsSlips(t *testing.T) {
	m := tiny(t, Params{})
	m.Tune([]respell.Corrected{{Written: strings.Fields("kaxa ujub zzzz"), Meant: strings.Fields("kala ujub zzzz")}})
	if want := (1.0 + 1) / (50 + 3); m.SlipRate != want {
		t.Errorf("the slip rate is %v, want %v", m.SlipRate, want)
	}
}
