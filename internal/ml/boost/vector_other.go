//go:build !amd64

package boost

func (*Forest) appendVectorSums(all []float32, _ []Row) []float32 { return all }
