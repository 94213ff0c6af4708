package grammar

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

func TestTheTablesComeFromTheText(t *testing.T) {
	l, _ := tinyLanguage(t)
	var forms []string
	for _, form := range l.Forms {
		forms = append(forms, l.nameOf(form))
	}
	expect(t, slices.Sorted(slices.Values(forms)), "Case=Dat,Nom|Gender=Fem,Masc|Number=Sing", "Case=Dat|Gender=Masc|Number=Sing",
		"Number=Plur|Tense=Pres")
	expect(t, l.Agreeing[:], true, true, false, true)
	if !maps.Equal(l.Fusing, map[string]string{"zu dem": "zum"}) {
		t.Errorf("these fuse: %v", l.Fusing)
	}
	if form, inflects := l.FormOfStep("form:" + forms[2]); form != 2 || !inflects {
		t.Errorf("the step of form 2 is form %d", form)
	}
}

func TestWordsThatWereNotStoredAreReadAlikeInAnyOrder(t *testing.T) {
	first, _ := tinyLanguage(t)
	second := newLanguage(first.tables)
	second.ID("spielte")
	a, b := first.NewWord("Katzen"), second.NewWord("Katzen")
	if a == b || first.Input(a) != second.Input(b) || first.Key(a.Token) != token.Unknown || first.Cased(a.Token) != "Katzen" {
		t.Errorf("got %v as %v, and %v as %v", a, first.Input(a), b, second.Input(b))
	}
	expect(t, []int32{first.NewWord("Zorro").Token, first.NewWord("zorro").Token, first.NewWord("12").Token},
		token.Name, token.Unknown, token.Number)
}

func TestALabelInflectsAndASlipMisinflects(t *testing.T) {
	l, read := tinyLanguage(t)
	form, _ := l.FormBetween(l.ID("der"), l.ID("dem"))
	s := read("Die Katze spielt mit die Hund.")
	changes := l.Inflect(l.Inflect(nil, s, 4, form), s, 1, form)
	if len(changes) != 1 || after(s, changes[0]) != "Die Katze spielt mit dem Hund." {
		t.Errorf("got %v", changes)
	}
	slip, _ := l.Slip(l.ID("dem"), l.ID("die"))
	expect(t, []int32{l.Misinflect(l.ID("der"), slip), l.Misinflect(l.ID("mit"), slip)}, l.ID("die"), token.Absent)
}

func TestChangesAreTypedAndWritten(t *testing.T) {
	l, read := tinyLanguage(t)
	for change, want := range map[string]string{
		"0 1 der":          "R:DET:FORM agreement: Der kleine Hunde spielt zum Cafe.",
		"1 2 kleinen":      "R:ADJ:FORM agreement: Die kleinen Hunde spielt zum Cafe.",
		"2 3 hund":         "R:NOUN:NUM noun-number: Die kleine Hund spielt zum Cafe.",
		"2 3 hunden":       "R:NOUN:FORM word-form: Die kleine Hunden spielt zum Cafe.",
		"3 4 spielen":      "R:VERB:SVA agreement: Die kleine Hunde spielen zum Cafe.",
		"3 4 spielte":      "R:VERB:TENSE tense: Die kleine Hunde spielte zum Cafe.",
		"4 5 zur":          "R:DET:FORM agreement: Die kleine Hunde spielt zur Cafe.",
		"4 5 zu":           "R:DET article: Die kleine Hunde spielt zu Cafe.",
		"4 5 mit":          "R:PREP preposition: Die kleine Hunde spielt mit Cafe.",
		"5 6 café":         "R:SPELL spelling: Die kleine Hunde spielt zum Café.",
		"0 1":              "U:DET article: Kleine Hunde spielt zum Cafe.",
		"2 4 spielt hunde": "R:WO word-order: Die kleine spielt Hunde zum Cafe.",
	} {
		s := read("Die kleine Hunde spielt zum Cafe.")
		c := changing(s, change)
		if kind := l.Classify(s, &c); fmt.Sprintf("%s %s: %s", kind, kind.ModuleName(), after(s, c)) != want {
			t.Errorf("%s is %s %s: %s", change, kind, kind.ModuleName(), after(s, c))
		}
	}
}

func TestOfferedChangesAreFusedOrRefused(t *testing.T) {
	_, read := tinyLanguage(t)
	var got []string
	for _, change := range []string{"3 3 zu", "2 3", "1 2", "2 2 heute", "3 4 der"} {
		s := &correct.Slate{Sentence: read("Hunde spielen nicht dem Hund.")}
		if c := s.Offer(changing(s.Sentence, change), correct.FromLabels); c != nil {
			got = append(got, after(s.Sentence, c.Change))
		}
	}
	expect(t, got, "Hunde spielen nicht zum Hund.", "Hunde spielen nicht der Hund.")
	opening := &correct.Slate{Sentence: read("Dem Hund.")}
	expect(t, []string{after(opening.Sentence, opening.Offer(changing(opening.Sentence, "0 0 zu"), 0).Change)}, "Zum Hund.")

	s := read("Hunde spielen mit dem Hund")
	stop := changing(s, "4 4 .")
	allowed := s.Allows(s, &stop)
	s.Words[3].Norm = "3."
	expect(t, []bool{allowed, s.Allows(s, &stop)}, true, false)
}

func TestAJoinedWordReplacesBothItsParts(t *testing.T) {
	l, read := tinyLanguage(t)
	var got []string
	for _, change := range []string{"1 2 hundespiel", "2 3 hundespiel"} {
		s := &correct.Slate{Sentence: read("Der Hunde Spiel.")}
		c := s.Offer(changing(s.Sentence, change), correct.FromLabels)
		got = append(got, l.Classify(s.Sentence, &c.Change).String()+" "+after(s.Sentence, c.Change))
	}
	expect(t, got, "R:ORTH Der Hundespiel.", "R:ORTH Der Hundespiel.")
}

func TestOnlyAWordThatCanHaveACapitalGetsOneInsideASentence(t *testing.T) {
	_, read := tinyLanguage(t)
	s := read("er spielt mit hund. mit")
	var got []bool
	for i := range 4 {
		capital := s.Recasing(i, letters.Title)
		got = append(got, s.Allows(s, &capital))
	}
	expect(t, got, true, false, false, true)
}

func TestAParagraphKeepsItsFirstSubject(t *testing.T) {
	l, _ := tinyLanguage(t)
	g := newGerman(nil)
	e := &essay.Essay{Text: "Er spielt. Er spielt.\n\nEr spielt."}
	e.Sentences = g.Rules().Split(e.Text)
	g.normalize(e)
	var got []bool
	for i := range e.Sentences {
		s, drop := correct.NewSentence(l, e, i, e.Sentences[i].Words, map[string]int{}), correct.Replace(0, 1)
		got = append(got, l.Allows(&s, &drop))
	}
	expect(t, got, false, true, false)
}

func TestAgreementGoesByWhatEachWordCanBe(t *testing.T) {
	l, read := tinyLanguage(t)
	s := read("Die Hund spielt zum Katze.")
	var got []string
	for _, change := range []string{"0 1 der", "0 1 den", "1 2 hunde", "3 4 zur"} {
		mended, made, _ := s.AgreementOf(l.Concords(nil, s, &correct.Candidate{Change: changing(s, change)}))
		got = append(got, fmt.Sprint(mended, made))
	}
	expect(t, got, "1 0", "0 0", "1 1", "1 0")

	s = read("Dem kleinen Hund.")
	_, made, _ := s.AgreementOf(l.Concords(nil, s, &correct.Candidate{Change: changing(s, "1 2 kleine")}))
	expect(t, []float32{made}, 1)

	words := []essay.Word{
		{UPOS: "AUX", Feats: "VerbForm=Fin", Head: 3}, {UPOS: "NOUN", Head: 3, Deprel: "nsubj"}, {UPOS: "VERB"},
		{Head: 3, Deprel: "conj"},
	}
	alone := finiteVerbOf(words, 1)
	words[3].Head = 2
	expect(t, []int{alone, finiteVerbOf(words, 1)}, 0, -1)
}

func TestEditsLeaveOnlyRealWords(t *testing.T) {
	isReal := RealWords(newGerman(nil))
	expect(t, []bool{isReal("hunden", nil), isReal("hunds", nil), isReal("l'hund", []string{"l'hunde"}), isReal("l'hund", nil)},
		true, false, true, false)
}

func TestATrainedModelMendsItsLearnersErrors(t *testing.T) {
	trainer, g := tinyTrainer(t)
	if err := errors.Join(trainer.TrainReader(10_000), trainer.TrainGrammar()); err != nil {
		t.Fatal(err)
	}
	model, err := Load(os.DirFS(trainer.Job.Out), g)
	if err != nil {
		t.Fatal(err)
	}
	const text = "Die Hunde spielt mit die Katze. Der Hund spielt mit der katze. Die kleine Katze spielt zum Café."
	e := &essay.Essay{Text: text, Sentences: g.Rules().Split(text)}
	checker := correct.NewChecker(model, essay.Options{MinConfidence: essay.DefaultMinConfidence}, nil, true)
	g.normalize(e)
	checker.Detect(e, nil)
	var applied []string
	for i := range e.Sentences {
		settler := correct.Settler{MinConfidence: essay.DefaultMinConfidence, IsReal: RealWords(g), LinksOf: checker.LinksOf}
		settler.Settle(e, &e.Sentences[i])
		for _, edit := range e.Sentences[i].Edits {
			if edit.Applied {
				applied = append(applied, edit.Replacement+" "+edit.Type)
			}
		}
	}
	expect(t, applied, "spielen R:VERB:SVA", "der R:DET:FORM", "Katze R:ORTH")
	if chances := e.Sentences[0].ErrorProbabilities; chances[4] < 0.5 || chances[3] > 0.5 ||
		e.EstimatedErrors["R:DET:FORM"] < 0.5 {
		t.Errorf("the error probabilities are %v, and the estimates %v", chances, e.EstimatedErrors)
	}
}
