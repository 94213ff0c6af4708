package storage

import (
	"context"
	"io/fs"
	"os"
	"path"
	"time"
)

// FS gives the files directly inside dir as a file system, as a model folder is read.
func FS(ctx context.Context, dir string) fs.FS {
	if !IsRemote(dir) {
		return os.DirFS(dir)
	}
	return remoteFS{ctx, dir}
}

type remoteFS struct {
	ctx context.Context
	dir string
}

func (r remoteFS) Open(name string) (fs.File, error) {
	file, err := Open(r.ctx, Join(r.dir, name))
	if err != nil {
		return nil, err
	}
	return remoteFile{file, fileInfo{path.Base(name), file.Size()}}, nil
}

func (r remoteFS) Glob(pattern string) ([]string, error) {
	entries, err := List(r.ctx, r.dir)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, entry := range entries {
		name := Rel(r.dir, entry.Path)
		if matched, err := path.Match(pattern, name); err != nil {
			return nil, err
		} else if matched {
			names = append(names, name)
		}
	}
	return names, nil
}

type remoteFile struct {
	File
	info fileInfo
}

func (f remoteFile) Stat() (fs.FileInfo, error) { return f.info, nil }

type fileInfo struct {
	name string
	size int64
}

func (i fileInfo) Name() string     { return i.name }
func (i fileInfo) Size() int64      { return i.size }
func (fileInfo) Mode() fs.FileMode  { return 0o444 }
func (fileInfo) ModTime() time.Time { return time.Time{} }
func (fileInfo) IsDir() bool        { return false }
func (fileInfo) Sys() any           { return nil }
