package spelling

const filterBits = 13

// filter is a set of hashes that fits in the processor's cache. It may claim to hold a hash
// that it does not, so it only spares the look-ups that would find nothing.
type filter [1 << filterBits]uint64

// marks returns a hash's word of the filter, and its three bits there.
func (f *filter) marks(hash uint64) (word *uint64, bits uint64) {
	hash *= 0x9E3779B97F4A7C15
	return &f[hash>>(64-filterBits)], 1<<(hash>>45&63) | 1<<(hash>>39&63) | 1<<(hash>>33&63)
}

func (f *filter) add(hash uint64) {
	word, bits := f.marks(hash)
	*word |= bits
}

// mayHold is false only for a hash that was never added.
func (f *filter) mayHold(hash uint64) bool {
	word, bits := f.marks(hash)
	return *word&bits == bits
}
