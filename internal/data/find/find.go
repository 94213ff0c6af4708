// Package find turns the files, folders and globs that the user named into a list of files, in a stable order.
package find

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
)

// File is one input.
type File struct {
	storage.Entry
	// Name is the path without the folders that all the inputs share. It is unique, slash-separated and valid UTF-8.
	Name string
	// HiddenRoot is the length of the start of Name that the user typed, when that has a part such as ".." or ".data".
	// It should not make the file count as a hidden one.
	HiddenRoot int
	// Found is set when the file came from a folder or a glob, and was not itself named.
	Found bool
	// Companions are the files about this one's essay, set by Pair.
	Companions []File
}

// Query says what to find.
type Query struct {
	// Paths are files, folders, globs, or "-" for standard input.
	Paths []string
	// Output is the run's output folder, which is never an input.
	Output string
	// Except lists the run's other files and folders, such as its word list. They are inputs only if Paths names them.
	Except []string
}

// Find lists the inputs: Paths in their order, and the files of each by name. A file named twice comes once.
func Find(ctx context.Context, query Query) ([]File, error) {
	if len(query.Paths) == 0 {
		return nil, usererr.Errorf("no input was named; give a file, a folder or a glob")
	}
	f := finder{seen: map[string]bool{}, folders: realFolders{}}
	if query.Output != "" {
		f.output = realPath(query.Output)
	}
	for _, other := range query.Except {
		f.except = append(f.except, realPath(other))
	}
	for _, named := range query.Paths {
		if err := f.add(ctx, named); err != nil {
			return nil, err
		}
	}
	f.setNames()
	return f.files, nil
}

type finder struct {
	output  string
	except  []string
	folders realFolders
	seen    map[string]bool
	files   []File
	// roots holds, for each file, the folder that the user typed.
	roots []string
}

func (f *finder) add(ctx context.Context, named string) error {
	if named == ingest.Stdin {
		return f.addStream(ctx, named)
	}
	entry, err := storage.Stat(ctx, named)
	switch {
	case err != nil && strings.ContainsAny(named, "*?[{") && !usererr.Is(err): // Windows calls a glob an invalid name
		root, entries, err := glob(ctx, named)
		if err != nil {
			return err
		}
		first := len(f.files)
		err = f.addFound(root, entries, usererr.Errorf("no file matches %s; check the pattern", named))
		for i, file := range f.files[first:] {
			f.addAnnotations(ctx, file.Path, f.roots[first+i])
		}
		return err
	case errors.Is(err, fs.ErrNotExist):
		return usererr.Errorf("the input %s does not exist; check its path", named)
	case err != nil:
		return fmt.Errorf("cannot read the input: %w", err)
	case entry.Stream:
		return f.addStream(ctx, named)
	case entry.IsDir:
		entries, err := storage.List(ctx, named)
		if err != nil {
			return fmt.Errorf("cannot read the input: %w", err)
		}
		return f.addFound(named, entries, usererr.Errorf("the input folder %s has no files to read; check its path", named))
	}
	real := realPath(named)
	if f.isOutput(real) {
		return usererr.Errorf("the input %s is part of the output folder; choose another output folder", named)
	}
	f.keep(File{Entry: entry}, real, folderOf(slashed(named)))
	f.addAnnotations(ctx, named, folderOf(slashed(named)))
	return nil
}

func (f *finder) addStream(ctx context.Context, named string) error {
	copied, err := spool(ctx, named)
	if err != nil {
		return err
	}
	f.keep(File{Entry: storage.Entry{Path: named, Size: copied.Size(), Stream: true}}, named, folderOf(slashed(named)))
	return nil
}

func (f *finder) addFound(root string, entries []storage.Entry, ifNone error) error {
	realRoot, typed := realPath(root), strings.TrimSuffix(slashed(root), "/")+"/"
	unwanted := append([]string{f.output}, f.except...)
	for _, entry := range entries {
		if earlier, ok := output.FolderShownBy(slashed(entry.Path)); ok {
			unwanted = append(unwanted, realPath(earlier))
		}
	}
	// A folder that holds the whole input is not left out: the user asked for what is in it.
	unwanted = slices.DeleteFunc(unwanted, func(dir string) bool { return dir == "" || within(dir, realRoot) })
	for _, entry := range entries {
		real := f.folders.resolve(entry.Path)
		if entry.Stream || f.isOutput(real) || slices.ContainsFunc(unwanted, func(dir string) bool { return within(dir, real) }) {
			continue
		}
		f.keep(File{Entry: entry, Found: true}, real, typed)
		ifNone = nil
	}
	return ifNone
}

func (f *finder) isOutput(real string) bool {
	name, inside := strings.CutPrefix(real, f.output+"/")
	return f.output != "" && inside && output.IsOwnName(name)
}

func (f *finder) keep(file File, real, root string) {
	if !f.seen[real] {
		f.seen[real] = true
		f.files, f.roots = append(f.files, file), append(f.roots, root)
	}
}

func (f *finder) setNames() {
	shared := ""
	for i, root := range f.roots {
		if i == 0 {
			shared = root
		}
		for !strings.HasPrefix(root, shared) {
			shared = folderOf(strings.TrimSuffix(shared, "/"))
		}
	}
	taken := make(map[string]bool, len(f.files))
	for i := range f.files {
		name := strings.ToValidUTF8(strings.TrimPrefix(slashed(f.files[i].Path), shared), "\uFFFD")
		if f.files[i].Path == ingest.Stdin {
			name = "stdin"
		}
		for n, extension := 2, path.Ext(name); taken[name]; n++ {
			name = fmt.Sprintf("%s~%d%s", strings.TrimSuffix(name, extension), n, extension)
		}
		f.files[i].Name, taken[name] = name, true
		if root := f.roots[i][len(shared):]; strings.Contains("/"+root, "/.") && strings.HasPrefix(name, root) {
			f.files[i].HiddenRoot = len(root)
		}
	}
}

// glob returns the folder before a pattern's first wildcard, and the files that match it or lie in a folder that does.
func glob(ctx context.Context, pattern string) (root string, entries []storage.Entry, err error) {
	root, rest := doublestar.SplitPattern(slashed(pattern))
	if !doublestar.ValidatePattern(rest) {
		return "", nil, usererr.Errorf("the input %s does not exist, and is not a valid pattern; check its path", pattern)
	}
	if storage.IsRemote(pattern) {
		rest = strings.TrimSuffix(rest, "/")
		entries, err = storage.List(ctx, root)
		return root, slices.DeleteFunc(entries, func(e storage.Entry) bool {
			name := storage.Rel(root, e.Path)
			return !doublestar.MatchUnvalidated(rest, name) && !doublestar.MatchUnvalidated(rest+"/**", name)
		}), err
	}
	matches, err := doublestar.FilepathGlob(pattern, doublestar.WithFailOnIOErrors(), doublestar.WithNoFollow())
	if err != nil {
		return "", nil, fmt.Errorf("cannot read the input: %w", err)
	}
	for _, match := range matches {
		found := []storage.Entry{{Path: match}} // a broken link, unless Stat knows better
		if entry, err := storage.Stat(ctx, match); err == nil && entry.IsDir {
			if found, err = storage.List(ctx, match); err != nil {
				return "", nil, fmt.Errorf("cannot read the input: %w", err)
			}
		} else if err == nil {
			found[0] = entry
		}
		entries = append(entries, found...)
	}
	slices.SortFunc(entries, func(a, b storage.Entry) int {
		return strings.Compare(filepath.ToSlash(a.Path), filepath.ToSlash(b.Path))
	})
	return root, entries, nil
}
