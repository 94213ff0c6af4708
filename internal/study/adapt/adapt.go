// Package adapt turns a user's corrected sample into a profile.
package adapt

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/nlp/correct/profile"
	"github.com/emend-nlp/emend/internal/run/job"
)

// Options are the flags of `emend adapt`.
type Options struct{ Output, Language, Model, TextField, CorrectedField string }

// Run reads the samples and writes the profile.
func Run(ctx context.Context, paths []string, options Options) (*profile.File, error) {
	if old, err := storage.ReadFile(ctx, options.Output); err == nil && len(old) > 0 && !bytes.Contains(old, []byte(`"shifts"`)) {
		return nil, usererr.Errorf("%s exists and is not a profile; give -o another name", options.Output)
	}
	model, err := job.FindModel(ctx, options.Language, options.Model)
	if err != nil {
		return nil, err
	}
	files, err := find.Find(ctx, find.Query{Paths: paths})
	if err != nil {
		return nil, err
	}
	sample, err := readAll(ctx, files, options, engine.Tokenizer(model.Language))
	if err != nil {
		return nil, err
	}
	p := &profile.File{Format: profile.FormatVersion, Language: model.Language}
	for _, e := range sample {
		for _, s := range e.Sentences {
			p.Words, p.Edits = p.Words+len(s.Tokens), p.Edits+len(s.Edits)
		}
	}
	if p.Edits == 0 {
		return nil, usererr.Errorf("%s holds no corrections; give essays with a corrected version of each",
			strings.Join(paths, ", "))
	}
	model.Options.MinConfidence = essay.DefaultMinConfidence
	annotator, err := model.Engine(ctx)
	if err != nil {
		return nil, err
	}
	if p.Shifts, err = annotator.Adapt(sample); err != nil {
		return nil, err
	}
	var content bytes.Buffer
	encoder := json.NewEncoder(&content)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(p); err != nil {
		return nil, err
	}
	return p, storage.WriteFile(ctx, options.Output, content.Bytes())
}

// readAll passes over a folder's uncorrected files, unless it has no others.
func readAll(ctx context.Context, files []find.File, options Options, rules *tokenize.Rules) ([]corrected.Essay, error) {
	var sample []corrected.Essay
	var uncorrected error
	for _, f := range find.Pair(files, &ingest.Options{}) {
		essays, err := read(f.Input(ctx), options, rules)
		if f.Found && errors.As(err, new(noColumnError)) {
			uncorrected = cmp.Or(uncorrected, err)
		} else if err != nil {
			return nil, err
		}
		sample = append(sample, essays...)
	}
	if len(sample) == 0 {
		return nil, uncorrected
	}
	return sample, nil
}

// noColumnError says that a file has neither corrections of its own nor a column of corrected text.
type noColumnError struct{ error }

func (e noColumnError) Unwrap() error { return e.error }

func read(file ingest.File, options Options, rules *tokenize.Rules) ([]corrected.Essay, error) {
	if corrected.IsM2(file.Name) {
		return readM2(file)
	}
	var essays []corrected.Essay
	var noColumn error
	err := ingest.Read(file, &ingest.Options{TextField: options.TextField}, func(item ingest.Item) error {
		record := item.Record
		switch {
		case item.Reject != nil:
			return fmt.Errorf("%s, %s: %s", item.Reject.Source, item.Reject.Position, item.Reject.Reason)
		case record == nil:
			return nil
		case options.CorrectedField == "" && record.Reference.IsChecked():
			essays = append(essays, corrected.FromReference(record.Text, record.Reference.Edits, rules))
			return nil
		}
		mended, err := correctedText(record, options.CorrectedField)
		if noColumn = cmp.Or(noColumn, err); strings.TrimSpace(mended) == "" { // an essay that is not corrected yet
			return nil
		}
		e, err := corrected.FromTexts(record.Text, mended, rules)
		if err != nil {
			return fmt.Errorf("%s, %s: %w", record.Source, record.Position, err)
		}
		essays = append(essays, e)
		return nil
	})
	if err == nil && len(essays) == 0 && noColumn != nil {
		return nil, noColumnError{noColumn}
	}
	return essays, err
}

func readM2(file ingest.File) ([]corrected.Essay, error) {
	text, err := ingest.ReadText(file, nil)
	if err != nil {
		return nil, err
	}
	gold, err := m2.Read(strings.NewReader(text))
	if err != nil {
		return nil, fmt.Errorf("%s, %w", file.Name, err)
	}
	e := corrected.Essay{Minimal: true}
	for _, sentence := range gold {
		if len(sentence.Tokens) > 0 {
			e.Sentences = append(e.Sentences, corrected.FromM2(sentence))
		}
	}
	return []corrected.Essay{e}, nil
}

func correctedText(record *ingest.Record, field string) (string, error) {
	if text, found := corrected.Text(record, field); found {
		return text, nil
	}
	return "", usererr.Errorf("%s, %s: there is no column %q of corrected text; "+
		"name it with --corrected-field (the other columns are %q)",
		record.Source, record.Position, cmp.Or(field, ingest.CorrectedKey), slices.Sorted(maps.Keys(record.Metadata)))
}
