package lang_test

import (
	"io/fs"
	"reflect"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/models"
)

func TestPassesGiveWhatWholeStagesGive(t *testing.T) {
	for language, text := range map[string]string{
		"en": "He go to the libary every days with <NAME>.", "de": "Ich fahre mit die Bahn weil es bilig ist.",
	} {
		model, err := fs.Sub(models.Files, language)
		if err != nil {
			t.Fatal(err)
		}
		g, err := engine.New(model, essay.Options{MinConfidence: essay.DefaultMinConfidence})
		if err != nil {
			t.Fatal(err)
		}
		got, want := &essay.Essay{Text: text}, &essay.Essay{Text: text}
		for _, pass := range slices.Concat([]engine.Pass{g.Tokenize}, g.LemmatizePasses(), g.DetectionPasses()) {
			pass(got)
		}
		g.Infer(got)
		if g.Annotate(want); len(g.DetectionPasses()) != 2 || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %d passes give %+v, want %+v", language, len(g.DetectionPasses()), got, want)
		}
	}
}
