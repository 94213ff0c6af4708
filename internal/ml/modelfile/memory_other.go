//go:build !linux

package modelfile

func allocate(size int) []byte { return make([]byte, size) }
