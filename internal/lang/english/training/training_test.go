package training_test

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/lang/english/training"
	"github.com/emend-nlp/emend/schemas"
)

func checkCorrects(t *testing.T, model fs.FS) {
	t.Helper()
	g, err := engine.New(model, essay.Options{MinConfidence: essay.DefaultMinConfidence})
	if err != nil {
		t.Fatal(err)
	}
	e, rows := &essay.Essay{Text: "The farmer help the docctor. The singers visit the painter."}, tabulate.Rows{}
	g.Annotate(e)
	rows.Add(schemas.Document{}, e)
	if got := rows.Documents[0].CorrectedText; got != "The farmer helps the doctor. The singers visit the painter." {
		t.Errorf("got %q with %+v", got, rows.Edits)
	}
	if word := rows.Tokens[7]; word.Lemma != "singer" || word.XPOS != "NNS" || word.Deprel != "nsubj" {
		t.Errorf("got %+v", word)
	}
}

func TestTrainsAWorkingModelAndTheSameOneAgain(t *testing.T) {
	job := recipe.Job{File: writeCorpus(t), Out: t.TempDir(), Log: io.Discard}
	if err := training.Train(job); err != nil {
		t.Fatal(err)
	}
	checkCorrects(t, os.DirFS(job.Out))

	path := filepath.Join(job.Out, "speller.bin")
	first, _ := os.ReadFile(path)
	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	job.Only = []string{"speller"}
	err := training.Train(job)
	if second, _ := os.ReadFile(path); err != nil || !bytes.Equal(first, second) {
		t.Errorf("the speller differs when trained alone: %v", err)
	}

	job.Only = []string{"spellor"}
	if err := training.Train(job); err == nil || !strings.Contains(err.Error(), "speller") {
		t.Errorf("an unknown component gave %v", err)
	}
}

// The fixture is tinyRecipe's model in the first released format, with the network's unused embeddings
// zeroed so that it packs small. It must never be replaced.
func TestFormat1ModelStillWorks(t *testing.T) {
	model, err := zip.OpenReader("testdata/format-1.zip")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = model.Close() }()
	checkCorrects(t, model)
}
