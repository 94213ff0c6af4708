// Package cluster groups the words of raw text by the company they keep, so that a
// tagger or parser can treat a word that its treebank lacks like those that it has.
package cluster

import (
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Classes is what raw text tells of a word. All are 0 for a word that it hardly has.
type Classes struct {
	Fine, Coarse uint32
	// Capital grows from 1 to 5 with the share of uses inside a sentence that have a capital.
	Capital uint32
}

// Model holds the classes of words. It is safe for concurrent use.
type Model struct{ words linear.Index }

// Find returns the classes of a word in any letter case.
func (m *Model) Find(word string) Classes {
	packed, _ := m.words.Find(Key(word))
	return Classes{Fine: packed >> 16, Coarse: packed >> 4 & 0xfff, Capital: packed & 0xf}
}

func (c Classes) pack() uint32 { return c.Fine<<16 | c.Coarse<<4 | c.Capital }

// Key hashes a word without regard to letter case or to the values of its digits.
func Key(word string) uint64 {
	h := uint64(14695981039346656037)
	for _, r := range word {
		switch {
		case r >= utf8.RuneSelf:
			r = unicode.ToLower(r)
		case r >= 'A' && r <= 'Z':
			r += 'a' - 'A'
		case r >= '0' && r <= '9':
			r = '0'
		}
		h = (h ^ uint64(r)) * 1099511628211
	}
	return h ^ h>>29
}

// Put stores the model in a component, in an array named "clusters".
func (m *Model) Put(w *modelfile.Writer) { m.words.Put(w, "clusters") }

// Get returns a model stored by Put.
func Get(r *modelfile.Reader) (*Model, error) {
	return &Model{linear.GetIndex(r, "clusters")}, r.Err()
}
