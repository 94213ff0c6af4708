package engine

import (
	"fmt"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/schemas"
)

// scripted makes the edits that it is given, and takes a word's first three letters for its lemma.
type scripted struct{ edits []essay.Edit }

func (scripted) Modules() []string       { return nil }
func (scripted) Tokenize(e *essay.Essay) { e.Sentences = new(tokenize.Rules).Split(e.Text) }
func (scripted) Parse(*essay.Essay)      {}
func (scripted) Infer(*essay.Essay)      {}

func (scripted) Lemmatize(e *essay.Essay) {
	for i := range e.Sentences {
		s := &e.Sentences[i]
		for j, token := range s.Tokens {
			form, tag := token.In(e.Text), "X"
			if strings.ContainsAny(form, ".,") {
				tag = "PUNCT"
			}
			lemma := []rune(strings.ToLower(form))
			s.Words = append(s.Words, essay.Word{
				First: int32(j), Last: int32(j), Norm: form, Lemma: string(lemma[:min(3, len(lemma))]), UPOS: tag,
			})
		}
	}
}

func (l scripted) DetectErrors(e *essay.Essay) {
	for i := range e.Sentences {
		for _, edit := range l.edits {
			if span := e.Sentences[i].Span(); span.Start <= edit.Start && edit.End <= span.End {
				e.Sentences[i].Edits = append(e.Sentences[i].Edits, edit)
			}
		}
	}
}

func TestCorrectedTokensAreAnalysedAndAligned(t *testing.T) {
	const text = "Zoë did mistake. It is fine. People like very it but the cat bark, We go."
	var language scripted
	done := 0
	for _, c := range []struct{ before, original, replacement string }{
		{"Zoë ", "did", "made"}, {" ", "", "a "}, {"fine. ", "People", "The people"}, {"like ", "very it", "it very"},
		{"", "", ","}, {"but ", "the ", ""}, {"cat ", "bark", "is barking"}, {"", ",", "."},
	} {
		start := done + strings.Index(text[done:], c.before+c.original) + len(c.before)
		done = start + len(c.original)
		span := essay.Span{Start: int32(start), End: int32(done)}
		language.edits = append(language.edits, essay.Edit{Span: span, Replacement: c.replacement, Applied: true})
	}
	e := &essay.Essay{Text: text}
	(&Engine{language: language, options: essay.Options{TagCorrected: true}}).Annotate(e)
	var rows tabulate.Rows
	rows.Add(schemas.Document{}, e)
	var got []string
	for _, c := range rows.CorrectedTokens {
		source := "+"
		if c.WrittenToken != nil {
			source = fmt.Sprint(*c.WrittenToken)
		}
		got = append(got, fmt.Sprintf("%d:%s:%s", c.Sentence, c.Lemma, source))
		if cut := string([]rune(rows.Documents[0].CorrectedText)[c.CharStart:c.CharEnd]); cut != c.Form {
			t.Errorf("the offsets of %q hold %q", c.Form, cut)
		}
	}
	const want = "1:zoë:1 1:mad:2 1:a:+ 1:mis:3 1:.:4 2:it:1 2:is:2 2:fin:3 2:.:4 " +
		"3:the:+ 3:peo:1 3:lik:2 3:it:4 3:ver:3 3:,:+ 3:but:5 3:cat:7 3:is:+ 3:bar:8 3:.:9 3:we:10 3:go:11 3:.:12"
	if strings.Join(got, " ") != want {
		t.Errorf("got  %s\nwant %s", strings.Join(got, " "), want)
	}
}
