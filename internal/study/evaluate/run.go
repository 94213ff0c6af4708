package evaluate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
	"github.com/emend-nlp/emend/schemas"
)

// run is the output to score.
type run struct {
	path string
	// folder is nil when path is a file.
	folder  *output.Folder
	subject metrics.Subject
}

func openRun(ctx context.Context, request Request) (*run, error) {
	if joined := request.Joined; joined != nil {
		return &run{joined.Dir, joined, subjectOf(joined)}, nil
	}
	path := request.Run
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return &run{path: path}, nil
	}
	folder, err := output.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	return &run{path, folder, subjectOf(folder)}, nil
}

func subjectOf(folder *output.Folder) metrics.Subject {
	return metrics.Subject{Model: folder.Manifest.Model.Fingerprint, Options: folder.Manifest.Options}
}

func (r *run) mismatch(goldFile string, err error) error {
	if r.folder != nil && r.folder.Manifest.Counts.Rejects > 0 {
		err = fmt.Errorf("%w (the run rejected %d records: see its rejects table)", err, r.folder.Manifest.Counts.Rejects)
	}
	return usererr.Errorf("%s does not match %s: %w", r.path, goldFile, err)
}

func (r *run) tables(ctx context.Context, withTokens bool) (*tabulate.Rows, error) {
	var rows tabulate.Rows
	documents := r.folder.DocumentsWithoutTokens
	if withTokens {
		documents = r.folder.Documents
	}
	for d, err := range documents(ctx) {
		if err != nil {
			return nil, err
		}
		rows.Documents = append(rows.Documents, d.Document)
		rows.Sentences = append(rows.Sentences, d.Sentences...)
		rows.Edits = append(rows.Edits, d.Edits...)
		rows.Tokens = append(rows.Tokens, d.Tokens...)
	}
	return &rows, nil
}

func (r *run) tokens(ctx context.Context) (*tabulate.Rows, error) {
	if r.folder != nil {
		return r.tables(ctx, true)
	}
	sentences, err := conllu.Read(r.path)
	return metrics.TokensOf(sentences), err
}

// documents reads a folder, or JSON lines with the field that the measure scores.
func (r *run) documents(ctx context.Context, measure string) (*tabulate.Rows, error) {
	if r.folder != nil {
		return r.tables(ctx, false)
	}
	var rows tabulate.Rows
	err := recipe.Lines(r.path, func(line string) error {
		if strings.TrimSpace(line) == "" {
			return nil
		}
		var row struct {
			Text       string  `json:"text"`
			Normalized *string `json:"normalized_text"`
			Corrected  *string `json:"corrected_text"`
		}
		if err := json.Unmarshal([]byte(line), &row); err != nil {
			return fmt.Errorf("%w; write one JSON object an essay", err)
		}
		switch {
		case measure == metrics.MeasureSpelling:
			row.Normalized = row.Corrected
		case measure == metrics.MeasureMisspellings:
			row.Corrected = row.Normalized
		case row.Text == "" || row.Normalized == nil || row.Corrected == nil:
			return errors.New("it does not show which measure it is for; give --measure spelling or --measure misspellings")
		}
		if row.Corrected == nil {
			return errors.New("write corrected_text for the spelling measure, and normalized_text for misspellings")
		}
		rows.Documents = append(rows.Documents, schemas.Document{
			Text: row.Text, NormalizedText: *row.Normalized, CorrectedText: *row.Corrected,
		})
		return nil
	})
	return &rows, err
}

func readLines(path string) ([]string, error) {
	var lines []string
	err := recipe.Lines(path, func(line string) error {
		lines = append(lines, line)
		return nil
	})
	return lines, err
}
