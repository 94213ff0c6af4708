package job

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/internal/nlp/override"
)

// Choice is a model and its options, as the public packages take them.
type Choice struct {
	Language, Model, Quality, Encoder, Decoder string
	Correct                                    []string
	MinConfidence                              *float64
	NoParse, TagCorrected                      bool
	Words, Overrides, Profile                  string
}

// Choose finds the model, and reads the user's files.
func Choose(ctx context.Context, c Choice) (*Model, error) {
	model, err := FindModel(ctx, c.Language, c.Model)
	if err != nil {
		return nil, err
	}
	model.Options = essay.Options{
		Correct: c.Correct, MinConfidence: essay.DefaultMinConfidence, NoParse: c.NoParse, Decoder: c.Decoder,
		Quality: c.Quality, Encoder: c.Encoder, TagCorrected: c.TagCorrected,
	}
	if c.MinConfidence != nil {
		model.Options.MinConfidence = *c.MinConfidence
	}
	return model, model.ReadFiles(ctx, c.Words, c.Overrides, c.Profile)
}

// ReadFiles fills the options that come from the user's files. Any of the paths may be empty.
func (m *Model) ReadFiles(ctx context.Context, words, overrides, profile string) error {
	open := opener(ctx)
	for _, option := range []struct {
		flag, path string
		read       func() error
	}{
		{"words", words, func() error {
			text, err := ingest.ReadText(open(words), &ingest.Options{Language: m.Language})
			m.Options.Words = wordList(text)
			return err
		}},
		{"overrides", overrides, func() error {
			sheet, err := ingest.ReadSheet(open(overrides), &ingest.Options{Language: m.Language})
			if err != nil {
				return err
			}
			if m.Options.Overrides, err = override.Parse(sheet.Header, sheet.Rows, sheet.Positions); err != nil {
				return usererr.Errorf("%s: %w", overrides, err)
			}
			return nil
		}},
		{"profile", profile, func() error {
			content, err := storage.ReadFile(ctx, profile)
			m.Options.Profile = string(content)
			return err
		}},
	} {
		if option.path == "" {
			continue
		}
		if err := option.read(); err != nil {
			return fileError(option.flag, option.path, err)
		}
		m.Files = append(m.Files, option.path)
	}
	return nil
}

func opener(ctx context.Context) func(path string) ingest.File {
	return func(path string) ingest.File {
		return ingest.File{Name: path, Open: func() (io.ReadCloser, error) { return storage.Open(ctx, path) }}
	}
}

func fileError(flag, path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return usererr.Errorf("--%s %s does not exist; check its path", flag, path)
	}
	return fmt.Errorf("--%s: %w", flag, err)
}

func wordList(text string) []string {
	var words []string
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if word := strings.TrimSpace(line); word != "" {
			words = append(words, word)
		}
	}
	return words
}

// describe adds the model's options to a manifest's.
func (m *Model) describe(options map[string]string) {
	o := &m.Options
	options["correct"] = "all"
	if len(o.Correct) > 0 {
		options["correct"] = strings.Join(slices.Compact(slices.Sorted(slices.Values(o.Correct))), ",")
	}
	options["min-confidence"] = strconv.FormatFloat(o.MinConfidence, 'g', -1, 64)
	options["no-parse"] = strconv.FormatBool(o.NoParse)
	if o.Quality == essay.QualityBest {
		options["quality"] = o.Quality
	}
	if o.TagCorrected {
		options["tag-corrected"] = "true"
	}
	options["decoder"] = o.Decoder
	if len(o.Words) > 0 {
		options["words"] = checksum(o.Words)
	}
	if len(o.Overrides) > 0 {
		options["overrides"] = checksum(o.Overrides)
	}
	if o.Profile != "" {
		options["profile"] = checksum(o.Profile)
	}
}

const checksumLabel = "sha256:"

func checksum(content any) string {
	digest := sha256.New()
	_ = json.NewEncoder(digest).Encode(content) // plain data always encodes, and maps in order
	return checksumLabel + hex.EncodeToString(digest.Sum(nil)[:8])
}
