//go:build !amd64

package boost

func walk(leaves *[lanes]uint32, nodes []uint64, depth int, row *Row) {
	walkPortable(leaves, nodes, depth, row)
}
