package engine

import (
	"io/fs"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Correctors says whose standard a model's estimated errors follow. It is empty for a model that makes no estimates.
func Correctors(info modelfile.Info, model fs.FS) (string, error) {
	if read := families[info.Family].correctors; read != nil {
		return read(model)
	}
	return "", nil
}

// CommonWords lists at most so many of a model's folded word forms, the commonest in its native text first.
// It returns none for a model that has no such counts.
func CommonWords(model fs.FS, most int) ([]string, error) {
	info, err := modelfile.ReadInfo(model)
	if read := families[info.Family].commonWords; err == nil && read != nil {
		return read(model, most)
	}
	return nil, err
}
