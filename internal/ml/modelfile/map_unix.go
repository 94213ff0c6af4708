//go:build unix

package modelfile

import (
	"os"

	"golang.org/x/sys/unix"
)

// Map is Open for a large component on a local disk. Only the parts that are used take up memory, and programs share them.
// The file may be removed or replaced while it is in use, but not changed. The mapping lasts as long as the program.
func Map(dir, component string, newest uint32) (*Reader, error) {
	file, err := os.Open(Path(dir, component))
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // the mapping does not need it
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	data, err := unix.Mmap(int(file.Fd()), 0, int(info.Size()), unix.PROT_READ, unix.MAP_SHARED)
	if err != nil { // not every file system can map
		return Open(os.DirFS(dir), component, newest)
	}
	r, err := Parse(component+extension, data, newest)
	if err != nil {
		_ = unix.Munmap(data) // the damage is the news
		return nil, err
	}
	_ = unix.Madvise(data, unix.MADV_DONTNEED) // the checksum has touched every page; only a hint
	return r, nil
}
