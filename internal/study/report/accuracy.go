package report

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
	"github.com/emend-nlp/emend/models"
)

// accuracyFile, in a model's folder, is what `emend eval --json` printed for that model.
const accuracyFile = "accuracy.json"

// findAccuracy reads the named file, or else the model's own. It returns nil for a model that has none.
func findAccuracy(ctx context.Context, model output.Model, named string) (*metrics.Result, error) {
	var data []byte
	var err error
	file := named
	switch {
	case named != "":
		if data, err = storage.ReadFile(ctx, named); errors.Is(err, fs.ErrNotExist) {
			return nil, usererr.Errorf("--accuracy %s does not exist; check its path", named)
		}
	case model.Path != "":
		file = storage.Join(model.Path, accuracyFile)
		data, err = storage.ReadFile(ctx, file)
	default:
		file = path.Join(model.Language, accuracyFile)
		data, err = fs.ReadFile(models.Files, file)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	var accuracy metrics.Result
	if json.Unmarshal(data, &accuracy) != nil || accuracy.Gold == 0 {
		return nil, fmt.Errorf("%s holds no precision and recall; write it with `emend eval RUN --gold FILE.m2 --json`", file)
	}
	return &accuracy, nil
}

// caveats says how the measured run differs from this one.
func caveats(accuracy *metrics.Result, run output.Manifest) []string {
	var notes []string
	if accuracy.Model != run.Model.Fingerprint {
		notes = append(notes, "These figures were measured on another version of the model than the one that made this run.")
	}
	for _, flag := range []string{"correct", "min-confidence"} {
		if measured, known := accuracy.Options[flag]; known && measured != run.Options[flag] {
			notes = append(notes, fmt.Sprintf("These figures were measured with --%s %s, and this run has --%[1]s %[3]s.",
				flag, measured, run.Options[flag]))
		}
	}
	return notes
}
