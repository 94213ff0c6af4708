package disambig

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

func near(got float32, want float64) bool { return math.Abs(float64(got)-want) < 1e-5 }

// threeTags has two tags of nouns and one of verbs.
var threeTags = &Model{coarse: []uint16{0, 1, 2}, facets: facetsOf([]tagger.Tag{
	{UPOS: "NOUN", Feats: "Case=Nom"}, {UPOS: "NOUN", Feats: "Case=Par"}, {UPOS: "VERB"},
})}

func wordOf(origin morph.Origin, readings ...morph.Reading) *Word {
	return &Word{Case: letters.Lower, Analysis: morph.Analysis{Readings: readings, Origin: origin}}
}

func TestReadingsOfOneLemmaOutweighALikelierTag(t *testing.T) {
	w := wordOf(morph.Listed,
		morph.Reading{Lemma: "tegema", Tag: 2}, morph.Reading{Lemma: "tee"}, morph.Reading{Lemma: "tee", Tag: 1})
	marginals := []tagger.Scored{{Tag: 2, Probability: 0.4}, {Tag: 1, Probability: 0.35}, {Tag: 0, Probability: 0.25}}
	got := (&Chooser{model: threeTags}).pick(w, []float32{0.8, 0.1, 0.1}, marginals)
	if got.Reading != &w.Readings[2] || !near(got.Confidence, (0.35+0.25)*0.997) {
		t.Errorf("got %+v at %v", got.Reading, got.Confidence)
	}
}

func TestPriorSharesOneTagAmongLemmas(t *testing.T) {
	for origin, trust := range map[morph.Origin]float64{morph.Treebank: 0.997, morph.Compound: 0.97, morph.Guessed: 0.9} {
		w := wordOf(origin, morph.Reading{Lemma: "palk"}, morph.Reading{Lemma: "pale"}, morph.Reading{Lemma: "palgama", Tag: 2})
		w.Prior = []float32{0.1, 0.3, 0.6}
		marginals := []tagger.Scored{{Tag: 0, Probability: 0.8}, {Tag: 2, Probability: 0.2}}
		got := (&Chooser{model: threeTags}).pick(w, w.Prior, marginals)
		if got.Lemma != "pale" || !near(got.Confidence, 0.8*0.3/(0.1+0.3)*trust) {
			t.Errorf("origin %d: got %s at %v", origin, got.Lemma, got.Confidence)
		}
		if alone := w.Choice(1); w.Likeliest().Lemma != "palgama" || !near(alone.Confidence, 0.3*trust) {
			t.Errorf("origin %d, out of context: %s is likeliest, and pale has %v", origin, w.Likeliest().Lemma, alone.Confidence)
		}
	}
}

func TestTaggerIsSparedLexicalFeaturesAndNegligibleTags(t *testing.T) {
	tag := morph.Tag{UPOS: "ADJ", XPOS: "A", Feats: "Case=Gen|Degree=Cmp|Number=Sing"}
	if got := coarsen(tag); got != (tagger.Tag{UPOS: "ADJ", Feats: "Case=Gen|Number=Sing"}) {
		t.Errorf("got %+v", got)
	}
	var shown tagger.Word
	w := wordOf(morph.Listed, morph.Reading{Tag: 2}, morph.Reading{Tag: 1}, morph.Reading{Tag: 0})
	if threeTags.present(w, []float32{0.9996, 0.0001, 0.0003}, &shown); !slices.Equal(shown.Tags, []uint16{2, 0}) {
		t.Errorf("the tagger may choose among %v", shown.Tags)
	}
}

// trained returns a model, as it comes back from its file, of a language in which "teed" is a verb after "sa".
func trained(t *testing.T) (*Reader, *modelfile.Reader) {
	t.Helper()
	tags := morph.NewTagset(nil)
	var lexicon morph.Builder
	var sentences [][]morph.Example
	for _, line := range slices.Repeat([]string{"sa/sina/PRON teed/tegema/VERB", "joon/jooma/VERB teed/tee/NOUN"}, 20) {
		var sentence []morph.Example
		for entry := range strings.FieldsSeq(line) {
			cells := strings.Split(entry, "/")
			word := morph.Example{Form: cells[0], Lemma: cells[1], Tag: tags.Add(morph.Tag{UPOS: cells[2]})}
			lexicon.Add(word.Form, word.Lemma, word.Tag)
			sentence = append(sentence, word)
		}
		sentences = append(sentences, sentence)
	}
	analyser := &morph.Analyser{Tags: tags, Observed: morph.Observe(slices.Concat(sentences...), tags), Lexicon: lexicon.Build()}
	m, err := Train([]Fold{{analyser, sentences}}, nil, tagger.Settings{Bits: 12, Epochs: 3})
	if err != nil {
		t.Fatal(err)
	}
	w := modelfile.NewWriter(1)
	m.Put(w)
	file, err := modelfile.Parse("tagger.bin", w.Bytes(), 1)
	if err != nil {
		t.Fatal(err)
	}
	if m, err = Get(file, tags); err != nil {
		t.Fatal(err)
	}
	return m.Reader(analyser, nil), file
}

func (r *Reader) readAll(text string) (words []*Word) {
	for form := range strings.FieldsSeq(text) {
		words = append(words, r.Read(form))
	}
	return words
}

func TestContextChoosesTheLemma(t *testing.T) {
	r, _ := trained(t)
	chooser := r.model.NewChooser()
	for text, want := range map[string]string{"sa teed": "tegema", "joon teed": "tee", "Sa TEED": "tegema", "Joon TEED": "tee"} {
		if got := chooser.Choose(r.readAll(text), nil)[1]; got.Lemma != want {
			t.Errorf("%s: got %s at %v", text, got.Lemma, got.Confidence)
		}
	}
	words := r.readAll("sa teed")
	words[1] = r.Narrow(words[1], "tee", "NOUN")
	if got := chooser.Choose(words, nil)[1]; got.Lemma != "tee" || !near(got.Confidence, 0.997) {
		t.Errorf("a narrowed word gave %s at %v", got.Lemma, got.Confidence)
	}
}

func TestNamesAreTheCapitalsThatNoPlaceExplains(t *testing.T) {
	r, _ := trained(t)
	words, names := r.readAll(`" Mari , Jaan : " Tule siia Mari ! Kohe`), Names{}
	names.Note(words)
	var got []string
	for _, w := range words {
		if names.Inside(w) {
			got = append(got, w.Form)
		}
	}
	if !slices.Equal(got, []string{"Mari", "Jaan", "Mari"}) {
		t.Errorf("got %q", got)
	}
}

func TestModelRefusesOtherTags(t *testing.T) {
	_, file := trained(t)
	if _, err := Get(file, morph.NewTagset(nil)); err == nil || !strings.Contains(err.Error(), "other tags") {
		t.Errorf("got %v", err)
	}
}
