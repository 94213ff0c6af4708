package find

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/storage"
)

// Open opens the file for reading.
func (f *File) Open(ctx context.Context) (storage.File, error) {
	if !f.Stream {
		return storage.Open(ctx, f.Path)
	}
	copied, err := spool(ctx, f.Path)
	if err != nil {
		return nil, err
	}
	return spooled{io.NewSectionReader(copied, 0, copied.Size())}, nil
}

// Unreadable tells whether err is a lasting fault of this one file, such as a broken link in a folder
// of essays, which should not cost the others. A bucket's refusals are never taken for that.
func (f *File) Unreadable(err error) bool {
	return f.Found && !storage.IsRemote(f.Path) && (errors.Is(err, fs.ErrPermission) || errors.Is(err, fs.ErrNotExist))
}

type spooled struct{ *io.SectionReader }

func (spooled) Close() error { return nil }

var spools = struct {
	sync.Mutex
	byPath map[string]*io.SectionReader
}{byPath: map[string]*io.SectionReader{}}

// spool copies standard input or a pipe to a temporary file, once, so that it can be both checksummed and read.
func spool(ctx context.Context, path string) (*io.SectionReader, error) {
	spools.Lock()
	defer spools.Unlock()
	if copied, found := spools.byPath[path]; found {
		return copied, nil
	}
	file, err := createFleeting(filepath.Join(os.TempDir(), "emend-input-"+rand.Text()))
	if err != nil {
		return nil, fmt.Errorf("cannot keep a copy of the input %s: %w", path, err)
	}
	var size int64
	done := make(chan error, 1)
	go func() { // reading a terminal can wait for ever, and Ctrl-C must still work
		var err error
		size, err = copyStream(file, path)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	case err := <-done:
		if err != nil {
			return nil, fmt.Errorf("cannot keep a copy of the input %s: %w", path, err)
		}
	}
	spools.byPath[path] = io.NewSectionReader(file, 0, size)
	return spools.byPath[path], nil
}

func copyStream(to io.Writer, path string) (int64, error) {
	if path == ingest.Stdin {
		return io.Copy(to, os.Stdin)
	}
	pipe, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer func() { _ = pipe.Close() }()
	return io.Copy(to, pipe)
}

// FillChecksums reads the files whose store gave no checksum. A changed time alone then does not stop a resume.
func FillChecksums(ctx context.Context, files []File) error {
	group, ctx := errgroup.WithContext(ctx)
	workers := runtime.GOMAXPROCS(0)
	for first := range workers {
		group.Go(func() error {
			buffer := make([]byte, 64<<10)
			for i := first; i < len(files) && ctx.Err() == nil; i += workers {
				if err := files[i].fillChecksum(ctx, buffer); err != nil && !files[i].Unreadable(err) {
					return fmt.Errorf("cannot read the input: %w", err)
				}
			}
			return context.Cause(ctx)
		})
	}
	return group.Wait()
}

func (f *File) fillChecksum(ctx context.Context, buffer []byte) error {
	for i := range f.Companions {
		if err := f.Companions[i].fillChecksum(ctx, buffer); err != nil && !f.Companions[i].Unreadable(err) {
			return err
		}
	}
	if f.Checksum != "" {
		return nil
	}
	file, err := f.Open(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	var digest storage.Digest
	if _, err := io.CopyBuffer(&digest, struct{ io.Reader }{file}, buffer); err != nil {
		return err
	}
	f.Size, f.Checksum = digest.Size, digest.Checksum()
	return nil
}

// CheckUnchanged fails if the file or a companion no longer has the checksum that it was listed with.
// read sums up the bytes that a reader has just taken from the file's start. If that was all of it, it is not read again.
func (f *File) CheckUnchanged(ctx context.Context, read *storage.Digest) error {
	for i := range f.Companions {
		if err := f.Companions[i].CheckUnchanged(ctx, new(storage.Digest)); err != nil {
			return err
		}
	}
	if f.Checksum == "" || f.Stream || read.Size == f.Size && read.Size > 0 && read.Checksum() == f.Checksum {
		return nil
	}
	now, err := storage.Summed(ctx, f.Path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	// A bucket may unpack a file on its way, so there only the listing counts.
	misread := read.Size >= f.Size && read.Checksum() != f.Checksum && !storage.IsRemote(f.Path)
	if misread || now.Size != f.Size || now.Checksum != f.Checksum {
		return fmt.Errorf("%s was edited or removed during the run; give the same command again, and leave the inputs alone",
			f.Path)
	}
	return nil
}
