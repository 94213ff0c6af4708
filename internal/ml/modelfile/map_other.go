//go:build !unix

package modelfile

import "os"

// Map is Open here. Elsewhere it maps the file into memory.
func Map(dir, component string, newest uint32) (*Reader, error) {
	return Open(os.DirFS(dir), component, newest)
}
