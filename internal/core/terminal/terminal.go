// Package terminal tells a screen, where a line can be written over, from a file or a pipe.
package terminal

import (
	"io"
	"os"
)

// Is tells whether out is a terminal.
func Is(out io.Writer) bool {
	file, ok := out.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
