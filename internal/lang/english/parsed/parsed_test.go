package parsed_test

import (
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/parsed"
	"github.com/emend-nlp/emend/internal/lang/english/parsed/parsedtest"
)

func TestPhrasesAndDependents(t *testing.T) {
	s := parsed.New(parsedtest.Lexicon(t), parsedtest.Words(
		"How/WRB much/JJ cake/NN//8/obj did/VBD/do/8/aux my/PRP$ old/JJ aunt/NN//8/nsubj:pass eat/VB ?"))
	got := []int{
		s.QuestionPhraseEnd(0), s.QuestionPhraseEnd(1), s.NounPhraseEnd(4), s.NounPhraseEnd(3), s.NounPhraseEnd(parsed.None),
		s.Dependent(7, "nsubj"), s.Dependent(7, "iobj"), s.Dependent(parsed.None, ""), s.Head(99),
	}
	if want := []int{3, -1, 7, -1, -1, 6, -1, -1, -1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	subject, object := s.PronounsFor(6)
	words := []string{s.Word(0), s.Word(9), s.Form(7, lexicon.Past), s.Form(6, lexicon.Past), subject, object}
	if want := []string{"how", "", "ate", "", "she", "her"}; !slices.Equal(words, want) {
		t.Errorf("got %q, want %q", words, want)
	}
}
