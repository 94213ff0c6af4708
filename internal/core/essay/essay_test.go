package essay

import (
	"slices"
	"testing"
)

func TestFromWordsLaysOutOneSentenceALine(t *testing.T) {
	e := FromWords([][]string{{"Zoë", "ran"}, {}, {"Go"}})
	if e.Text != "Zoë ran\nGo" || !e.Given || len(e.Sentences) != 2 {
		t.Fatalf("got %+v", e)
	}
	if first := &e.Sentences[0]; !slices.Equal(first.Tokens, []Span{{0, 4}, {5, 8}}) || first.Span().In(e.Text) != "Zoë ran" {
		t.Errorf("the first sentence is %+v", first)
	}
}

func TestRespeltWordsFollowTheRespellings(t *testing.T) {
	// "with out a lot" from "with out alot", and a last word as written.
	s := Sentence{
		Tokens:      []Span{{0, 4}, {5, 8}, {9, 10}, {10, 13}, {13, 14}},
		Words:       []Word{{First: 0, Last: 1}, {First: 2, Last: 2}, {First: 3, Last: 3}, {First: 4, Last: 4}},
		Respellings: []Edit{{Span: Span{0, 8}, Confidence: 0.5}, {Span: Span{9, 13}, Confidence: 0.75}},
	}
	if got := s.RespeltWords(); !slices.Equal(got, []float32{0.5, 0.75, 0.75, 0}) || s.WordSpan(0) != (Span{0, 8}) {
		t.Errorf("got %v", got)
	}
}

func TestAnEmptyListAllowsEveryModule(t *testing.T) {
	all, one := Options{}, Options{Correct: []string{"tense"}}
	if !all.Allows("article") || !one.Allows("tense") || one.Allows("article") {
		t.Error("the wrong modules are allowed")
	}
}
