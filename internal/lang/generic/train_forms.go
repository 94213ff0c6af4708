package generic

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/morph/fullform"
)

// LexiconKeys are the keys of a recipe that give a language a full-form lexicon. docs/lexicons.md describes each.
type LexiconKeys struct {
	Forms  Files           `toml:"forms"`
	Tagset fullform.Tagset `toml:"tagset"`
	fullform.Rules
	// Retag gives the parts of speech that a treebank's word may take when the lexicon lacks its own.
	Retag map[string][]string `toml:"retag"`
}

func (k *LexiconKeys) check(job recipe.Job) error {
	hasRules := k.CapitalNouns || len(k.CompoundLinks)+len(k.Enclitics)+len(k.OldSpellings)+len(k.Retag) > 0
	switch {
	case len(k.Forms) == 0 && (hasRules || len(k.Tagset.Classes) > 0):
		return fmt.Errorf(`%s has keys that need a lexicon; name one, like forms = "forms.tsv"`, job.File)
	case len(k.Forms) > 0 && len(k.Tagset.Classes) == 0:
		return fmt.Errorf("%s: forms needs a [tagset] with classes, to convert its tags; see docs/lexicons.md", job.File)
	}
	if err := (&fullform.Material{Rules: k.Rules, Tagset: k.Tagset}).Check(); err != nil {
		return fmt.Errorf("%s: %w", job.File, err)
	}
	return nil
}

// trainForms writes the forms component if the job asks for it, and sets Knowledge from it.
func (m *Material) trainForms(job recipe.Job, keys *LexiconKeys) error {
	if len(keys.Forms) == 0 { // one that an earlier recipe left in the folder would be loaded
		if err := os.Remove(filepath.Join(job.Out, fullform.Component+".bin")); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	}
	if job.Wants(fullform.Component) {
		job.Logf("%s: training", fullform.Component)
		material := fullform.Material{Rules: keys.Rules, Tagset: keys.Tagset, Text: map[string]float64{}}
		for _, name := range keys.Forms {
			material.Files = append(material.Files, job.Path(name))
		}
		for _, name := range m.Text {
			if err := countInside(job.Path(name), material.Text); err != nil {
				return err
			}
		}
		words, err := fullform.Train(material, job.Logf)
		if err != nil {
			return err
		}
		w := modelfile.NewWriter(version)
		words.Put(w)
		if err := savePacked(w, job.Out, fullform.Component); err != nil {
			return err
		}
	}
	var err error
	m.Knowledge, err = loadForms(os.DirFS(job.Out))
	m.retag = keys.Retag
	return err
}

// countInside counts the words of a text as written, but for those whose place explains a capital.
func countInside(path string, counts map[string]float64) error {
	return edited.Sentences(path, edited.Train, 1, &tokenize.Rules{}, func(words []string) {
		for i, word := range words {
			if isInside(words, i) && letters.CaseOf(word) != letters.NoLetters {
				if _, found := counts[word]; !found {
					word = strings.Clone(word)
				}
				counts[word]++
			}
		}
	})
}
