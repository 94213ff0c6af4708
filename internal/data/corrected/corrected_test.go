package corrected

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/recipe"
)

func corrected(e Essay) string {
	var sentences []string
	for i := range e.Sentences {
		sentences = append(sentences, strings.Join(e.Sentences[i].Corrected(), " "))
	}
	return strings.Join(sentences, " | ")
}

func TestCharacterEditsBecomeTokenEdits(t *testing.T) {
	dir := t.TempDir()
	line := `{"id": "a", "l1": "et", "text": "Öö is dark. I like color and cat.", ` +
		`"edits": [[0, [[6, 6, "very", "MY"], [19, 24, "colour", "SA"], [31, 32, "ts", "FN"]]]]}`
	if err := os.WriteFile(filepath.Join(dir, "essays.jsonl"), []byte(line), 0o644); err != nil {
		t.Fatal(err)
	}
	essays, err := Read(recipe.Job{Data: dir}, []Source{{Essays: "essays.jsonl", Ignore: []string{"SA"}}}, &tokenize.Rules{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := corrected(essays[0]), "Öö is very dark . | I like color and cats ."; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFromTextsFindsEditsInTheirSentences(t *testing.T) {
	e, err := FromTexts("I go home. cat sleep", "I went home. The cat sleeps.", &tokenize.Rules{})
	if got, want := corrected(e), "I went home . | The cat sleeps ."; err != nil || got != want {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
	if got := fmt.Sprint(e.Sentences[0].Edits); got != "[{1 2 [went] }]" {
		t.Errorf("edits are %s", got)
	}
}
