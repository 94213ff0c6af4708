// Package outputtest makes small output folders from marked-up essays, for tests that need no model.
package outputtest

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

var mark = regexp.MustCompile(`\{([^{}|]*)\|([^{}|]*)\|([A-Z:]+)\|([0-9.]+)\}`)

// Document annotates a text whose edits are written {original|replacement/alternative|TYPE|confidence}.
// An edit is applied from 0.5, and an original that starts with "<" repeats the text just before it.
// A lemma is the intended word in lower case without a final s, and the longer it is the less certain.
// Each word depends on the next.
func Document(markup string, metadata map[string]string) *output.Document {
	e := &essay.Essay{}
	var edits []essay.Edit
	done := 0
	for _, at := range mark.FindAllStringSubmatchIndex(markup, -1) {
		field := func(i int) string { return markup[at[2*i]:at[2*i+1]] }
		original, repeats := strings.CutPrefix(field(1), "<")
		if e.Text += markup[done:at[0]]; !repeats {
			e.Text += original
		}
		confidence, _ := strconv.ParseFloat(field(4), 32)
		edit := essay.Edit{
			Span: essay.Span{Start: int32(len(e.Text) - len(original)), End: int32(len(e.Text))}, Type: field(3), Module: "usage",
			Confidence: float32(confidence), Applied: confidence >= 0.5 && field(3) != essay.TypeUnknown,
			Alternatives: strings.Split(field(2), "/"),
		}
		if edit.Replacement = edit.Alternatives[0]; edit.Type == essay.TypeSpelling || edit.Type == essay.TypeUnknown {
			edit.Module = essay.ModuleSpelling
		}
		edits, done = append(edits, edit), at[1]
	}
	e.Text += markup[done:]
	e.Sentences = new(tokenize.Rules).Split(e.Text)
	for i := range e.Sentences {
		s := &e.Sentences[i]
		for ; len(edits) > 0 && edits[0].End <= s.Span().End; edits = edits[1:] {
			if s.Edits = append(s.Edits, edits[0]); edits[0].Applied && edits[0].Module == essay.ModuleSpelling {
				s.Respellings = append(s.Respellings, edits[0])
			}
		}
		analyse(e.Text, s)
	}
	var rows tabulate.Rows
	rows.Add(schemas.Document{Source: "essays.csv", Metadata: metadata}, e)
	return &output.Document{Document: rows.Documents[0], Sentences: rows.Sentences, Tokens: rows.Tokens, Edits: rows.Edits}
}

func analyse(text string, s *essay.Sentence) {
	for i := 0; i < len(s.Tokens); i++ {
		span := s.Tokens[i]
		word := essay.Word{
			First: int32(i), Norm: span.In(text), UPOS: "NOUN", XPOS: "NN", Head: int32(len(s.Words) + 2), Deprel: "dep",
		}
		for _, edit := range s.Edits {
			word.Unknown = word.Unknown || edit.Span == span && edit.Type == essay.TypeUnknown
		}
		for _, edit := range s.Respellings {
			if edit.Start == span.Start {
				for word.Norm = edit.Replacement; s.Tokens[i].End < edit.End; {
					i++
				}
			}
		}
		if strings.ContainsAny(word.Norm, `.,!?"`) {
			word.UPOS, word.XPOS = "PUNCT", "."
		}
		word.Last, word.Lemma = int32(i), strings.ToLower(word.Norm)
		if len(word.Lemma) > 3 {
			word.Lemma = strings.TrimSuffix(word.Lemma, "s")
		}
		word.LemmaConfidence = 1 / (1 + float32(len(word.Lemma))/20)
		s.Words = append(s.Words, word)
	}
	last := &s.Words[len(s.Words)-1]
	last.Head, last.Deprel = 0, "root"
}

// Folder writes documents and rejects as a finished run, and gives the documents their ids.
func Folder(t testing.TB, documents []*output.Document, rejects ...schemas.Reject) *output.Folder {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	ctx, dir := t.Context(), filepath.Join(t.TempDir(), "out")
	out, err := output.Create(ctx, dir, output.Manifest{
		Inputs:  output.Inputs{Paths: []string{"corpus/essays.csv"}, Files: 1},
		Options: map[string]string{"correct": "all", "min-confidence": "0.5"},
		Model:   output.Model{Language: "zxx", Fingerprint: "0123"},
	}, false)
	check(err)
	defer out.Close(ctx)
	for i, d := range documents {
		d.DocID = fmt.Sprintf("essays.csv#%07d", i+1)
		for j := range d.Sentences {
			d.Sentences[j].DocID = d.DocID
		}
		for j := range d.Tokens {
			d.Tokens[j].DocID = d.DocID
		}
		for j := range d.Edits {
			d.Edits[j].DocID = d.DocID
		}
		for j := range d.ReferenceEdits {
			d.ReferenceEdits[j].DocID = d.DocID
		}
		check(out.Add(ctx, d))
	}
	for _, reject := range rejects {
		check(out.Reject(ctx, reject))
	}
	check(out.Commit(ctx))
	folder, err := output.Open(ctx, dir)
	check(err)
	return folder
}
