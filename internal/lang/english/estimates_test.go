package english_test

import (
	"io/fs"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/lang/english"
	"github.com/emend-nlp/emend/models"
	"github.com/emend-nlp/emend/schemas"
)

const weakEssay = "My mother work in hospital and my father is teacher. Yesterday we go to the libary and I did many mistake."

func builtInFiles(t *testing.T) fs.FS {
	t.Helper()
	model, err := fs.Sub(models.Files, "en")
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func rowsWith(t *testing.T, options essay.Options, essays ...*essay.Essay) (rows tabulate.Rows) {
	t.Helper()
	g, err := engine.New(builtInFiles(t), options)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range essays {
		g.Annotate(e)
		rows.Add(schemas.Document{}, e)
	}
	return rows
}

func TestEstimatesFollowTheTextAndNotTheOptions(t *testing.T) {
	const sound = "My mother works in a hospital, and my father is a teacher. Yesterday we went to the library together."
	rows := rowsWith(t, essay.Options{MinConfidence: essay.DefaultMinConfidence},
		&essay.Essay{Text: weakEssay}, &essay.Essay{Text: sound}, &essay.Essay{Text: weakEssay, Foreign: true})
	weak, total := rows.Documents[0].EstimatedByType, 0.0
	for _, expected := range weak {
		total += expected
	}
	ofSentences := func(first int) float64 {
		return *rows.Sentences[first].ErrorsEstimated + *rows.Sentences[first+1].ErrorsEstimated
	}
	if total < 4 || total > 10 || math.Abs(total-ofSentences(0)) > 0.01 || ofSentences(2) > total/3 || weak["R:SPELL"] < 0.6 {
		t.Errorf("got %v in all, %v by sentence and %v in sound text, as %v", total, ofSentences(0), ofSentences(2), weak)
	}
	if rows.Documents[2].EstimatedByType != nil || rows.Sentences[4].ErrorsEstimated != nil {
		t.Error("an essay in another language has an estimate")
	}
	rows = rowsWith(t, essay.Options{MinConfidence: 0.9, Correct: []string{"article"}}, &essay.Essay{Text: weakEssay, L1: "ja"})
	if got := rows.Documents[0].EstimatedByType; !maps.Equal(got, weak) {
		t.Errorf("other options moved the estimate to %v", got)
	}
	for _, options := range []essay.Options{{Correct: []string{"spelling"}}, {Decoder: "no-correction"}} {
		if got := rowsWith(t, options, &essay.Essay{Text: weakEssay}).Documents[0].EstimatedByType; got != nil {
			t.Errorf("%+v gave the estimate %v", options, got)
		}
	}
}

func TestTheCorrectedLayerHasItsOwnLemmas(t *testing.T) {
	rows := rowsWith(t, essay.Options{MinConfidence: essay.DefaultMinConfidence, TagCorrected: true},
		&essay.Essay{Text: "My father is teacher. He have two child."})
	var got []string
	for _, token := range rows.CorrectedTokens {
		if token.WrittenToken == nil || token.Lemma == "have" {
			got = append(got, token.Form, token.XPOS, token.Deprel)
		}
	}
	if want := []string{"a", "DT", "det", "has", "VBZ", "root"}; !slices.Equal(got, want) {
		t.Errorf("got %q in %q", got, rows.Documents[0].CorrectedText)
	}
}

func TestCommonWords(t *testing.T) {
	words, err := english.CommonWords(builtInFiles(t), 1000)
	if err != nil || len(words) != 1000 || words[0] != "the" || slices.Contains(words, "london") {
		t.Fatalf("got %q, %v", words, err)
	}
	for _, word := range []string{"i", "n't", "people", "went"} {
		if !slices.Contains(words, word) {
			t.Errorf("%q is not among the commonest", word)
		}
	}
}
