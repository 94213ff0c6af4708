package engine

import (
	"fmt"
	"io/fs"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/training"
	"github.com/emend-nlp/emend/internal/lang/estonian"
	"github.com/emend-nlp/emend/internal/lang/generic"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// family is the code that trains and loads one kind of model.
type family struct {
	train func(recipe.Job) error
	load  func(fs.FS, essay.Options) (Language, error)
	// These two read a little of a model without loading it. A family may lack them.
	correctors  func(fs.FS) (string, error)
	commonWords func(model fs.FS, most int) ([]string, error)
}

// families is keyed by the name that recipes and models store.
var families = map[string]family{
	english.Family: {
		train: training.Train,
		load:  func(model fs.FS, options essay.Options) (Language, error) { return english.Load(model, options) },

		correctors:  correct.Correctors,
		commonWords: english.CommonWords,
	},
	estonian.Family: {
		train: estonian.Train,
		load:  withGrammar(estonian.Load),

		correctors:  correct.Correctors,
		commonWords: estonian.CommonWords,
	},
	generic.Family: {
		train: generic.Train,
		load: withGrammar(func(model fs.FS, options essay.Options) (*generic.Model, error) {
			return generic.Load(model, generic.Knowledge{}, options)
		}),

		correctors: correct.Correctors,
		commonWords: func(model fs.FS, most int) ([]string, error) {
			return generic.CommonWords(model, generic.Knowledge{}, most)
		},
	},
}

// withGrammar loads a model that was learned from a treebank, with its grammar modules if it has any.
func withGrammar(load func(fs.FS, essay.Options) (*generic.Model, error)) func(fs.FS, essay.Options) (Language, error) {
	return func(model fs.FS, options essay.Options) (Language, error) {
		if generic.HasGrammar(model) {
			return generic.LoadCorrector(model, options, load)
		}
		return load(model, options)
	}
}

func load(info modelfile.Info, model fs.FS, options essay.Options) (Language, error) {
	family, found := families[info.Family]
	if !found {
		return nil, fmt.Errorf("the model's family %q is unknown to this emend; install a newer one", info.Family)
	}
	return family.load(model, options)
}

// Train trains a model of the family that the recipe names.
func Train(job recipe.Job) error {
	name, err := job.Family()
	if err != nil {
		return usererr.Errorf("%w", err)
	}
	family, found := families[name]
	if !found {
		return usererr.Errorf("%s: there is no family %q; leave that line out to train from a treebank", job.File, name)
	}
	return family.train(job)
}

// Tokenizer returns the rules by which a language's text is cut into words when no model is loaded.
// A language whose rules are learned, and so stored in its model, gets the plain ones.
func Tokenizer(language string) *tokenize.Rules {
	if language == "en" {
		return orthography.Rules
	}
	return &tokenize.Rules{}
}
