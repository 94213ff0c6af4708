package transforms

import (
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/run/job"
)

// Params chooses the model and how it annotates. The zero value is the default English job.
type Params struct {
	// Language chooses a built-in model by its code, such as "et".
	Language string
	// Model is a model folder to use in place of a built-in one. Workers must be able to read it.
	Model string
	// Quality is "standard", the default, or "best". The best is far slower, and downloads a pretrained encoder once.
	// It refines words, lemmas and tags in DetectErrors, so take them from after that stage.
	Quality string
	// Encoder is a folder that holds the encoder's files, in place of Hugging Face. Workers must be able to read it.
	Encoder string
	// Correct lists the modules that may edit: all when empty, and none for {"none"}.
	Correct []string
	// MinConfidence is the confidence from which an edit is applied. Nil means 0.4, and new(0.0) applies all.
	MinConfidence *float64
	// NoParse leaves head and deprel empty, which is faster.
	NoParse bool
	// Words is a file of words, one a line, that are never corrected.
	// Like Overrides and Profile, it is read while the graph is built, and travels with the job.
	Words string
	// Overrides is a spreadsheet that fixes the analysis of chosen words.
	Overrides string
	// Profile is a file that `emend adapt` wrote.
	Profile string
	// Decoder names one of the model's other ways to decode, for comparisons. Empty is the best one.
	Decoder string
	// Workers is the number of goroutines that share a batch. Zero means one for each core.
	Workers int
	// TagCorrected also lemmatises, tags and parses the corrected text, for the table corrected_tokens.
	TagCorrected bool
}

// Tokenize finds sentences and tokens, unless the input gave them. Its params also hold for the stages after it.
func Tokenize(s beam.Scope, essays Essays, params Params) Essays {
	err := essays.check(tokenize, "Read")
	if err == nil {
		err = essays.chain.choose(context.Background(), params)
	}
	if err != nil {
		return Essays{err: err}
	}
	return essays.then(s, tokenize, "Read")
}

func (c *chain) choose(ctx context.Context, params Params) error {
	if params.Workers < 0 {
		return usererr.Errorf("--workers is %d; give 1 or more", params.Workers)
	}
	model, err := job.Choose(ctx, job.Choice{
		Language: params.Language, Model: params.Model, Quality: params.Quality, Encoder: params.Encoder, Decoder: params.Decoder,
		Correct: params.Correct, MinConfidence: params.MinConfidence, NoParse: params.NoParse, TagCorrected: params.TagCorrected,
		Words: params.Words, Overrides: params.Overrides, Profile: params.Profile,
	})
	if err != nil {
		return err
	}
	if err := c.source.Prepare(ctx, model); err != nil {
		return err
	}
	c.model, c.workers = model, params.Workers
	return model.Check(ctx, c.source.Reader.L1)
}
