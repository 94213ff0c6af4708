package storage

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
)

type disk struct{}

type diskFile struct {
	*os.File
	size int64
}

func (f diskFile) Size() int64 { return f.size }

func (disk) Open(_ context.Context, path string) (File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err == nil && info.IsDir() {
		err = fmt.Errorf("%s is a folder; name a file", path)
	}
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return diskFile{file, entryOf(path, info).Size}, nil
}

func entryOf(path string, info fs.FileInfo) Entry {
	if info.Mode().IsRegular() {
		return Entry{Path: path, Size: info.Size()}
	}
	return Entry{Path: path, IsDir: info.IsDir(), Stream: !info.IsDir()}
}

func (disk) Stat(_ context.Context, path string) (Entry, error) {
	info, err := os.Stat(path)
	if err != nil {
		return Entry{}, err
	}
	return entryOf(path, info), nil
}

func (disk) List(ctx context.Context, dir string) ([]Entry, error) {
	info, err := os.Stat(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	entries, err := walk(ctx, nil, dir, []fs.FileInfo{info})
	slices.SortFunc(entries, func(a, b Entry) int { return strings.Compare(filepath.ToSlash(a.Path), filepath.ToSlash(b.Path)) })
	return entries, err
}

// walk follows links, except those back to a folder above.
func walk(ctx context.Context, found []Entry, dir string, above []fs.FileInfo) ([]Entry, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	children, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, child := range children {
		path := filepath.Join(dir, child.Name())
		info, err := os.Stat(path)
		switch {
		case err != nil && child.Type() == fs.ModeSymlink: // a broken link, which fails when it is opened
			found = append(found, Entry{Path: path})
		case errors.Is(err, fs.ErrNotExist): // removed since it was listed
		case err != nil:
			return nil, err
		case !info.IsDir():
			found = append(found, entryOf(path, info))
		case !slices.ContainsFunc(above, func(a fs.FileInfo) bool { return os.SameFile(a, info) }):
			if found, err = walk(ctx, found, path, append(above, info)); err != nil {
				return nil, err
			}
		}
	}
	return found, nil
}

func (disk) Remove(_ context.Context, path string) error {
	// fs.ErrExist is how a folder says that it is not empty.
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}

func (disk) Move(_ context.Context, from, to string) error {
	err := os.MkdirAll(filepath.Dir(to), 0o777)
	if err == nil {
		err = os.Rename(from, to)
	}
	return cannotWrite(to, err)
}

// The leading dot hides a draft from Parquet readers that are given its folder.
var draftName = regexp.MustCompile(`^\.emend-[A-Z2-7]{26,}\.tmp$`)

// IsDraft tells whether path is an uncommitted file, such as a killed run leaves behind.
func IsDraft(path string) bool { return draftName.MatchString(filepath.Base(path)) }

func (disk) Create(_ context.Context, path string) (Writer, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		if info.IsDir() {
			return nil, fmt.Errorf("%s is a folder; name a file", path)
		}
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		return device{file}, cannotWrite(path, err)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, cannotWrite(path, err)
	}
	file, err := os.OpenFile(filepath.Join(dir, ".emend-"+rand.Text()+".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return &draft{file, path}, cannotWrite(path, err)
}

// draft is a file under a temporary name.
type draft struct {
	file *os.File
	path string
}

func (d *draft) Write(data []byte) (int, error) {
	n, err := d.file.Write(data)
	return n, cannotWrite(d.path, err)
}

func (d *draft) Commit() error {
	// Without the sync, a power cut could leave the name in place and the content missing.
	err := d.file.Sync()
	if err == nil {
		err = d.file.Close()
	}
	if err == nil {
		err = os.Rename(d.file.Name(), d.path)
	}
	return cannotWrite(d.path, err)
}

func (d *draft) Discard() {
	_ = d.file.Close()
	_ = os.Remove(d.file.Name())
}

// device is a pipe or the like, such as /dev/stdout, which must be written to and never replaced.
type device struct{ *os.File }

func (d device) Commit() error { return d.Close() }
func (d device) Discard()      { _ = d.Close() }

func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // without the draft's name, which means nothing to the user
	}
	if errors.Is(err, syscall.ENOSPC) {
		return fmt.Errorf("cannot write %s: %w; free some space", path, err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
