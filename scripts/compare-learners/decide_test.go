package main

import (
	"testing"

	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
)

// aDogs asks about "A dogs": whether to change the article, the noun, or neither. The noun is what is wrong.
func aDogs(dropArticle, makeSingular float32) []sentence {
	article := question{Site: choice.Site{Task: choice.Article, Written: choice.Indefinite}, right: choice.Indefinite}
	article.possible[choice.None], article.possible[choice.Indefinite], article.gains[choice.None] = true, true, dropArticle
	noun := question{Site: choice.Site{Task: choice.NounNumber, At: 1, Written: choice.Plural}, right: choice.Singular}
	noun.possible[choice.Singular], noun.possible[choice.Plural] = true, true
	noun.gains[choice.Singular], noun.words[choice.Singular] = makeSingular, "dog"
	pair := question{Site: choice.Site{Task: choice.ArticleNoun, Partner: 1}, first: 0, second: 1}
	return []sentence{{tokens: []string{"A", "dogs"}, questions: []question{article, noun, pair}}}
}

func TestInferenceForbidsAnIndefinitePlural(t *testing.T) {
	alone, joint := system{score: languageModel}, system{score: languageModel, inference: true}
	for _, c := range []struct {
		system    system
		sentences []sentence
		want      string
	}{
		{alone, aDogs(-2, -1), "A dogs"},
		{alone, aDogs(-2, 1), "A dog"},
		{joint, aDogs(-2, -1), "A dog"},
		{joint, aDogs(-1, -2), "Dogs"},
	} {
		s := &c.system.prepare(c.sentences)[0]
		if got := new(lab).corrected(s.sentence, c.system.answer(s, &thresholds{}, nil), singles); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestTuningFindsTheThresholdBetweenRightAndWrongChanges(t *testing.T) {
	y := system{score: languageModel}
	var sentences []sentence
	for n := range 100 {
		s := aDogs(-1, float32(n))
		if n < 90 {
			s[0].questions[1].right = choice.Plural
		}
		sentences = append(sentences, s...)
	}
	prepared := y.prepare(sentences)
	if got := y.f1(prepared, &thresholds{choice.NounNumber: 89}); got != 100 {
		t.Errorf("the exact threshold scores %v", got)
	}
	// The best of the rates that are tried changes nine of the ten wrong nouns, and no right one.
	if got, f1 := y.tune(prepared); got[choice.NounNumber] != 90 || f1 != 200.0*9/19 {
		t.Errorf("got %v with F1 %v", got, f1)
	}
}

func TestOfTypeLeavesTheGoldWhole(t *testing.T) {
	gold := []m2.Sentence{{Annotations: []m2.Annotation{{Edits: []m2.Edit{{Type: "Nn"}, {Type: "SVA"}}}}}}
	kept := ofType(gold, "SVA")[0].Annotations[0].Edits
	if len(kept) != 1 || kept[0].Type != "SVA" || gold[0].Annotations[0].Edits[0].Type != "Nn" {
		t.Errorf("kept %v of %v", kept, gold)
	}
}

func TestPresenceAndChoiceAreCountedApart(t *testing.T) {
	var got accuracy
	unlikelyGap, likelyGap := []float32{-2, -1, -0.7}, []float32{-0.1, -3, -2.5}
	got.add(choice.Definite, unlikelyGap)
	got.add(choice.Indefinite, unlikelyGap)
	got.add(choice.Definite, likelyGap)
	got.add(choice.None, likelyGap)
	if want := (accuracy{sites: 4, absent: 1, presence: 3, choice: 2, combined: 2}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
