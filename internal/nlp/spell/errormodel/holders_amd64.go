package errormodel

import "golang.org/x/sys/cpu"

func countLacking(t *tally, blocks []block, perSet int, signature uint64) {
	if cpu.X86.HasAVX2 && signature != 0 {
		countLackingAVX2(t, blocks, perSet, signature)
	} else {
		countLackingPortable(t, blocks, perSet, signature)
	}
}

//go:noescape
func countLackingAVX2(t *tally, blocks []block, perSet int, signature uint64)
