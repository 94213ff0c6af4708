package fluency

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon/lexicontest"
	"github.com/emend-nlp/emend/internal/ml/ngram"
)

func TestTrainedModelComesBackFromItsFolder(t *testing.T) {
	words := lexicontest.New(t, "the cat dog sleeps sleep")
	job := lexicontest.Job(t, map[string]string{
		"text":  strings.Repeat("The cat sleeps. ", 5),
		"pairs": "the cat 3000\nThe cat 1000\nthe dog 512000\nthe zork 9000\n",
	})
	trained, err := Train(job, Recipe{BookPairs: "pairs"}, words, []edited.Source{{File: "text", Weight: 1}})
	if err != nil {
		t.Fatal(err)
	}
	mended := corrected.Sentence{
		Tokens: strings.Fields("the dog sleep"), Edits: []corrected.Edit{{Start: 2, End: 3, To: []string{"sleeps"}}},
	}
	trained = trained.WithLearner(Recipe{}, words, []corrected.Essay{{Sentences: []corrected.Sentence{mended}}})
	dir := t.TempDir()
	if err := errors.Join(trained.Save(dir), trained.SaveLearner(dir)); err != nil {
		t.Fatal(err)
	}
	m, err := Load(os.DirFS(dir))
	if err != nil {
		t.Fatal(err)
	}
	the, cat, dog, sleeps := words.ID("the"), words.ID("cat"), words.ID("dog"), words.ID("sleeps")
	// 3 log2(4,000 / 500) and 3 log2(512,000 / 500).
	if got := []float32{m.Pair(the, cat), m.Pair(the, dog), m.Pair(cat, the)}; !slices.Equal(got, []float32{9, 30, 0}) {
		t.Errorf("the pairs have %v", got)
	}
	matched := func(model *ngram.Model, ids ...int32) int {
		var s ngram.Sentence
		s.Score(model, append(ids, ngram.Boundary))
		return s.Matched(len(ids) - 1)
	}
	got := []int{
		matched(m.Native, the, cat, sleeps), matched(m.Native, the, dog, sleeps),
		matched(m.Learner, the, dog, sleeps), matched(m.Learner, the, dog, words.ID("sleep")),
	}
	if !slices.Equal(got, []int{3, 1, 3, 1}) {
		t.Errorf("the known n-grams have the lengths %v", got)
	}
}
