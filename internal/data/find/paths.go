package find

import (
	"path/filepath"
	"strings"

	"github.com/emend-nlp/emend/internal/data/storage"
)

func slashed(path string) string {
	if storage.IsRemote(path) {
		return path
	}
	return filepath.ToSlash(filepath.Clean(path))
}

// folderOf returns a slash-separated path up to and with its last slash.
func folderOf(path string) string { return path[:strings.LastIndex(path, "/")+1] }

func within(dir, path string) bool {
	rest, found := strings.CutPrefix(path, dir)
	return found && (rest == "" || rest[0] == '/')
}

// realPath spells a path in one way, however it was reached. The path need not exist.
func realPath(path string) string {
	if storage.IsRemote(path) {
		return strings.TrimRight(path, "/")
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return strings.TrimSuffix(filepath.ToSlash(resolved), "/")
	}
	if parent := filepath.Dir(path); parent != path {
		return realPath(parent) + "/" + filepath.Base(path)
	}
	return filepath.ToSlash(path)
}

// realFolders remembers realPath for folders, which many files share.
type realFolders map[string]string

func (r realFolders) resolve(path string) string {
	if storage.IsRemote(path) {
		return path
	}
	dir, name := filepath.Split(path)
	if _, known := r[dir]; !known {
		r[dir] = realPath(dir)
	}
	return r[dir] + "/" + name
}
