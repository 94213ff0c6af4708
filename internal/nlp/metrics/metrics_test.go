package metrics

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/fce"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/schemas"
)

// goldOf reads M2 in which "|0" or "|1" stands for the usual last three fields.
func goldOf(t *testing.T, text string) []m2.Sentence {
	t.Helper()
	expand := strings.NewReplacer("|0\n", "|||REQUIRED|||-NONE-|||0\n", "|1\n", "|||REQUIRED|||-NONE-|||1\n")
	gold, err := m2.Read(strings.NewReader(expand.Replace(text + "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return gold
}

func TestMaxMatchText(t *testing.T) {
	for _, c := range []struct {
		name, gold, hypothesis string
		want                   Counts
	}{
		{name: "untouched", gold: "S He go\nA 1 2|||X|||goes|0", hypothesis: "He go", want: Counts{0, 0, 1}},
		{
			name: "the gold's wider span", gold: "S I saw cat\nA 2 3|||X|||a cat|0",
			hypothesis: "I saw a cat", want: Counts{1, 1, 1},
		},
		{
			name: "any listed correction", gold: "S I saw cat\nA 2 3|||X|||a cat||cats|0",
			hypothesis: "I saw cats", want: Counts{1, 1, 1},
		},
		{name: "near wrong edits are one", gold: "S a b c d", hypothesis: "x b c y", want: Counts{0, 1, 0}},
		{name: "far wrong edits are two", gold: "S a b c d e", hypothesis: "x b c d y", want: Counts{0, 2, 0}},
		{name: "a right edit parts wrong ones", gold: "S a b c\nA 1 2|||X|||y|0", hypothesis: "x y z", want: Counts{1, 3, 1}},
		{name: "word order", gold: "S I only can\nA 1 3|||X|||can only|0", hypothesis: "I can only", want: Counts{1, 1, 1}},
		{name: "either twin may go", gold: "S the the end\nA 1 2|||X||||0", hypothesis: "the end", want: Counts{1, 1, 1}},
		{
			name: "the kinder annotator", gold: "S He go\nA 0 1|||X|||They|0\nA 1 1|||X|||do|0\nA 1 2|||X|||goes|1",
			hypothesis: "He goes", want: Counts{1, 1, 1},
		},
		{name: "an empty hypothesis", gold: "S Well\nA 0 1|||X||||0", hypothesis: "", want: Counts{1, 1, 1}},
		{
			name: "an unmended error stays missed", gold: "S odd word\nA 0 1|||UNK|||odd|0",
			hypothesis: "odd word", want: Counts{0, 0, 1},
		},
	} {
		got, err := MaxMatchText(goldOf(t, c.gold), []string{c.hypothesis})
		if err != nil || got.Counts != c.want {
			t.Errorf("%s: got %+v, %v; want %+v", c.name, got, err, c.want)
		}
	}
}

func rowsOf(e *essay.Essay, edits ...essay.Edit) *tabulate.Rows {
	s := &e.Sentences[0]
	for i := range s.Tokens {
		s.Words = append(s.Words, essay.Word{First: int32(i), Last: int32(i)})
	}
	s.Edits = edits
	for _, edit := range edits {
		if edit.Applied && edit.Module == essay.ModuleSpelling {
			s.Respellings = append(s.Respellings, edit)
		}
	}
	var rows tabulate.Rows
	rows.Add(schemas.Document{DocID: "d"}, e)
	return &rows
}

func editOf(start, end int32, kind, module string, confidence float32, alternatives ...string) essay.Edit {
	return essay.Edit{
		Span: essay.Span{Start: start, End: end}, Replacement: alternatives[0], Type: kind, Module: module,
		Confidence: confidence, Applied: confidence >= 0.5, Alternatives: alternatives,
	}
}

func TestMaxMatchBreaksARunDown(t *testing.T) {
	gold := goldOf(t, "S Zoë go in school with bag\nA 1 2|||R:VERB:SVA|||goes|0\nA 2 3|||R:PREP|||to|0\nA 5 6|||M:DET|||a bag|0")
	got, err := MaxMatch(gold, rowsOf(essay.FromWords([][]string{gold[0].Tokens}),
		editOf(5, 7, "R:VERB:SVA", "agreement", 0.9, "goes"),
		editOf(8, 10, "R:PREP", "preposition", 0.6, "at", "to"),
		editOf(23, 23, "M:DET", "article", 0.35, "a ")))
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string][2]any{
		"counts": {got.Counts, Counts{1, 2, 3}},
		"at 0.3": {got.Curve[2].Counts, Counts{2, 3, 3}},
		"at 0.5": {got.Curve[4].Counts, got.Counts},
		"at 0.9": {got.Curve[8].Counts, Counts{1, 1, 3}},
		"k-best": {[]int{got.KBest[0].Found, got.KBest[1].Found}, []int{2, 3}},
		"a type": {got.Types[0], TypeScore{Type: "R:PREP", Applied: 1, Gold: 1, Detected: 1, InTop5: 1}},
		"modules": {got.Modules, []ModuleScore{
			{Module: "agreement", Applied: 1, Confirmed: 1, Precision: 100},
			{Module: "preposition", Applied: 1, Confirmed: 0, Precision: 0},
		}},
		"tenths": {got.Calibration, []Tenth{
			{From: 0.3, To: 0.4, Count: 1, Confirmed: 1, Claimed: 35, Share: 100},
			{From: 0.6, To: 0.7, Count: 1, Confirmed: 0, Claimed: 60, Share: 0},
			{From: 0.9, To: 1, Count: 1, Confirmed: 1, Claimed: 90, Share: 100},
		}},
	} {
		if !reflect.DeepEqual(c[0], c[1]) {
			t.Errorf("%s: got %+v, want %+v", name, c[0], c[1])
		}
	}
	if text := got.String(); !strings.Contains(text, "  all      50.00   33.33  45.45  40.00      1         2     3\n") {
		t.Errorf("the table is\n%s", text)
	}
	if _, err := MaxMatch(goldOf(t, "S Another one"), rowsOf(essay.FromWords([][]string{{"This", "one"}}))); err == nil {
		t.Error("a run over other sentences was scored")
	}
}

func TestWordChanges(t *testing.T) {
	got := wordChanges([]rune("Él isn’t in door, a lot so happy"), "él isn't indoor a lot; very sad now")
	if want := []wordChange{{9, 16, "indoor"}, {24, 32, "very sad now"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSpellingMeasures(t *testing.T) {
	gold, err := fce.Read(strings.NewReader(`{"id": 7, "text": "He go too the libary at nite",` +
		`"edits": [[0, [[3, 5, "goes", "AGV"], [6, 9, "to", "SX"], [14, 20, "library", "S"], [24, 28, "night", "S"]]]]}`))
	if err != nil {
		t.Fatal(err)
	}
	input := gold[0].SpellingInput()
	if gold[0].ID != "7#0" || input != "He goes too the libary at nite" {
		t.Fatalf("got %q and %q", gold[0].ID, input)
	}
	respell := func(start, end int32, alternatives ...string) essay.Edit {
		return editOf(start, end, essay.TypeSpelling, essay.ModuleSpelling, 0.8, alternatives...)
	}
	asWritten := rowsOf(essay.FromWords([][]string{strings.Fields(gold[0].Text)}),
		respell(0, 2, "We"), respell(6, 9, "two"), respell(14, 20, "library"), respell(24, 28, "nice", "note", "night"))
	got, err := Misspellings(gold, asWritten)
	if err != nil || got.Counts != (Counts{1, 3, 2}) || *got.FalseAlarms != 142.86 ||
		got.KBest[1].OfDetected != 50 || got.KBest[2].OfDetected != 100 {
		t.Errorf("misspellings: got %+v, %v", got, err)
	}
	if _, err := Spelling(gold, asWritten); err == nil || !strings.Contains(err.Error(), "--spelling-input") {
		t.Errorf("a run over the wrong texts gave %v", err)
	}
	got, err = Spelling(gold, rowsOf(essay.FromWords([][]string{strings.Fields(input)}), respell(8, 11, "to")))
	realWord := TypeScore{Type: "SX", Gold: 1, Found: 1, Recall: 100, Detected: 1, InTop5: 1}
	if err != nil || got.Counts != (Counts{1, 1, 3}) || got.Types[1] != realWord {
		t.Errorf("spelling: got %+v, %v", got, err)
	}
}

func TestUD(t *testing.T) {
	gold := []conllu.Sentence{{Words: []conllu.Word{
		{Form: "Koolimaja", Lemma: "kooli_maja", UPOS: "NOUN", Head: 2, Deprel: "nsubj:cop"},
		{Form: "sur", Lemma: "suur", UPOS: "ADJ", Feats: "Typo=Yes", Deprel: "root"},
	}}}
	got, err := UD(gold, &tabulate.Rows{Tokens: []schemas.Token{
		{Form: "Koolimaja", Lemma: "koolimaja", UPOS: "NOUN", Head: new(int32(2)), Deprel: "nsubj", LemmaConfidence: 0.9},
		{Form: "sur", Lemma: "sur", UPOS: "ADJ", Head: new(int32(0)), Deprel: "dep", LemmaConfidence: 0.2},
	}})
	if err != nil {
		t.Fatal(err)
	}
	review := ReviewYield{Percent: 5, Words: 1, Caught: 1, LemmaErrors: 1, Share: 100}
	figures := []float64{got.UPOS, got.XPOS, got.Feats, got.Lemma, got.TypoLemma, got.UAS, got.LAS}
	if !slices.Equal(figures, []float64{100, 100, 100, 50, 0, 100, 50}) || got.Typos != 1 || got.Review[2] != review {
		t.Errorf("got %+v", got)
	}
}
