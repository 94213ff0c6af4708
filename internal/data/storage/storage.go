// Package storage reads and writes files by path, on the local disk or in a bucket (gs://bucket/name).
//
// A missing file gives an error that matches fs.ErrNotExist. Files appear whole or not at all.
package storage

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
)

// File is open for reading, in order or at any offset.
type File interface {
	io.ReadSeekCloser
	io.ReaderAt
	// Size is 0 when it is not known, as for a pipe.
	Size() int64
}

// Writer writes a file that nobody can see until it is committed.
type Writer interface {
	io.Writer
	// Commit puts the file in place, replacing any that was there.
	Commit() error
	// Discard drops the file. After Commit it does nothing, so it can be deferred.
	Discard()
}

// Entry describes a file or a folder.
type Entry struct {
	Path  string
	Size  int64
	IsDir bool
	// Stream marks a pipe or a device, which can be read only once.
	Stream bool
	// Checksum is a digest of the content, where the store gives one for free.
	Checksum string
}

// Store is a kind of storage. Its methods do what this package's functions of the same name say.
type Store interface {
	Open(ctx context.Context, path string) (File, error)
	Create(ctx context.Context, path string) (Writer, error)
	Stat(ctx context.Context, path string) (Entry, error)
	List(ctx context.Context, dir string) ([]Entry, error)
	Remove(ctx context.Context, path string) error
	Move(ctx context.Context, from, to string) error
	Lock(ctx context.Context, path string, options LockOptions) (release func(), err error)
}

var stores = map[string]Store{"": disk{}}

// Register adds the store for a URL scheme. Call it from init: a cloud client is large, and is linked only where wanted.
func Register(scheme string, store Store) { stores[scheme] = store }

func scheme(path string) string {
	before, _, found := strings.Cut(path, "://")
	if !found || strings.ContainsAny(before, `/\.`) {
		return ""
	}
	return before
}

func storeOf(path string) (Store, error) {
	if store, found := stores[scheme(path)]; found {
		return store, nil
	}
	return nil, usererr.Errorf("%s: emend cannot use %s:// paths; give a local path or a gs:// one", path, scheme(path))
}

// IsRemote tells whether path is in a bucket.
func IsRemote(path string) bool { return scheme(path) != "" }

// Join adds names to a folder's path.
func Join(dir string, names ...string) string {
	if IsRemote(dir) {
		return strings.Join(append([]string{strings.TrimRight(dir, "/")}, names...), "/")
	}
	return filepath.Join(append([]string{dir}, names...)...)
}

// Rel returns, with forward slashes, the rest of a path that List found under dir.
func Rel(dir, path string) string {
	if IsRemote(dir) {
		return strings.TrimPrefix(path, strings.TrimRight(dir, "/")+"/")
	}
	if rest, err := filepath.Rel(dir, path); err == nil {
		return filepath.ToSlash(rest)
	}
	return filepath.ToSlash(path)
}

// Open opens a file for reading.
func Open(ctx context.Context, path string) (File, error) {
	store, err := storeOf(path)
	if err != nil {
		return nil, err
	}
	return store.Open(ctx, path)
}

// Create starts a file, and makes the folders above it.
func Create(ctx context.Context, path string) (Writer, error) {
	store, err := storeOf(path)
	if err != nil {
		return nil, err
	}
	return store.Create(ctx, path)
}

// Stat describes a file or a folder.
func Stat(ctx context.Context, path string) (Entry, error) {
	store, err := storeOf(path)
	if err != nil {
		return Entry{}, err
	}
	return store.Stat(ctx, path)
}

// List returns the files under dir at any depth, sorted by path. A missing folder has none.
func List(ctx context.Context, dir string) ([]Entry, error) {
	store, err := storeOf(dir)
	if err != nil {
		return nil, err
	}
	return store.List(ctx, dir)
}

// Remove deletes a file, or a folder if it is empty. A missing one is no error.
func Remove(ctx context.Context, path string) error {
	store, err := storeOf(path)
	if err != nil {
		return err
	}
	return store.Remove(ctx, path)
}

// Move gives a file another path in the same store, replacing any file there.
func Move(ctx context.Context, from, to string) error {
	store, err := storeOf(from)
	if err != nil {
		return err
	}
	return store.Move(ctx, from, to)
}

// ReadFile returns a file's content.
func ReadFile(ctx context.Context, path string) ([]byte, error) {
	file, err := Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	var data []byte
	if size := file.Size(); size > 0 {
		data = make([]byte, size)
		_, err = io.ReadFull(file, data)
	} else {
		data, err = io.ReadAll(file)
	}
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", path, err)
	}
	return data, nil
}

// WriteFile writes a file, whole or not at all.
func WriteFile(ctx context.Context, path string, data []byte) error {
	file, err := Create(ctx, path)
	if err != nil {
		return err
	}
	defer file.Discard()
	if _, err := file.Write(data); err != nil {
		return err
	}
	return file.Commit()
}
