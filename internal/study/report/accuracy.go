package report

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
	"github.com/emend-nlp/emend/internal/study/evaluate"
	"github.com/emend-nlp/emend/internal/study/gold"
	"github.com/emend-nlp/emend/models"
)

// accuracyFile names the file, in a model's folder, that holds what `emend eval --json` printed for a run of the same quality.
func accuracyFile(run *output.Manifest) string {
	if run.Options["quality"] == essay.QualityBest {
		return "accuracy-best.json"
	}
	return "accuracy.json"
}

const (
	// minOwnGoldEdits is how many corrections of its own a corpus needs for them to say more than the model's figures do.
	minOwnGoldEdits = 100
	// ownGoldSentences bounds the time and memory that scoring takes.
	ownGoldSentences = 50_000
)

// findAccuracy reads the named file, or scores the run by the sample or else by its corpus's own corrections,
// or reads the model's figures. It returns nil when there is none of these.
func findAccuracy(ctx context.Context, folder *output.Folder, named string, sample *gold.Sample) (*metrics.Result, error) {
	if named == "" && sample != nil {
		return evaluate.ByReferences(folder, sample.Overlay(folder.DocumentsWithoutTokens(ctx)), sample.Name, ownGoldSentences)
	}
	measured, err := readAccuracy(ctx, &folder.Manifest, named)
	if edits := folder.Manifest.Counts.ReferenceEdits; named == "" && err == nil && edits > 0 {
		if edits >= minOwnGoldEdits || measured == nil {
			return evaluate.OwnGold(ctx, folder, ownGoldSentences)
		}
	}
	return measured, err
}

func readAccuracy(ctx context.Context, run *output.Manifest, named string) (*metrics.Result, error) {
	var data []byte
	var err error
	model, file := run.Model, named
	switch {
	case named != "":
		if data, err = storage.ReadFile(ctx, named); errors.Is(err, fs.ErrNotExist) {
			return nil, usererr.Errorf("--accuracy %s does not exist; check its path", named)
		}
	case model.Path != "":
		file = storage.Join(model.Path, accuracyFile(run))
		data, err = storage.ReadFile(ctx, file)
	default:
		file = path.Join(model.Language, accuracyFile(run))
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
	if accuracy.Sentences > 0 {
		markers := "the corpus’s own annotators"
		if accuracy.GoldFile != gold.Own {
			markers = "your correctors"
		}
		notes = append(notes, fmt.Sprintf("These figures come from the %d errors that %s marked "+
			"in %d sentences. If they marked only some kinds of error, the true precision is higher.",
			accuracy.Gold, markers, accuracy.Sentences))
	}
	if accuracy.Model != run.Model.Fingerprint {
		notes = append(notes, "These figures were measured on another version of the model than the one that made this run.")
	}
	if measured := accuracy.Options["quality"]; measured != run.Options["quality"] {
		notes = append(notes, fmt.Sprintf("These figures were measured with --quality %s, and this run has the other quality.",
			cmp.Or(measured, essay.QualityStandard)))
	}
	for _, flag := range []string{"correct", "min-confidence"} {
		if measured, known := accuracy.Options[flag]; known && measured != run.Options[flag] {
			notes = append(notes, fmt.Sprintf("These figures were measured with --%s %s, and this run has --%[1]s %[3]s.",
				flag, measured, run.Options[flag]))
		}
	}
	return notes
}
