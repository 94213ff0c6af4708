package boost

import "golang.org/x/sys/cpu"

// Trees of this depth are so small that it pays to ask all their questions, of eight rows at once.
const vectorDepth, vectorRows = 4, 8

type columns [MaxFeatures][vectorRows]float32

// appendVectorSums sums the trees for as many rows, from the first, as it can in whole vectors.
func (f *Forest) appendVectorSums(all []float32, rows []Row) []float32 {
	if !cpu.X86.HasAVX2 || f.depth != vectorDepth || len(f.nodes) == 0 {
		return all
	}
	var turned columns
	for leaves := f.leaves[:len(f.nodes)]; len(rows) >= vectorRows; rows = rows[vectorRows:] {
		for i := range vectorRows {
			for feature, value := range rows[i][:len(f.names)] {
				turned[feature][i] = value
			}
		}
		var sums [vectorRows]float32
		sumTreesAVX2(&sums, f.nodes, leaves, &turned, f.bias)
		all = append(all, sums[:]...)
	}
	return all
}

//go:noescape
func sumTreesAVX2(sums *[vectorRows]float32, nodes []uint64, leaves []float32, rows *columns, bias float32)
