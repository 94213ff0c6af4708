package modelfile

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// allocate asks for huge pages. Models are read at random, and with small pages most reads miss the address cache.
func allocate(size int) []byte {
	if size < hugePage/4 {
		return make([]byte, size)
	}
	rounded := (size + hugePage - 1) &^ (hugePage - 1)
	block := make([]byte, rounded+hugePage)
	block = block[-uintptr(unsafe.Pointer(&block[0]))&(hugePage-1):][:rounded]
	_ = unix.Madvise(block, unix.MADV_HUGEPAGE) // only a hint
	return block[:size]
}
