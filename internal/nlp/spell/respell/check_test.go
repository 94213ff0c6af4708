package respell

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/boost/boosttest"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/morph/disambig/disambigtest"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

// tiny returns a speller with no ranker. It has one listed misspelling, and any other slip of one letter costs 9 nats.
func tiny(t *testing.T) *Speller {
	t.Helper()
	const entries = `on/olema/VERB maja/maja/NOUN majas/maja/NOUN maju/maja/NOUN kala/kala/NOUN kana/kana/NOUN kogu/kogu/NOUN
		aeg/aeg/NOUN bussi/buss/NOUN juht/juht/NOUN bussijuht/bussijuht/NOUN tähtis/tähtis/ADJ Tartu/Tartu/PROPN`
	uses := map[string]float64{"on": 64, "maja": 64, "majas": 16, "kala": 64, "kana": 16, "kogu": 64, "aeg": 64, "bussijuht": 16}
	var text ngram.OpenTrainer
	for _, word := range strings.Fields("on bussijuht on bussijuht") {
		text.Add(word, "word")
	}
	for n := range 100 { // rare words, so that each word outside the model has its own share of their class
		text.Add(fmt.Sprint("w", n), "word")
		text.Add(fmt.Sprint("N", n), "name")
	}
	text.End()
	var pairs morph.Builder
	pairs.Add("tahtis", "tähtis", 0)
	return New(&Model{channel: errormodel.Train(nil), pairs: pairs.Build()}, Sources{
		Reader: disambigtest.Reader(t, entries, uses), Text: text.Train(10, 0), Attested: new(morph.Builder).Build(),
	})
}

// ranking gives the tiny speller a ranker, for which the best candidate has one probability and the others another.
func ranking(t *testing.T, best, others float64) *Speller {
	t.Helper()
	s := tiny(t)
	s.ranker = boosttest.Stump{Feature: "rank", Threshold: 0.5, Above: others, Otherwise: best}.Forest(t, featureNames)
	return s
}

// checked shows each doubt like "0-0 kala 0.60 kana 0.10", with a star after one that is accepted.
func checked(s *Speller, text string) string {
	sentence := s.Read(strings.Fields(text))
	var shown []string
	for _, p := range s.Check(&sentence) {
		shown = append(shown, fmt.Sprintf("%d-%d", p.First, p.Last))
		for _, option := range p.Options {
			shown = append(shown, fmt.Sprintf("%s %.2f", option.Text(), option.Probability))
		}
		if p.Accepted {
			shown = append(shown, "*")
		}
	}
	return strings.Join(shown, " ")
}

func TestCheck(t *testing.T) {
	s := ranking(t, 0.6, 0.1)
	for text, want := range map[string]string{
		"on maja":       "",
		"on kaxa":       "1-1 kala 0.60 kana 0.10 *",
		"Kaxa on":       "0-0 Kala 0.60 Kana 0.10 *",
		"on Kaxa":       "", // a name
		"Tarttu on":     "", // names differ by a letter all the time
		"on tarttu":     "1-1 Tartu 0.60 *",
		"on Tahtis":     "1-1 Tähtis 0.60 *",
		"on koguaeg":    "1-1 kogu aeg 0.60 *",
		"on bussi juht": "1-2 bussijuht 0.60 *",
		"on kal4 KAXA":  "",
	} {
		if got := checked(s, text); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestAcceptance(t *testing.T) {
	for _, c := range []struct {
		speller    *Speller
		text, want string
	}{
		{ranking(t, 0.36, 0.1), "kaxa", "0-0 kala 0.36 kana 0.10 *"},
		{ranking(t, 0.34, 0.1), "kaxa", "0-0 kala 0.34 kana 0.10"},
		{ranking(t, 0.2, 0.1), "majaz", "0-0 maja 0.20 majas 0.10"},
		{ranking(t, 0.3, 0.1), "majaz", "0-0 maja 0.30 majas 0.10 *"}, // forms of one lemma count together
		{ranking(t, 0.9, 0.6), "kaxa", "0-0 kala 0.60 kana 0.40 *"},
		{ranking(t, 0.02, 0.01), "kaxa", ""},
		{ranking(t, 0.49, 0.1), "on bussi juht", "1-2 bussijuht 0.49"}, // real words need more
		{tiny(t), "kaxa tahtis", "1-1 tähtis 0.90 *"},
	} {
		if got := checked(c.speller, c.text); got != c.want {
			t.Errorf("%s: got %q, want %q", c.text, got, c.want)
		}
	}
}

func TestProtectedWordIsNotDoubted(t *testing.T) {
	s := ranking(t, 0.6, 0.1)
	sentence := s.Read(strings.Fields("kaxa on bussi juht"))
	sentence.Protected = []bool{true, false, false, true}
	if got := s.Check(&sentence); len(got) > 0 {
		t.Errorf("got %+v", got)
	}
}

func TestFeaturesAreFilledUnderTheirNames(t *testing.T) {
	s := ranking(t, 0.6, 0.1)
	sentence := s.Read(strings.Fields("on kaxa"))
	second := s.describe(nil, &sentence, 1, 1, s.Candidates(sentence.Words[1]))[1] // "kana", with 16 uses to the 64 of "kala"
	for name, want := range map[string]float64{
		"margin": -0.8 * math.Log(64/16), "rank": 1,
		"origin": float64(morph.Guessed), "letters": 4, "rivals": 2, "source": float64(Near), "edits": morph.PlainEdit,
		"distance": 1, "cost": 9, "meant-support": morph.MaxSupport, "meant-text-level": 9, "same-start": 1, "same-ending": 1,
		"length-change": 0, "shorter-part": 4, "lead": 9,
	} {
		if got := second[slices.Index(featureNames, name)]; math.Abs(float64(got)-want) > 1e-4 {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
}

func TestOnlyMendedNonWordsAndJoinsAreMined(t *testing.T) {
	c := Corrected{Written: strings.Fields("kaxa maja bussi juht"), Meant: strings.Fields("kala majas bussijuht")}
	want := []errormodel.Pair{{Typed: "kaxa", Intended: "kala"}, {Typed: "bussi juht", Intended: "bussijuht"}}
	if got := tiny(t).mine(&c); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
