package boost

// walk is walkPortable in a third of the instructions.
//
//go:noescape
func walk(leaves *[lanes]uint32, nodes []uint64, depth int, row *Row)
