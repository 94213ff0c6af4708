//go:build !windows

package find

import "os"

// createFleeting makes a file that ends with the process, so that no kill can leave a copy of the essays behind.
func createFleeting(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600)
	if err == nil {
		_ = os.Remove(path) // it lives on while open
	}
	return file, err
}
