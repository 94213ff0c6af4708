// Package engine runs a model's stages over essays, whatever the model's language.
package engine

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/override"
)

// Language is what a model family provides. Its methods are safe for concurrent use.
type Language interface {
	// Modules lists the modules that the model has.
	Modules() []string
	// Tokenize sets the sentences and their tokens.
	Tokenize(e *essay.Essay)
	// Lemmatize sets each sentence's words and respellings, and adds the spelling edits.
	Lemmatize(e *essay.Essay)
	// DetectErrors parses, and adds the candidate edits of the grammar modules.
	DetectErrors(e *essay.Essay)
	// Infer chooses which edits to apply.
	Infer(e *essay.Essay)
}

// Engine annotates essays with one model and one set of options. It is safe for concurrent use.
type Engine struct {
	Info     modelfile.Info
	language Language
	options  essay.Options
	// overrides is nil when the user gave none.
	overrides *override.Table
}

// New is Open for a caller that neither cancels nor shows a download.
func New(model fs.FS, options essay.Options) (*Engine, error) {
	return Open(context.Background(), model, options, nil)
}

// Open loads a model folder. For the best quality it may download the encoder, and tells log, if set, about that.
func Open(ctx context.Context, model fs.FS, options essay.Options, log io.Writer) (*Engine, error) {
	info, err := modelfile.ReadInfo(model)
	if err != nil {
		return nil, err
	}
	if !(options.MinConfidence >= 0 && options.MinConfidence <= 1) {
		return nil, fmt.Errorf("%w: --min-confidence is %v; give a number from 0 to 1", usererr.ErrOption, options.MinConfidence)
	}
	if err := CheckQuality(model, options); err != nil {
		return nil, err
	}
	language, err := load(info, model, options)
	if err != nil {
		return nil, err
	}
	if err := checkModules(options.Correct, language.Modules(), info.Language); err != nil {
		return nil, err
	}
	g := &Engine{Info: info, language: language, options: options}
	if len(options.Overrides) > 0 {
		g.overrides = override.NewTable(&g.options, language)
	}
	if options.Quality == essay.QualityBest {
		return g, g.useEncoder(ctx, model, log)
	}
	return g, nil
}

func checkModules(asked, offered []string, language string) error {
	if slices.Equal(asked, []string{"none"}) {
		return nil
	}
	for _, module := range asked {
		if !slices.Contains(offered, module) {
			return fmt.Errorf("%w: the %s model has no module %q; give --correct none, or a list from: %s",
				usererr.ErrOption, language, module, strings.Join(offered, ", "))
		}
	}
	return nil
}

// Tokenize finds sentences and tokens, unless the input gave them.
func (g *Engine) Tokenize(e *essay.Essay) {
	if !e.Given {
		g.language.Tokenize(e)
	}
}

// Lemmatize finds the words that the learner meant, with their lemmas and tags.
func (g *Engine) Lemmatize(e *essay.Essay) {
	if masked := findPlaceholders(e); masked != nil {
		masked.lemmatizeAround(e, g.language.Lemmatize)
	} else {
		g.language.Lemmatize(e)
	}
	if g.overrides != nil && !e.Foreign {
		g.overrides.Apply(e)
	}
}

// DetectErrors parses the essay and proposes edits.
func (g *Engine) DetectErrors(e *essay.Essay) { g.language.DetectErrors(e) }

// Infer settles the edits, and analyses the corrected layer if that was asked for. An essay in another language gets none.
func (g *Engine) Infer(e *essay.Essay) {
	if e.Foreign {
		for i := range e.Sentences {
			e.Sentences[i].Edits = nil
		}
	}
	if g.overrides != nil {
		g.overrides.Guard(e)
	}
	if masked := findPlaceholders(e); masked != nil {
		for i := range e.Sentences {
			e.Sentences[i].Edits = masked.spare(&e.Sentences[i], e.Sentences[i].Edits)
		}
	}
	g.language.Infer(e)
	if g.options.TagCorrected {
		g.tagCorrected(e)
	}
}

// Annotate runs every stage.
func (g *Engine) Annotate(e *essay.Essay) {
	g.Tokenize(e)
	g.Lemmatize(e)
	g.DetectErrors(e)
	g.Infer(e)
}
