// Package recipe reads training recipes and the files that they name.
package recipe

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const maxLineBytes = 64 << 20

// Job is one call of `emend train`.
type Job struct {
	// File is the recipe, in TOML.
	File string
	// Data is the folder that the recipe's relative paths start from: the recipe's own when empty.
	Data string
	// Out is the model folder to write.
	Out string
	// Only lists the components to train: all when empty. The others are read from Out.
	Only []string
	// Log takes progress messages.
	Log io.Writer
}

// Family returns the recipe's `family`, which names the code that trains it: "treebank" when absent.
func (j Job) Family() (string, error) {
	head := struct{ Family string }{"treebank"}
	_, err := j.decode(&head)
	return head.Family, err
}

// Decode fills a family's own recipe type, and refuses keys that the type lacks.
func (j Job) Decode(into any) error {
	meta, err := j.decode(into)
	if err != nil {
		return err
	}
	for _, key := range meta.Undecoded() {
		if key.String() != "family" {
			return fmt.Errorf("%s: unknown key %q; check its spelling against docs/training.md", j.File, key)
		}
	}
	return nil
}

func (j Job) decode(into any) (toml.MetaData, error) {
	meta, err := toml.DecodeFile(j.File, into)
	if err != nil {
		return meta, fmt.Errorf("%s is not a readable recipe; see docs/new-language.md for an example: %w", j.File, err)
	}
	return meta, nil
}

// Path resolves a path written in the recipe.
func (j Job) Path(name string) string {
	switch {
	case filepath.IsAbs(name):
		return name
	case j.Data != "":
		return filepath.Join(j.Data, name)
	}
	return filepath.Join(filepath.Dir(j.File), name)
}

// Wants tells whether a component is to be trained.
func (j Job) Wants(component string) bool {
	return len(j.Only) == 0 || slices.Contains(j.Only, component)
}

// Logf reports progress on one line.
func (j Job) Logf(format string, args ...any) {
	if j.Log != nil {
		_, _ = fmt.Fprintf(j.Log, format+"\n", args...)
	}
}

// Lines calls visit with each line of a plain, .gz or .zst file, without its line end.
// An error from visit is returned with the file and line number.
func Lines(path string, visit func(line string) error) (err error) {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("check the path, or name its folder with --data: %w", err)
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	var text io.Reader = file
	switch filepath.Ext(path) {
	case ".zst":
		decoder, err := zstd.NewReader(file, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(false))
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		defer decoder.Close()
		text = decoder
	case ".gz":
		if text, err = gzip.NewReader(file); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	lines := bufio.NewScanner(text)
	lines.Buffer(make([]byte, bufio.MaxScanTokenSize), maxLineBytes)
	for number := 1; lines.Scan(); number++ {
		line := lines.Text()
		if number == 1 {
			line = strings.TrimPrefix(line, "\uFEFF")
		}
		if err := visit(line); err != nil {
			return fmt.Errorf("%s, line %d: %w", path, number, err)
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
