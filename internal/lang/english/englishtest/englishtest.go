// Package englishtest makes a model of the best quality that needs no download: the built-in
// English one, with the tiny encoder of encodertest in place of the real one.
package englishtest

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"sync/atomic"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/grammar"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/refine"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/encoder/encodertest"
	"github.com/emend-nlp/emend/models"
)

// BestModel writes the model into a new folder. It leaves the environment pointing at a loopback hub
// and at empty caches, and returns the count of that hub's requests too.
func BestModel(t testing.TB) (dir string, requests *atomic.Int32) {
	t.Helper()
	dir = t.TempDir()
	builtIn, err := fs.Sub(models.Files, "en")
	check(t, err)
	check(t, os.CopyFS(dir, builtIn), encodertest.Adapter(t).Save(dir))

	words, err := lexicon.Load(builtIn)
	check(t, err)
	counts, countsErr := fluency.Load(builtIn)
	parsing, syntaxErr := syntax.Load(builtIn, words, true)
	network, networkErr := edittagger.Load(builtIn)
	choices, choicesErr := choice.Load(builtIn)
	check(t, countsErr, syntaxErr, networkErr, choicesErr)
	parts := grammar.Parts{Lexicon: words, Fluency: counts, Syntax: parsing, Reader: network, Choices: choices}
	standard, grammarErr := grammar.Load(builtIn, parts)
	spellings, spellingErr := spelling.Load(builtIn, words, counts)
	check(t, grammarErr, spellingErr)

	tiny, speller := encodertest.Load(t), spelling.NewSpeller(spellings, essay.Options{})
	refiner, err := refine.New(tiny, parsing, speller)
	check(t, err)
	parts.Reader = standard.Reader
	fold := grammar.NewFold(parts, speller, nil, nil)
	heldOut := correct.HeldOut{Job: recipe.Job{Out: dir}, Model: standard, Fold: fold, Essays: madeUpEssays()}
	check(t, heldOut.TrainBest(tiny, refiner.Refine))
	return dir, encodertest.Hub(t)
}

func check(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// madeUpEssays are of the kind that the tiny adapter knows, with wrong verbs and verbs that do not agree.
func madeUpEssays() (essays []corrected.Essay) {
	random := rand.New(rand.NewPCG(1, 1))
	verbs, forms := []string{"make", "read", "watch"}, []string{"makes", "reads", "watches"}
	objects := []string{"cake", "book", "film"}
	for range 60 {
		e := corrected.Essay{Minimal: true}
		for range 4 {
			right := random.IntN(len(verbs))
			s := corrected.Sentence{Tokens: []string{"She", forms[right], "a", "good", objects[right], "."}}
			if wrong := []string{verbs[right], forms[(right+1)%len(verbs)], "", ""}[random.IntN(4)]; wrong != "" {
				s.Tokens[1], s.Edits = wrong, []corrected.Edit{{Start: 1, End: 2, To: []string{forms[right]}}}
			}
			e.Sentences = append(e.Sentences, s)
		}
		essays = append(essays, e)
	}
	return essays
}
