package engine

import (
	"context"
	"fmt"
	"io"
	"io/fs"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// encoded is a Language that can work with a pretrained encoder.
type encoded interface {
	UseEncoder(model fs.FS, e *encoder.Model) error
}

// CheckQuality refuses a quality that the model lacks.
func CheckQuality(model fs.FS, options essay.Options) error {
	switch best := options.Quality == essay.QualityBest; {
	case !best && options.Quality != "" && options.Quality != essay.QualityStandard:
		return fmt.Errorf("%w: --quality is %q; give standard or best", usererr.ErrOption, options.Quality)
	case !best && options.Encoder != "":
		return fmt.Errorf("%w: only the best quality uses --encoder; add --quality best", usererr.ErrOption)
	case best && !modelfile.Exists(model, encoder.Component):
		return fmt.Errorf("%w: this model has only the standard quality; of the built-in ones, English has --quality best",
			usererr.ErrOption)
	}
	return nil
}

func (g *Engine) useEncoder(ctx context.Context, model fs.FS, log io.Writer) error {
	language, ok := g.language.(encoded)
	if !ok {
		return fmt.Errorf("%w: a model of the family %s cannot use an encoder; leave --quality out",
			usererr.ErrOption, g.Info.Family)
	}
	adapter, err := encoder.LoadAdapter(model)
	if err != nil {
		return err
	}
	loaded, err := adapter.Load(ctx, encoder.Source{Dir: g.options.Encoder, Log: log})
	if err != nil {
		return err
	}
	return language.UseEncoder(model, loaded)
}
