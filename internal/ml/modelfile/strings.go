package modelfile

import "math/bits"

// Strings is a stored list of distinct strings that can be searched by hash.
type Strings struct {
	text  string
	ends  []uint32
	slots []uint32 // index+1 of a string, or 0 for a free slot
}

// NewStrings indexes a list. Each string's id is its place in the list.
func NewStrings(list []string) *Strings {
	s := &Strings{ends: make([]uint32, 1, len(list)+1), slots: make([]uint32, 1<<bits.Len(uint(len(list)*3/2+1)))}
	var text []byte
	mask := uint64(len(s.slots) - 1)
	for id, item := range list {
		text = append(text, item...)
		s.ends = append(s.ends, uint32(len(text)))
		slot := Hash(item) & mask
		for s.slots[slot] != 0 {
			slot = (slot + 1) & mask
		}
		s.slots[slot] = uint32(id + 1)
	}
	s.text = string(text)
	return s
}

// PutStrings stores a list under a name.
func (w *Writer) PutStrings(name string, s *Strings) {
	Put(w, name+".text", []byte(s.text))
	Put(w, name+".ends", s.ends)
	Put(w, name+".slots", s.slots)
}

// Strings returns a list stored by PutStrings.
func (r *Reader) Strings(name string) *Strings {
	return &Strings{r.Text(name + ".text"), Get[uint32](r, name+".ends"), Get[uint32](r, name+".slots")}
}

// Len returns the number of strings.
func (s *Strings) Len() int { return len(s.ends) - 1 }

// At returns the string with the given id.
func (s *Strings) At(id int32) string { return s.text[s.ends[id]:s.ends[id+1]] }

// Find returns the id of a string, or -1.
func (s *Strings) Find(item string) int32 {
	mask := uint64(len(s.slots) - 1)
	for slot := Hash(item) & mask; s.slots[slot] != 0; slot = (slot + 1) & mask {
		if id := int32(s.slots[slot] - 1); s.At(id) == item {
			return id
		}
	}
	return -1
}

// Hash is the string hash of stored tables. Changing it would break every stored model.
func Hash(s string) uint64 {
	h := uint64(14695981039346656037)
	for i := range len(s) {
		h = (h ^ uint64(s[i])) * 1099511628211
	}
	return h ^ h>>29
}

// Mix folds a value into a hash. Like Hash, it is part of the model format.
func Mix(h, value uint64) uint64 {
	h = (h*0x9E3779B97F4A7C15 + value + 1) * 0xD6E8FEB86659FD93
	return h ^ h>>32
}
