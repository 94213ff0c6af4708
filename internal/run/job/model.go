// Package job holds what a run was asked to do, in a form that can be sent to workers,
// and settles with the output folder whether the run starts, resumes or is refused.
package job

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"sync"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/run/progress"
	"github.com/emend-nlp/emend/models"
)

// DefaultLanguage is the language of the built-in model that is used when none is chosen.
const DefaultLanguage = "en"

// Model is a model with the user's options for it.
type Model struct {
	output.Model
	Options essay.Options
	// Files are the paths that Options were read from.
	Files []string `json:"-"`
}

// FindModel identifies the model in the folder at path, or else the built-in one for a language.
func FindModel(ctx context.Context, language, path string) (*Model, error) {
	m := &Model{Model: output.Model{Path: path, Language: strings.ToLower(language)}}
	if path == "" && language == "" {
		m.Language = DefaultLanguage
	}
	info, err := modelfile.ReadInfo(m.files(ctx))
	switch {
	case err != nil && path == "":
		return nil, usererr.Errorf("--lang %s: the built-in languages are %s; for another, give --model",
			language, strings.Join(Languages(), ", "))
	case errors.Is(err, fs.ErrNotExist):
		return nil, usererr.Errorf("--model %s is not a model folder; name one that `emend train` wrote", path)
	case err != nil:
		return nil, fmt.Errorf("--model %s: %w", path, err)
	case language != "" && m.Language != info.Language:
		return nil, usererr.Errorf("--lang is %s, but the model %s is for %s; give only one of the two",
			language, path, info.Language)
	}
	m.Language, m.FormatVersion, m.Fingerprint = info.Language, info.Format, info.Fingerprint
	if m.Correctors, err = engine.Correctors(info, m.files(ctx)); err != nil {
		return nil, fmt.Errorf("--model %s: %w", path, err)
	}
	return m, nil
}

// Languages lists the built-in models.
func Languages() []string {
	folders, _ := models.Files.ReadDir(".") // embedded files cannot fail
	var languages []string
	for _, folder := range folders {
		if models.Has(folder.Name()) {
			languages = append(languages, folder.Name())
		}
	}
	return languages
}

func (m *Model) files(ctx context.Context) fs.FS {
	if m.Path != "" {
		return storage.FS(ctx, m.Path)
	}
	return models.Folder(m.Language)
}

var loaded = struct {
	sync.Mutex
	engines map[[sha256.Size]byte]*engine.Engine
}{engines: map[[sha256.Size]byte]*engine.Engine{}}

// Engine loads the model, once per process: all stages and bundles share it.
func (m *Model) Engine(ctx context.Context) (*engine.Engine, error) {
	description, err := json.Marshal(m)
	if err != nil { // only NaN and infinity fail
		return nil, usererr.Errorf("--min-confidence is %v; give a number from 0 to 1", m.Options.MinConfidence)
	}
	key := sha256.Sum256(description)
	loaded.Lock()
	defer loaded.Unlock()
	if found, ok := loaded.engines[key]; ok {
		return found, nil
	}
	made, err := engine.Open(ctx, m.files(context.WithoutCancel(ctx)), m.Options, progress.Log(ctx))
	switch {
	case err != nil && m.Path != "" && !usererr.Is(err):
		return nil, fmt.Errorf("--model %s: %w", m.Path, err)
	case err != nil:
		return nil, err
	case made.Info.Fingerprint != m.Fingerprint:
		return nil, fmt.Errorf("a worker has the model %s, and the run began with %s; leave --model unchanged during a run, "+
			"and build --worker_binary from the same source", made.Info.Fingerprint, m.Fingerprint)
	}
	loaded.engines[key] = made
	return made, nil
}
