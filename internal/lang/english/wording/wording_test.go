package wording

import (
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon/lexicontest"
)

func TestSentencesAreSpacedAsEnglishIs(t *testing.T) {
	var words []essay.Word
	for word := range strings.FieldsSeq("He said , “ do n’t pay $ 5 ( a well - known trick ) ” twice .") {
		words = append(words, essay.Word{Norm: word})
	}
	if got := strings.Join(Sentence(words), ""); got != ` He said, "don't pay $5 (a well-known trick)" twice.` {
		t.Errorf("got %q", got)
	}
}

func TestFormsAndTheirSteps(t *testing.T) {
	english := English{lexicontest.New(t, "go:9 goes:5 went:3 gone:2 going:1 cat", "go V: went  gone  going  goes")}
	for to, want := range map[string]string{"goes": "s", "Went": "past", "gone": "participle", "going": "ing", "cat": ""} {
		if got, related := english.Form("go", to); got != want || related != (want != "") {
			t.Errorf("%s is the form %q, want %q", to, got, want)
		}
	}
	if form, inflects := english.FormOfStep("form:s"); form != int(lexicon.Plural) || !inflects {
		t.Errorf("got %v", form)
	}
	if _, inflects := english.FormOfStep("past"); inflects {
		t.Error("a step without the prefix inflects")
	}
	if got := english.Replacements(2); !slices.Equal(got, []string{" go", " goes"}) {
		t.Errorf("got %q", got)
	}
}
