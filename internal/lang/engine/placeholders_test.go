package engine

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tokenize"
)

// meddler is a language that wants to change every word. It first reshapes the words as its test asks.
type meddler struct {
	Language
	reshape func(*essay.Sentence)
	read    string
}

func (m *meddler) Tokenize(e *essay.Essay) { e.Sentences = new(tokenize.Rules).Split(e.Text) }
func (m *meddler) Infer(*essay.Essay)      {}

func (m *meddler) Lemmatize(e *essay.Essay) {
	s := &e.Sentences[0]
	m.read = strings.Join(strings.Fields(e.Text), " ")
	for i, token := range s.Tokens {
		s.Words = append(s.Words, essay.Word{First: int32(i), Last: int32(i), Norm: "x", UPOS: "PROPN", XPOS: "N",
			Feats: "Gender=Fem"})
		s.Respellings = append(s.Respellings, essay.Edit{Span: token})
	}
	m.reshape(s)
}

func (m *meddler) DetectErrors(e *essay.Essay) {
	for _, token := range e.Sentences[0].Tokens {
		e.Sentences[0].Edits = append(e.Sentences[0].Edits, essay.Edit{Span: token})
	}
}

func TestAPlaceholderIsAProperNounThatNothingChanges(t *testing.T) {
	const text, placeholder = "met *FIRST_NAME* too", "*FIRST_NAME*=*FIRST_NAME*/N/true"
	for want, reshape := range map[string]func(*essay.Sentence){
		"met=x/NGender=Fem/false " + placeholder + " too=x/NGender=Fem/false": func(*essay.Sentence) {},
		"met=x/NGender=Fem/false " + placeholder + " too=too//false": func(s *essay.Sentence) { // joined to the next word
			s.Words[1].Last, s.Words = 2, s.Words[:2]
		},
		"met=y/NGender=Fem/false " + placeholder + " too=x/NGender=Fem/false": func(s *essay.Sentence) { // cut in two
			s.Tokens = slices.Replace(s.Tokens, 1, 2, essay.Span{Start: 4, End: 5}, essay.Span{Start: 5, End: 7})
			s.Words = append(s.Words, s.Words[2])
			s.Words[0].Norm, s.Words[3].First, s.Words[3].Last = "y", 3, 3
		},
	} {
		language, e := &meddler{reshape: reshape}, &essay.Essay{Text: text}
		(&Engine{language: language}).Annotate(e)
		s := e.Sentences[0]
		var got []string
		for i, word := range s.Words {
			got = append(got, fmt.Sprintf("%s=%s/%s/%t", s.WordSpan(i).In(text), word.Norm, word.XPOS+word.Feats, word.Protected))
		}
		if strings.Join(got, " ") != want || e.Text != text || language.read != "met Eva too" ||
			len(s.Edits)+len(s.Respellings) != 4 {
			t.Errorf("want %s, got %q after reading %q, with %+v", want, got, language.read, s)
		}
	}
}
