package override

import (
	"fmt"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
	"github.com/emend-nlp/emend/schemas"
)

func parse(sheet string) ([]essay.Override, error) {
	var rows [][]string
	var positions []string
	for i, line := range strings.Split(sheet, "\n") {
		rows, positions = append(rows, strings.Split(line, ",")), append(positions, fmt.Sprint("line ", i+1))
	}
	return Parse(rows[0], rows[1:], positions[1:])
}

func TestParse(t *testing.T) {
	got, err := parse("Notes,Word,Normal form,POS\nslang, gonna ,going  to,verb part\n,,,\n" +
		"undecided,ok,,_\nagain,gonna,going to,VERB PART")
	want := essay.Override{Form: "gonna", Norm: "going to", UPOS: "VERB PART"}
	if err != nil || len(got) != 1 || got[0] != want {
		t.Errorf("got %+v, %v", got, err)
	}
	for sheet, want := range map[string]string{
		"teh,the":                  "header row",
		"form,lema,norm\na,b,c":    `"lema" would be ignored`,
		"form,word,lemma\na,a,b":   "mean the same",
		"form,upos\nup,K":          `line 2: "K" is not a UPOS`,
		"form,lemma\n,be":          "line 2: the form is empty",
		"form,feats\nis,sg":        "not a feature",
		"form,lemma\na lot,lot":    "one value for each word",
		"form,lemma\nis,be\nis,am": `line 3: "is" is given another analysis at line 2`,
	} {
		if _, err := parse(sheet); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", sheet, err)
		}
	}
}

// toy mends "teh" and "can dle", and calls every word a noun whose lemma has no final s.
type toy struct{}

func (toy) Tokenize(e *essay.Essay) {
	e.Sentences = (&tokenize.Rules{Clitics: []string{"n't"}}).Split(e.Text)
}

func (toy) Lemmatize(e *essay.Essay) {
	for n := range e.Sentences {
		s := &e.Sentences[n]
		for i := int32(0); int(i) < len(s.Tokens); i++ {
			w := essay.Word{First: i, Last: i, Norm: s.Tokens[i].In(e.Text), UPOS: "NOUN", XPOS: "NN"}
			if w.Norm == "teh" {
				w.Norm = "the"
			} else if strings.HasPrefix(e.Text[s.Tokens[i].Start:], "can dle") {
				w.Norm, w.Last, i = "candle", i+1, i+1
			}
			w.Lemma = strings.TrimSuffix(strings.ToLower(w.Norm), "s")
			s.Words = append(s.Words, w)
			if span := s.WordSpan(len(s.Words) - 1); span.In(e.Text) != w.Norm {
				edit := essay.Edit{Span: span, Replacement: w.Norm, Module: essay.ModuleSpelling, Confidence: 0.9}
				s.Respellings, s.Edits = append(s.Respellings, edit), append(s.Edits, edit)
			}
		}
	}
}

func run(t *testing.T, sheet string, e *essay.Essay, correct ...string) (words string, document schemas.Document) {
	t.Helper()
	overrides, err := parse(sheet)
	if err != nil {
		t.Fatal(err)
	}
	table := NewTable(&essay.Options{Overrides: overrides, Correct: correct}, toy{})
	if !e.Given {
		toy{}.Tokenize(e)
	}
	toy{}.Lemmatize(e)
	table.Apply(e)
	table.Guard(e)
	infer.Settle(e.Sentences[0].Edits, infer.Problem{MinConfidence: 0.5})
	var rows tabulate.Rows
	rows.Add(schemas.Document{}, e)
	for _, row := range rows.Tokens {
		words += fmt.Sprintf("%s/%s/%s/%s%s ", row.Form, row.Norm, row.Lemma, row.UPOS, row.XPOS)
	}
	return strings.TrimSpace(words), rows.Documents[0]
}

func TestApply(t *testing.T) {
	for _, c := range []struct{ sheet, text, words, normalized string }{
		{
			sheet: "form,norm\nkats,cats", text: "Kats KATS",
			words: "Kats/Cats/cat/NOUNNN KATS/CATS/cat/NOUNNN", normalized: "Cats CATS",
		},
		{sheet: "form,norm\nteh,teh", text: "teh", words: "teh/teh/teh/NOUNNN", normalized: "teh"},
		{sheet: "form,norm\nteh,tea", text: "teh", words: "teh/tea/tea/NOUNNN", normalized: "tea"},
		{sheet: "form,lemma,upos\nthe,THE,DET", text: "teh", words: "teh/the/THE/DET", normalized: "the"},
		{sheet: "form,lemma\nteh,x", text: "teh", words: "teh/the/x/NOUNNN", normalized: "the"},
		{
			sheet: "form,upos\nMark,PROPN", text: "mark Mark",
			words: "mark/mark/mark/NOUNNN Mark/Mark/mark/PROPN", normalized: "mark Mark",
		},
		{
			sheet: "form,norm,upos\nalot,a lot,DET _", text: "alot teh",
			words: "a/a/a/DET lot/lot/lot/NOUNNN teh/the/the/NOUNNN", normalized: "a lot the",
		},
		{sheet: "form,norm\ndont,don't", text: "dont", words: "dont/do/do/NOUNNN dont/n't/n't/NOUNNN", normalized: "don't"},
		{sheet: "form,norm\nbus es,buses", text: "bus es", words: "bus/buses/buse/NOUNNN es///X", normalized: "buses"},
		{sheet: "form,norm\ndle,die", text: "can dle", words: "can/can/can/NOUNNN dle/die/die/NOUNNN", normalized: "can die"},
	} {
		words, document := run(t, c.sheet, &essay.Essay{Text: c.text})
		if words != c.words || document.NormalizedText != c.normalized || document.CorrectedText != c.normalized {
			t.Errorf("%q on %q: got %s, normalized %q, corrected %q",
				c.sheet, c.text, words, document.NormalizedText, document.CorrectedText)
		}
	}
}

func TestGivenWordsAreNotCut(t *testing.T) {
	if words, _ := run(t, "form,norm\nalot,a lot", essay.FromWords([][]string{{"alot"}})); words != "alot/a lot/lot/NOUNNN" {
		t.Errorf("got %s", words)
	}
}

func TestCorrectNoneLeavesTheCorrectedLayer(t *testing.T) {
	_, document := run(t, "form,norm\nkat,cat", &essay.Essay{Text: "a kat"}, "none")
	if document.NormalizedText != "a cat" || document.CorrectedText != "a kat" {
		t.Errorf("got %+v", document)
	}
}

func TestGuardDropsOtherModulesEdits(t *testing.T) {
	e := essay.FromWords([][]string{{"two", "sheep"}})
	e.Sentences[0].Edits = []essay.Edit{{Span: essay.Span{End: 3}}, {Span: essay.Span{Start: 4, End: 9}, Replacement: "sheeps"}}
	NewTable(&essay.Options{Overrides: []essay.Override{{Form: "sheep", Norm: "sheep"}}}, toy{}).Guard(e)
	if edits := e.Sentences[0].Edits; len(edits) != 1 || edits[0].End != 3 {
		t.Errorf("got %+v", edits)
	}
}
