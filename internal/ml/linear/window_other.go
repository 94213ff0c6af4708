//go:build !amd64

package linear

func (*Table) scoreWindow([]uint32, []uint16, []float32) bool { return false }
