//go:build !amd64

package errormodel

func nextNear(signatures []uint64, from int, set uint64, limit int) int {
	return nextNearPortable(signatures, from, set, limit)
}
