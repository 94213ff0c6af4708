package english_test

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/lang/english/englishtest"
	"github.com/emend-nlp/emend/schemas"
)

func TestBestQuality(t *testing.T) {
	dir, _ := englishtest.BestModel(t)
	best := func(t *testing.T, options essay.Options, text string) *tabulate.Rows {
		options.Quality, options.MinConfidence = essay.QualityBest, max(options.MinConfidence, essay.DefaultMinConfidence)
		g, err := engine.New(os.DirFS(dir), options)
		if err != nil {
			t.Fatal(err)
		}
		return annotate(g, &essay.Essay{Text: text})
	}
	const text = "She make a good cake. They read a hared book."

	t.Run("one pass serves every layer", func(t *testing.T) {
		rows := best(t, essay.Options{Explain: true}, text)
		d := rows.Documents[0]
		if d.NormalizedText != "She make a good cake. They read a hard book." ||
			d.CorrectedText != "She makes a good cake. They read a hard book." {
			t.Errorf("got %q and %q", d.NormalizedText, d.CorrectedText)
		}
		word := rows.Tokens[9]
		if word.Lemma != "hard" || word.XPOS != "JJ" || word.Deprel != "amod" || word.ErrorType != "R:SPELL" {
			t.Errorf("got %+v", word)
		}
		wrong := column(rows, func(t schemas.Token) string { return t.Form[:len(t.Form)*int(*t.ErrorProbability+0.5)] })
		if wrong != "|make||||||||hared||" {
			t.Errorf("the likely errors are %s", wrong)
		}
	})

	t.Run("options shape edits but not lemmas or error probabilities", func(t *testing.T) {
		whole := best(t, essay.Options{}, text)
		for want, options := range map[string]essay.Options{
			text: {Correct: []string{"none"}, NoParse: true},
			"She make a good cake. They read a hard book.":   {Correct: []string{"spelling"}},
			"She makes a good cake. They read a hared book.": {Correct: []string{"agreement"}},
		} {
			rows := best(t, options, text)
			same := slices.EqualFunc(rows.Tokens, whole.Tokens, func(a, b schemas.Token) bool {
				return a.Lemma == b.Lemma && *a.ErrorProbability == *b.ErrorProbability && options.NoParse == (a.Head == nil)
			})
			if got := rows.Documents[0].CorrectedText; got != want || !same {
				t.Errorf("%+v gave %q and %+v", options, got, rows.Tokens)
			}
		}
	})

	t.Run("the user has the last word", func(t *testing.T) {
		options := essay.Options{
			Words:     []string{"hared"},
			Overrides: []essay.Override{{Form: "cake", Lemma: "gateau", UPOS: "X"}},
			Profile:   `{"format": 1, "language": "en", "shifts": {"R:VERB:SVA": -20}}`,
		}
		rows := best(t, options, text)
		got, cake := rows.Documents[0].CorrectedText, rows.Tokens[4]
		if got != text || cake.Lemma != "gateau" || cake.UPOS != "X" {
			t.Errorf("got %q and %+v", got, cake)
		}
	})

	t.Run("extreme texts lose no token", func(t *testing.T) {
		for _, text := range []string{"", strings.Repeat("a", 200_000), strings.Repeat("and teh dog runs ", 2000)} {
			forms := column(best(t, essay.Options{}, text), func(t schemas.Token) string { return t.Form })
			if strings.ReplaceAll(forms, "|", "") != strings.Join(strings.Fields(text), "") {
				t.Errorf("tokens of %.20q do not add up to it", text)
			}
		}
	})
}

func TestWrongQualitiesAreRefused(t *testing.T) {
	for want, options := range map[string]essay.Options{
		"give standard or best":         {Quality: "good"},
		"add --quality best":            {Encoder: "folder"},
		"has only the standard quality": {Quality: essay.QualityBest},
	} {
		err := engine.CheckQuality(fstest.MapFS{}, options)
		if !errors.Is(err, usererr.ErrOption) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
