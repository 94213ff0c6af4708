package engine

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
	"github.com/emend-nlp/emend/models"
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
		return fmt.Errorf("%w: this model has only the standard quality; the built-in ones with --quality best are: %s",
			usererr.ErrOption, strings.Join(languagesWithBest(), ", "))
	}
	return nil
}

func languagesWithBest() (languages []string) {
	folders, _ := models.Files.ReadDir(".") // embedded files cannot fail
	for _, folder := range folders {
		if code := folder.Name(); models.Has(code) && modelfile.Exists(models.Folder(code), encoder.Component) {
			languages = append(languages, code)
		}
	}
	return languages
}

func (g *Engine) useEncoder(ctx context.Context, model fs.FS, log io.Writer) error {
	language, ok := g.language.(encoded)
	if !ok {
		return fmt.Errorf("%w: the %s model has no grammar modules, and so cannot use an encoder; leave --quality out",
			usererr.ErrOption, g.Info.Language)
	}
	adapter, err := encoder.LoadAdapter(model)
	if err != nil {
		return err
	}
	loaded, err := adapter.Load(ctx, g.Info.Language, encoder.Source{Dir: g.options.Encoder, Log: log})
	if err != nil {
		return err
	}
	return language.UseEncoder(model, loaded)
}
