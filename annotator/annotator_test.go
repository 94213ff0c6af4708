package annotator

import (
	"fmt"
	"strings"
	"testing"
)

func TestOptionsAndOddTexts(t *testing.T) {
	a, err := New(t.Context(), Options{Correct: []string{"spelling"}, NoParse: true, TagCorrected: true})
	if err != nil {
		t.Fatal(err)
	}
	got, err := a.Annotate("She go to the libary.")
	if err != nil || got.CorrectedText != "She go to the library." || got.Tokens[0].Head != nil || len(got.CorrectedTokens) != 6 {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, err := a.Annotate(""); err != nil || len(got.Tokens) != 0 || got.Foreign {
		t.Errorf("an empty text gave %+v, %v", got, err)
	}
	estonian := "Ma elan väikeses linnas ja käin iga päev koolis. Mulle meeldib väga raamatuid lugeda ja sõpradega olla."
	if got, err := a.Annotate(estonian); err != nil || !got.Foreign || got.CorrectedText != estonian {
		t.Errorf("another language gave %+v, %v", got, err)
	}
	for want, text := range map[string]string{"not UTF-8": "j\xf5gi", "limit of 10 MB": strings.Repeat("a ", 6<<20)} {
		if got, err := a.Annotate(text); got != nil || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	for want, options := range map[string]Options{"built-in languages": {Language: "xx"}, "no built-in priors": {L1: "xx"}} {
		if _, err := New(t.Context(), options); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
