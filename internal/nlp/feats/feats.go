// Package feats chooses the FEATS of tagged words, for tag sets that leave them out.
package feats

import (
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Word is a form and its place in the tagger's tag set.
type Word struct {
	Form string
	Tag  uint16
	// Feats is read by Train and set by Fill.
	Feats string
}

// Model is safe for concurrent use, through a Filler for each goroutine.
type Model struct {
	bundles []string
	upos    []string // of each tag
	// lists holds the bundles that a word may have. The first are those of rare words, one list for each tag.
	lists     [][]uint16
	byWord    linear.Index
	templates *linear.Templates
	table     *linear.Table
}

// Without a parse, the nearest nominal, auxiliary and verb to the left stand in for subject and governor.
var atomNames = []string{
	"word", "word-1", "word-2", "word+1", "word+2", "tag", "tag-1", "tag-2", "tag+1", "tag+2",
	"suffix1", "suffix2", "suffix3", "feats-1", "nominal", "first-nominal", "auxiliary", "verb", "verb-feats",
}

const (
	wordAtoms   = 0
	tagAtoms    = 5
	suffixAtoms = 10
)

const (
	previousAtom = 13 + iota
	nominalAtom
	firstNominalAtom
	auxiliaryAtom
	verbAtom
	verbFeatsAtom
)

const defaultTemplates = `tag, word, tag suffix1, tag suffix2, tag suffix3, tag word-1, tag word+1, tag word-2, tag tag-1,
	tag tag+1, tag tag-1 tag-2, tag tag+1 tag+2, word tag-1, word tag+1, tag feats-1, tag nominal, tag nominal tag-1,
	tag first-nominal, tag first-nominal nominal, tag auxiliary, tag verb, tag verb-feats tag-1`

// Filler holds one goroutine's working memory.
type Filler struct {
	model    *Model
	hashes   []uint64
	atoms    linear.Atoms
	features []uint32
	scores   []float32
}

// NewFiller returns a filler. It is worth keeping: it allocates only while it grows.
func (m *Model) NewFiller() *Filler { return &Filler{model: m} }

// Fill sets the Feats of a sentence's words.
func (f *Filler) Fill(words []Word) {
	f.walk(words, func(i int, choices []uint16) uint16 {
		best := 0
		if len(choices) > 1 {
			f.scores = append(f.scores[:0], make([]float32, len(choices))...)
			f.model.table.Score(f.extract(words, i), choices, f.scores)
			best = linear.Best(f.scores)
		}
		words[i].Feats = f.model.bundles[choices[best]]
		return choices[best]
	})
}

// walk asks for each word's bundle in turn, and remembers what later words need to know.
func (f *Filler) walk(words []Word, choose func(i int, choices []uint16) uint16) {
	f.hashes = f.hashes[:0]
	for i := range words {
		f.hashes = append(f.hashes, hashLower(words[i].Form))
	}
	a := &f.atoms
	clear(a[previousAtom : verbFeatsAtom+1])
	newClause := true
	for i := range words {
		tag := words[i].Tag
		list, found := f.model.byWord.Find(modelfile.Mix(f.hashes[i], uint64(tag)))
		if !found {
			list = uint32(tag)
		}
		bundle := uint32(choose(i, f.model.lists[list])) + 1
		a[previousAtom] = bundle
		switch f.model.upos[tag] {
		case "NOUN", "PROPN", "PRON":
			a[nominalAtom] = bundle
			if newClause {
				a[firstNominalAtom], newClause = bundle, false
			}
		case "AUX":
			a[auxiliaryAtom], a[verbFeatsAtom] = uint32(f.hashes[i]), bundle
		case "VERB":
			a[verbAtom], a[verbFeatsAtom], a[auxiliaryAtom], newClause = uint32(f.hashes[i]), bundle, 0, true
		case "PUNCT", "SCONJ":
			newClause = true
		}
	}
}

func (f *Filler) extract(words []Word, i int) []uint32 {
	for slot, offset := range [...]int{0, -1, -2, 1, 2} {
		f.atoms[wordAtoms+slot], f.atoms[tagAtoms+slot] = 0, 0
		if at := i + offset; at >= 0 && at < len(words) {
			f.atoms[wordAtoms+slot], f.atoms[tagAtoms+slot] = uint32(f.hashes[at]), uint32(words[at].Tag)+1
		}
	}
	rest, suffix := words[i].Form, uint32(0)
	for length := range previousAtom - suffixAtoms {
		last, size := utf8.DecodeLastRuneInString(rest)
		rest, suffix = rest[:len(rest)-size], suffix*0x01000193+uint32(last|0x20)
		f.atoms[suffixAtoms+length] = suffix
	}
	f.features = f.model.templates.Append(f.features[:0], &f.atoms)
	return f.features
}

// hashLower is modelfile.Hash of the form in lower case, without allocating for ASCII.
func hashLower(form string) uint64 {
	var buffer [32]byte
	if len(form) > len(buffer) {
		return modelfile.Hash(strings.ToLower(form))
	}
	for i := range len(form) {
		b := form[i]
		if b >= utf8.RuneSelf {
			return modelfile.Hash(strings.ToLower(form))
		}
		if b >= 'A' && b <= 'Z' {
			b += 'a' - 'A'
		}
		buffer[i] = b
	}
	return modelfile.Hash(string(buffer[:len(form)]))
}

// Put stores the model in a component, in arrays whose names start with "feats.".
func (m *Model) Put(w *modelfile.Writer) {
	w.PutJSON("feats.bundles", m.bundles)
	w.PutJSON("feats.upos", m.upos)
	w.PutJSON("feats.lists", m.lists)
	m.byWord.Put(w, "feats.words")
	m.templates.Put(w, "feats.templates")
	m.table.Put(w, "feats.weights")
}

// Get returns a model stored by Put.
func Get(r *modelfile.Reader) (*Model, error) {
	m := &Model{
		byWord:    linear.GetIndex(r, "feats.words"),
		templates: linear.GetTemplates(r, "feats.templates", atomNames),
		table:     linear.Get(r, "feats.weights"),
	}
	r.JSON("feats.bundles", &m.bundles)
	r.JSON("feats.upos", &m.upos)
	r.JSON("feats.lists", &m.lists)
	return m, r.Err()
}
