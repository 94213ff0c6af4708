package teacher

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

func TestALessonKeepsTheLikelySteps(t *testing.T) {
	d := &encoder.Description{Steps: []string{"keep", "delete", "replace"}, Words: []string{" a", " the"}}
	got := NewLesson(d, []string{" cat"}, []encoder.Place{
		{Steps: []float32{0.499, 0.001, 0.5}, Replacements: []encoder.Choice{{Index: 1, Probability: 0.75}}},
		{Missing: 0.2, Insertions: []encoder.Choice{{Index: 0, Probability: 0.99}, {Index: 1, Probability: 0.01}}},
	})
	want := []Label{{0, "replace", " the", 0.375}, {0, "replace", "", 0.125}, {1, "insert", " a", 0.198}}
	if !slices.Equal(got.Labels, want) {
		t.Errorf("got %v", got.Labels)
	}
}

func TestLabellingGoesOnWhereItStopped(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lessons.jsonl")
	if err := os.WriteFile(path, []byte(`[{"words":["before"]}]`+"\n"+`[{"wor`), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path); err == nil || !strings.Contains(err.Error(), "run it again") {
		t.Errorf("an unfinished file gave %v", err)
	}
	label := func(text string) []Lesson { return []Lesson{{Words: []string{text}}} }
	if err := Write(recipe.Job{}, path, []string{"one", "two", "three"}, label); err != nil {
		t.Fatal(err)
	}
	if essays, err := Read(path); err != nil || fmt.Sprint(essays) != "[[{[before] []}] [{[two] []}] [{[three] []}]]" {
		t.Errorf("got %v, %v", essays, err)
	}
}
