package export

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
)

// writeFiles writes a .txt file for each document.
// The folder must be empty, since the names are those of the learners' own files.
func (e *exporter) writeFiles(ctx context.Context) error {
	if used, err := hasFiles(ctx, e.Output); err != nil {
		return err
	} else if used {
		return usererr.Errorf("%s already has files, which this export could replace; name a new folder with -o", e.Output)
	}
	names, count := fileNames{}, 0
	for d, err := range e.folder.Documents(ctx) {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		text := layerOf(d, e.Layer)
		if text != "" && (e.Layer == "lemma" || isGiven(d)) {
			text += "\n"
		}
		if err := saveText(ctx, storage.Join(e.Output, names.take(mirroredPath(d))), text); err != nil {
			return err
		}
		count++
	}
	_, _ = fmt.Fprintf(e.messages, "Wrote %d files to %s.\n", count, e.Output)
	return nil
}

func hasFiles(ctx context.Context, dir string) (bool, error) {
	if storage.IsRemote(dir) {
		entries, err := storage.List(ctx, dir)
		return len(entries) > 0, err
	}
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return false, usererr.Errorf("%s is a file; name a new folder with -o", dir)
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return false, os.MkdirAll(dir, 0o777)
	}
	return len(entries) > 0, err
}

// saveText skips, on a local disk, the sync that storage does for each file: a corpus has too many.
func saveText(ctx context.Context, name, text string) error {
	if storage.IsRemote(name) {
		return storage.WriteFile(ctx, name, []byte(text))
	}
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		return err
	}
	return os.WriteFile(name, []byte(text), 0o666)
}

// mirroredPath returns the parts of a document's path, without an ending: those of its own
// file, or else its table's name and its id.
func mirroredPath(d *output.Document) []string {
	source := filepath.ToSlash(d.Source)
	if own := d.Metadata[ingest.PathKey]; own != "" && path.Base(own) == path.Base(source) {
		return strings.Split(ingest.WithoutEnding(own), "/")
	}
	file, number := d.DocID, ""
	if at := strings.LastIndexByte(d.DocID, '#'); at >= 0 {
		file, number = d.DocID[:at], d.DocID[at+1:]
	}
	return append(strings.Split(ingest.WithoutEnding(file), "/"), cmp.Or(ingest.WithoutEnding(d.SourceID), number))
}

// fileNames counts the uses of each path, as a disk that ignores case and the form of accents sees it.
type fileNames map[string]int

func (f fileNames) take(parts []string) string {
	const deepest = 12
	parts = parts[max(0, len(parts)-deepest):]
	for i, part := range parts {
		if parts[i] = safeName(part); i < len(parts)-1 && strings.EqualFold(path.Ext(parts[i]), ".txt") {
			parts[i] += "_" // or a file could have this folder's name
		}
	}
	key := func(name string) string { return strings.ToLower(norm.NFC.String(name)) }
	first := strings.Join(parts, "/")
	name := first
	for f[key(name)] > 0 {
		f[key(first)]++
		name = first + "~" + strconv.Itoa(f[key(first)])
	}
	f[key(name)] = 1
	return name + ".txt"
}

var deviceName = regexp.MustCompile(`(?i)\A(con|prn|aux|nul|com\d|lpt\d)(\.|\z)`)

// safeName makes one part of a path that is legal on Linux, macOS and Windows, and leads nowhere else.
func safeName(name string) string {
	const longest = 200 // bytes, leaving room for a number and the ending
	name = strings.ToValidUTF8(name[:min(len(name), longest)], "")
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, name)
	if name = strings.Trim(name, ". "); name == "" || deviceName.MatchString(name) {
		return "_" + name
	}
	return name
}
