package engine

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// recorder is a language that notes its calls, and proposes one edit.
type recorder struct {
	Language
	calls []string
}

func (r *recorder) Tokenize(*essay.Essay)  { r.calls = append(r.calls, "tokenize") }
func (r *recorder) Lemmatize(*essay.Essay) { r.calls = append(r.calls, "lemmatize") }
func (r *recorder) Infer(*essay.Essay)     { r.calls = append(r.calls, "infer") }
func (r *recorder) DetectErrors(e *essay.Essay) {
	r.calls, e.Sentences = append(r.calls, "detect"), []essay.Sentence{{Edits: make([]essay.Edit, 1)}}
}

func TestStagesKeepGivenTokensAndSpareForeignEssays(t *testing.T) {
	for _, c := range []struct {
		essay essay.Essay
		calls string
		edits int
	}{
		{essay.Essay{}, "tokenize lemmatize detect infer", 1},
		{essay.Essay{Given: true}, "lemmatize detect infer", 1},
		{essay.Essay{Foreign: true}, "tokenize lemmatize detect infer", 0},
	} {
		language := &recorder{}
		(&Engine{language: language}).Annotate(&c.essay)
		if got := strings.Join(language.calls, " "); got != c.calls || len(c.essay.Sentences[0].Edits) != c.edits {
			t.Errorf("%+v: called %s", c.essay, got)
		}
	}
}

func TestOptionsThatTheModelCannotMeetAreRefused(t *testing.T) {
	model := os.DirFS("../generic/testdata/format-1")
	for want, options := range map[string]essay.Options{
		"from 0 to 1":         {MinConfidence: 1.5},
		`no module "article"`: {Correct: []string{"spelling", "article"}},
	} {
		if _, err := New(model, options); !errors.Is(err, usererr.ErrOption) || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gave %v", options, err)
		}
	}
	g, err := New(model, essay.Options{Correct: []string{"none"}})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := g.Adapt(nil); !errors.Is(err, usererr.ErrOption) {
		t.Errorf("adapting gave %v", err)
	}
	if g.CheckFirstLanguage("") != nil || !errors.Is(g.CheckFirstLanguage("ru"), usererr.ErrOption) {
		t.Error("only a first language that is given should be refused")
	}
}

func TestRecipesAndModelsNameAKnownFamily(t *testing.T) {
	file := filepath.Join(t.TempDir(), "recipe.toml")
	for content, want := range map[string]string{`family = "runic"`: `no family "runic"`, "family =": "not a readable recipe"} {
		if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := Train(recipe.Job{File: file}); !usererr.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gave %v", content, err)
		}
	}
	if _, err := load(modelfile.Info{Family: "runic"}, nil, essay.Options{}); err == nil {
		t.Error("a model of an unknown family loaded")
	}
}

func TestOnlyEnglishCutsItsClitics(t *testing.T) {
	if english, other := Tokenizer("en").Tokens("isn't"), Tokenizer("et").Tokens("isn't"); len(english) != 2 || len(other) != 1 {
		t.Errorf("got %v and %v", english, other)
	}
}
