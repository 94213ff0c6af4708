//go:build !amd64

package errormodel

func countLacking(t *tally, blocks []block, perSet int, signature uint64) {
	countLackingPortable(t, blocks, perSet, signature)
}
