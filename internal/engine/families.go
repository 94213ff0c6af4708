package engine

import (
	"fmt"
	"io/fs"

	"github.com/emend-nlp/emend/internal/essay"
	"github.com/emend-nlp/emend/internal/modelfile"
)

func load(info modelfile.Info, _ fs.FS, _ essay.Options) (Language, error) {
	return nil, fmt.Errorf("the model's family %q is unknown to this emend; install a newer one", info.Family)
}
