package errormodel

const filterBits = 19

// Filter is a set of hashes that fits in the processor's cache. It may claim to hold a hash
// that it does not, so it only spares the look-ups that would find nothing.
type Filter [1 << filterBits / 64]uint64

func filterPlace(hash uint64) uint64 { return hash * 0x9E3779B97F4A7C15 >> (64 - filterBits) }

// Add puts a hash in.
func (f *Filter) Add(hash uint64) { f[filterPlace(hash)/64] |= 1 << (filterPlace(hash) % 64) }

// MayHold is false only for a hash that was never added.
func (f *Filter) MayHold(hash uint64) bool {
	return f[filterPlace(hash)/64]&(1<<(filterPlace(hash)%64)) != 0
}
