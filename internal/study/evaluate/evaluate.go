// Package evaluate scores an output folder, or another tool's output, against a gold file.
package evaluate

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/fce"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
)

// Measures lists the values of Request.Measure.
var Measures = []string{metrics.MeasureMaxMatch, metrics.MeasureUD, metrics.MeasureSpelling, metrics.MeasureMisspellings}

// measureEssays stands for whichever spelling measure fits the run.
const measureEssays = "essays"

// Request names what to score.
type Request struct {
	// Run is an output folder, or a file of another tool's output.
	Run string
	// Joined, if set, stands for Run: several folders, read as one.
	Joined *output.Folder
	// Gold is empty for the corrections that came with the run's corpus.
	Gold string
	// Measure is found from the gold file's name and the run's texts when empty.
	Measure string
}

// Score returns a *metrics.Result or a *metrics.Tagging.
func Score(ctx context.Context, request Request) (fmt.Stringer, error) {
	if request.Gold == "" {
		return scoreByOwnGold(ctx, request)
	}
	measure, err := chooseMeasure(request)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(request.Gold); errors.Is(err, fs.ErrNotExist) {
		return nil, usererr.Errorf("--gold %s does not exist; name a file on this machine", request.Gold)
	}
	run, err := openRun(ctx, request)
	if err != nil {
		return nil, err
	}
	run.subject.GoldFile = filepath.Base(request.Gold)
	switch measure {
	case metrics.MeasureUD:
		return scoreWords(ctx, run, request.Gold)
	case metrics.MeasureMaxMatch:
		return scoreSentences(ctx, run, request.Gold)
	}
	return scoreEssays(ctx, run, request.Gold, measure)
}

func scoreByOwnGold(ctx context.Context, request Request) (*metrics.Result, error) {
	run, err := openRun(ctx, request)
	if err != nil {
		return nil, err
	} else if run.folder == nil || request.Measure != "" && request.Measure != metrics.MeasureMaxMatch {
		return nil, usererr.Errorf("name the gold file with --gold")
	}
	return OwnGold(ctx, run.folder, math.MaxInt)
}

func chooseMeasure(request Request) (string, error) {
	if request.Measure != "" {
		if !slices.Contains(Measures, request.Measure) {
			return "", usererr.Errorf("there is no measure %q; give --measure one of: %s",
				request.Measure, strings.Join(Measures, ", "))
		}
		return request.Measure, nil
	}
	switch filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(request.Gold), ".zst"), ".gz")) {
	case ".m2":
		return metrics.MeasureMaxMatch, nil
	case ".conllu":
		return metrics.MeasureUD, nil
	case ".jsonl", ".json":
		return measureEssays, nil
	case ".xlsx", ".csv":
		return "", usererr.Errorf("%s looks like a corrected sample; give it to `emend report --gold`, "+
			"whose page has the precision and recall", request.Gold)
	}
	return "", usererr.Errorf("the name %s does not tell its format; end it in .m2, .conllu or .jsonl, or give --measure",
		request.Gold)
}

func scoreWords(ctx context.Context, run *run, goldFile string) (*metrics.Tagging, error) {
	gold, err := conllu.Read(goldFile)
	if err != nil {
		return nil, err
	}
	rows, err := run.tokens(ctx)
	if err != nil {
		return nil, err
	}
	result, err := metrics.UD(gold, rows)
	if err != nil {
		return nil, run.mismatch(goldFile, err)
	}
	result.Subject = run.subject
	return result, nil
}

func scoreSentences(ctx context.Context, run *run, goldFile string) (*metrics.Result, error) {
	gold, err := readGold(goldFile, m2.Read)
	if err != nil {
		return nil, err
	}
	var result *metrics.Result
	if run.folder == nil {
		lines, readErr := readLines(run.path)
		if readErr != nil {
			return nil, readErr
		}
		result, err = metrics.MaxMatchText(gold, lines)
	} else {
		rows, readErr := run.tables(ctx, false)
		if readErr != nil {
			return nil, readErr
		}
		result, err = metrics.MaxMatch(gold, rows)
	}
	if err != nil {
		return nil, run.mismatch(goldFile, err)
	}
	result.Subject = run.subject
	return result, nil
}

func scoreEssays(ctx context.Context, run *run, goldFile, measure string) (*metrics.Result, error) {
	gold, err := readGold(goldFile, fce.Read)
	if err != nil {
		return nil, err
	}
	rows, err := run.documents(ctx, measure)
	if err != nil {
		return nil, err
	}
	if measure == measureEssays {
		measure = metrics.MeasureMisspellings
		for i := range min(len(gold), len(rows.Documents)) {
			if text := rows.Documents[i].Text; text != gold[i].Text && text == gold[i].SpellingInput() {
				measure = metrics.MeasureSpelling
				break
			}
		}
	}
	scorer := metrics.Misspellings
	if measure == metrics.MeasureSpelling {
		scorer = metrics.Spelling
	}
	result, err := scorer(gold, rows)
	if err != nil {
		return nil, run.mismatch(goldFile, err)
	}
	result.Subject = run.subject
	return result, nil
}

// WriteSpellingInput writes, as JSON lines, the texts to annotate for the spelling measure.
func WriteSpellingInput(w io.Writer, goldFile string) error {
	gold, err := readGold(goldFile, fce.Read)
	if err != nil {
		return err
	}
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	for i := range gold {
		if err := out.Encode(map[string]string{"id": gold[i].ID, "text": gold[i].SpellingInput()}); err != nil {
			return err
		}
	}
	return nil
}

func readGold[T any](path string, parse func(io.Reader) ([]T, error)) ([]T, error) {
	var content bytes.Buffer
	if err := recipe.Lines(path, func(line string) error {
		content.WriteString(line + "\n")
		return nil
	}); err != nil {
		return nil, err
	}
	gold, err := parse(&content)
	if err != nil {
		return nil, fmt.Errorf("%s, %w", path, err)
	}
	if len(gold) == 0 {
		return nil, fmt.Errorf("%s is empty; name a file of gold annotations", path)
	}
	return gold, nil
}
