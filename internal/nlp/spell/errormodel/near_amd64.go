package errormodel

import "golang.org/x/sys/cpu"

// nextNear is nextNearPortable, eight signatures at a time where the processor can.
func nextNear(signatures []uint64, from int, set uint64, limit int) int {
	if cpu.X86.HasAVX512VPOPCNTDQ {
		from += skipFarAVX512(signatures[from:], set, limit)
	} else if cpu.X86.HasAVX2 {
		from += skipFarAVX2(signatures[from:], set, limit)
	}
	return nextNearPortable(signatures, from, set, limit)
}

// skipFarAVX512 stops at the first near signature, or when fewer than eight are left.
//
//go:noescape
func skipFarAVX512(signatures []uint64, set uint64, limit int) int

// skipFarAVX2 does the same.
//
//go:noescape
func skipFarAVX2(signatures []uint64, set uint64, limit int) int
