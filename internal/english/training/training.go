// Package training builds the English model's components from a recipe, each from those before it.
package training

import (
	"os"

	"github.com/emend-nlp/emend/internal/english/fluency"
	"github.com/emend-nlp/emend/internal/english/lexicon"
	"github.com/emend-nlp/emend/internal/english/orthography"
	"github.com/emend-nlp/emend/internal/english/reader"
	"github.com/emend-nlp/emend/internal/learner"
	"github.com/emend-nlp/emend/internal/modelfile"
	"github.com/emend-nlp/emend/internal/native"
	"github.com/emend-nlp/emend/internal/recipe"
)

type englishRecipe struct {
	Native  []native.Source  `toml:"native"`
	Learner []learner.Source `toml:"learner"`
	Reader  reader.Recipe    `toml:"reader"`
	Lexicon lexicon.Recipe   `toml:"lexicon"`
	Ngrams  fluency.Recipe   `toml:"ngrams"`
}

// Train writes the components that the job asks for.
func Train(job recipe.Job) error {
	var r englishRecipe
	if err := job.Decode(&r); err != nil {
		return err
	}
	if job.Wants(lexicon.Component) {
		words, err := lexicon.Train(job, r.Lexicon, r.Native)
		if err != nil {
			return err
		}
		if err := words.Save(job.Out); err != nil {
			return err
		}
	}
	words, err := lexicon.Load(os.DirFS(job.Out))
	if err != nil {
		return err
	}
	if job.Wants(fluency.Component) {
		m, err := fluency.Train(job, r.Ngrams, words, r.Native)
		if err != nil {
			return err
		}
		if err := m.Save(job.Out); err != nil {
			return err
		}
	}
	essays, err := learner.Read(job, r.Learner, orthography.Rules)
	if err != nil {
		return err
	}
	if job.Wants(reader.Component) {
		m, err := reader.Train(job, r.Reader, words, r.Native, essays)
		if err != nil {
			return err
		}
		if err := m.Save(job.Out); err != nil {
			return err
		}
	}
	return modelfile.WriteInfo(job.Out, "en", "english")
}
