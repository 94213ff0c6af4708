package spelling

import (
	"archive/zip"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
)

// normalizer stores and loads the tiny model. Its decoder gives the tags no weight, so any tagger will do.
func normalizer(t *testing.T, options essay.Options) func(text string) *essay.Essay {
	t.Helper()
	m, dir := tiny(t), t.TempDir()
	if err := m.Save(dir); err != nil {
		t.Fatal(err)
	}
	m, err := Load(os.DirFS(dir), m.words, m.fluency)
	if err != nil {
		t.Fatal(err)
	}
	frozen, err := zip.OpenReader("../training/testdata/format-1.zip")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = frozen.Close() }()
	tagger, err := syntax.Load(frozen, m.words, false)
	if err != nil {
		t.Fatal(err)
	}
	options.Decoder = Pipeline
	speller := NewSpeller(m, options)
	return func(text string) *essay.Essay {
		e := &essay.Essay{Text: text, Sentences: orthography.Rules.Split(text)}
		speller.Normalize(e, tagger.Analyser())
		return e
	}
}

func shown(e *essay.Essay, edits []essay.Edit) string {
	var all []string
	for _, edit := range edits {
		alternatives := strings.Join(edit.Alternatives, "|")
		all = append(all, fmt.Sprintf("%s>%s %s %.2f", edit.In(e.Text), alternatives, edit.Type, edit.Confidence))
	}
	return strings.Join(all, ", ")
}

// A non-word's edit has the ranker's 0.6 times the plain share of 0.5.
func TestEdits(t *testing.T) {
	normalize := normalizer(t, essay.Options{})
	for text, want := range map[string]string{
		"the libary":             "libary>library R:SPELL 0.30",
		"Libary we live in":      "Libary>Library R:SPELL 0.30",
		"THE LIBARY":             "LIBARY>LIBRARY R:SPELL 0.30",
		"we live in pariss":      "pariss>Paris R:SPELL 0.30",
		"we live with out water": "with out>without R:ORTH 0.90",
		"the swimingpool":        "swimingpool>swimming pool R:SPELL 0.30",
		"the childs":             "childs>child|children R:NOUN:INFL 0.30",
		"we wouldnt’":            "wouldnt>wouldn’t|would R:SPELL 0.30",
		"the qzxvwk":             "qzxvwk>qzxvwk UNK 0.00",
		"we live in the Qzxvwk":  "",
		"the libary2":            "",
		"we live with  out":      "",
	} {
		if e := normalize(text); shown(e, e.Sentences[0].Edits) != want {
			t.Errorf("%s: got %q, want %q", text, shown(e, e.Sentences[0].Edits), want)
		}
	}
}

func TestWordsCoverTheirTokens(t *testing.T) {
	e := normalizer(t, essay.Options{})("swimingpool we live with out water")
	var got []string
	for i, w := range e.Sentences[0].Words {
		got = append(got, e.Sentences[0].WordSpan(i).In(e.Text)+"="+w.Norm)
	}
	if want := "swiming=swimming pool=pool we=we live=live with out=without water=water"; strings.Join(got, " ") != want {
		t.Errorf("got %q", got)
	}
}

func TestOwnWordsAndSwitchedOffModule(t *testing.T) {
	e := normalizer(t, essay.Options{Words: []string{"Libary"}, Correct: []string{"none"}})("the libary swimingpool")
	s := e.Sentences[0]
	if !s.Words[1].Protected || len(s.Edits) > 0 || shown(e, s.Respellings) != "swimingpool>swimming pool R:SPELL 0.30" {
		t.Errorf("got %+v", s)
	}
}

func TestForeignEssayIsToldFromAMisspeltOne(t *testing.T) {
	normalize := normalizer(t, essay.Options{})
	const sevenNonWords = "libary libary libary libary libary libary libary"
	for text, want := range map[string]bool{sevenNonWords: false, sevenNonWords + " pool": true, sevenNonWords + " the": false} {
		if e := normalize(text); e.Foreign != want || (len(e.Sentences[0].Edits) == 0) != want {
			t.Errorf("%s: foreign is %v, with %d edits", text, e.Foreign, len(e.Sentences[0].Edits))
		}
	}
}
