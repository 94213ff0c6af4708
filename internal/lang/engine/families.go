package engine

import (
	"fmt"
	"io/fs"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english"
	"github.com/emend-nlp/emend/internal/lang/estonian"
	"github.com/emend-nlp/emend/internal/lang/generic"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

func load(info modelfile.Info, model fs.FS, options essay.Options) (Language, error) {
	switch info.Family {
	case estonian.Family:
		return estonian.Load(model, options)
	case generic.Family:
		return generic.Load(model, generic.Knowledge{}, options)
	case english.Family:
		return english.Load(model, options)
	}
	return nil, fmt.Errorf("the model's family %q is unknown to this emend; install a newer one", info.Family)
}
