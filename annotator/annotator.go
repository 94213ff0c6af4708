// Package annotator annotates a string in memory. It starts no pipeline, and does not link Beam.
package annotator

import (
	"context"
	"errors"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/internal/run/job"
	"github.com/emend-nlp/emend/schemas"
)

// Options chooses the model and how it annotates, as the flags of `emend annotate` do.
// The zero value is English in the standard quality. Paths are local.
type Options struct {
	// Language chooses a built-in model by its code, such as "et". Model is a model folder to use in place of one.
	Language, Model string
	// Quality is "standard", the default, or "best", which downloads an encoder once unless Encoder names its folder.
	Quality, Encoder string
	// Correct lists the modules that may edit: all when empty, and none for {"none"}.
	Correct []string
	// MinConfidence is the confidence from which an edit is applied. Nil means 0.4.
	MinConfidence *float64
	// NoParse leaves Head and Deprel empty.
	NoParse bool
	// TagCorrected fills a Result's CorrectedTokens.
	TagCorrected bool
	// Words is a file of words that are never corrected, Overrides a spreadsheet of fixed analyses,
	// and Profile a file that `emend adapt` wrote.
	Words, Overrides, Profile string
	// L1 is the writers' first language, if known.
	L1 string
}

// Annotator is safe for concurrent use.
type Annotator struct {
	engine *engine.Engine
	l1     string
}

// New loads a model. It stays in memory until the process ends, and Annotators with the same options share it.
func New(ctx context.Context, o Options) (*Annotator, error) {
	model, err := job.Choose(ctx, job.Choice{
		Language: o.Language, Model: o.Model, Quality: o.Quality, Encoder: o.Encoder, Correct: o.Correct,
		MinConfidence: o.MinConfidence, NoParse: o.NoParse, TagCorrected: o.TagCorrected,
		Words: o.Words, Overrides: o.Overrides, Profile: o.Profile,
	})
	if err == nil {
		err = model.Check(ctx, o.L1)
	}
	if err != nil {
		return nil, err
	}
	loaded, err := model.Engine(ctx)
	if err != nil {
		return nil, err
	}
	return &Annotator{engine: loaded, l1: o.L1}, nil
}

// Result holds a text's rows of each table. Their DocID is the same for every text.
type Result struct {
	// Document has the Text, NormalizedText and CorrectedText.
	schemas.Document
	Sentences       []schemas.Sentence
	Tokens          []schemas.Token
	Edits           []schemas.Edit
	CorrectedTokens []schemas.CorrectedToken
	// Foreign is set when the text is not in the model's language. It then has no edits, and its tags mean little.
	Foreign bool
}

// Annotate gives the rows that a run would give for one essay. It takes no markup out of the text.
// It fails for a text that is not UTF-8, or is over 10 MB.
func (a *Annotator) Annotate(text string) (result *Result, err error) {
	one := batch.Batch{Items: []batch.Item{(&batch.Text{Text: text, L1: a.l1}).Item("text", 1)}}
	if err := one.Each(context.Background(), 1, a.engine.Annotate); err != nil {
		return nil, err
	}
	counts := one.Rows(func(d *output.Document) {
		result = &Result{
			Document: d.Document, Sentences: d.Sentences, Tokens: d.Tokens, Edits: d.Edits, CorrectedTokens: d.CorrectedTokens,
		}
	}, func(reject schemas.Reject) { err = errors.New(reject.Reason) })
	if err != nil {
		return nil, err
	}
	result.Foreign = counts.ForeignDocuments > 0
	return result, nil
}
