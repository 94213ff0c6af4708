// Package edittagger labels English words with edits, by an LSTM. It turns words into the network's
// inputs and labels, and trains it on native text with artificial errors and on learner essays.
package edittagger

import (
	"io/fs"
	"slices"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Component is the name, in a model folder, of the network as trained on native text.
const Component = "reader"

const version = 1

// The input embeddings: common words, rarer ones by their ending, sets of inflected forms, and shapes.
const (
	commonWords = 14336
	rareEndings = 1024
	formSets    = 256
	shapes      = 32
	endingBytes = 2

	// Nothing is the filler of a gap where no word belongs.
	Nothing = commonWords + rareEndings
	fillers = Nothing + 1
	inputs  = commonWords + rareEndings + formSets + shapes
)

// The labels that every model has. The rest put in particular words.
const (
	Keep int16 = iota
	// Other is any edit that has no label of its own.
	Other
	Delete
	Capitalize
	Uncapitalize
	toForm // one for each lexicon.Form
	toWord = toForm + int16(lexicon.Adverb)
	// The insertions have only Keep and Other before their words.
	insertWord = Other + 1
)

// Model is safe for concurrent use.
type Model struct {
	lstm.Network
	words *lexicon.Lexicon
	// replacing and inserting hold the word of each label, or lexicon.Absent.
	replacing, inserting []int32
}

// Load reads the component from a model folder.
func Load(model fs.FS, words *lexicon.Lexicon) (*Model, error) {
	r, err := modelfile.Open(model, Component, version)
	if err != nil {
		return nil, err
	}
	network := lstm.Network{Embeddings: lstm.GetEmbeddings(r), Layers: lstm.GetLayers(r)}
	return &Model{
		Network: network, words: words,
		replacing: modelfile.Get[int32](r, "replacing"), inserting: modelfile.Get[int32](r, "inserting"),
	}, r.Err()
}

// Save writes the component into a model folder.
func (m *Model) Save(dir string) error {
	w := modelfile.NewWriter(version)
	w.PutJSON("templates", []string{"word or ending", "forms", "case, first sound, mass"})
	m.Embeddings.Put(w)
	m.Layers.Put(w)
	modelfile.Put(w, "replacing", m.replacing)
	modelfile.Put(w, "inserting", m.inserting)
	return w.Save(dir, Component)
}

// With returns the model with tuned layers.
func (m Model) With(layers *lstm.Layers) *Model {
	m.Layers = layers
	return &m
}

// Word is a token as the network needs it.
type Word struct {
	// Token is from lexicon.Token.
	Token int32
	Case  letters.Case
}

// End closes every sentence.
var End = Word{Token: lexicon.Boundary}

// NewWord looks a word up.
func (m *Model) NewWord(text string) Word {
	return Word{m.words.Token(text, m.words.ID(text)), letters.CaseOf(text)}
}

// Filler returns the network's id for a token.
func (m *Model) Filler(token int32) int32 {
	if token < commonWords {
		return token
	}
	word := m.words.Word(token)
	ending := modelfile.Hash(word[max(0, len(word)-endingBytes):])
	return commonWords + int32(modelfile.Mix(ending, uint64(m.words.Entry(token).Forms))%rareEndings)
}

// HasOwnFiller tells whether the network knows a token from all others.
func HasOwnFiller(token int32) bool { return token < commonWords }

// Input returns the network's input for a word.
func (m *Model) Input(w Word) lstm.Input {
	entry := m.words.Entry(w.Token)
	shape := int32(w.Case) << 2
	if entry.Flags&lexicon.VowelSound != 0 {
		shape |= 1
	}
	if entry.Flags&lexicon.Mass != 0 {
		shape |= 2
	}
	forms := int32(modelfile.Mix(0, uint64(entry.Forms)) % formSets)
	return lstm.Input{m.Filler(w.Token), commonWords + rareEndings + forms, commonWords + rareEndings + formSets + shape}
}

// FormLabel returns the label that turns a word into another of its forms.
func FormLabel(form lexicon.Form) int16 { return toForm + int16(form) }

// ReplacementLabel returns the label that turns one word into another.
func (m *Model) ReplacementLabel(from, to Word) int16 {
	switch {
	case from == to:
		return Keep
	case from.Token == to.Token && from.Case == letters.Lower:
		return Capitalize
	case from.Token == to.Token && to.Case == letters.Lower:
		return Uncapitalize
	case from.Token == to.Token:
		return Other
	}
	if form, related := m.formLabel(from.Token, to.Token); related {
		return form
	}
	return labelOf(m.replacing, to.Token)
}

var finiteBe = []string{"am", "is", "are", "was", "were"}

// formLabel leaves "be" to the labels of particular words, since it has more forms than other verbs.
// A plural and a third person share a label, as do the two bare forms: their spelling is the same.
func (m *Model) formLabel(from, to int32) (int16, bool) {
	form, related := m.words.Related(from, to)
	if !related || slices.Contains(finiteBe, m.words.Word(to)) {
		return Other, false
	}
	switch entry := m.words.Entry(to); {
	case form == lexicon.Third:
		form = lexicon.Plural
	case form == lexicon.Base:
		form = lexicon.Singular
	case form == lexicon.Participle && entry.Is(lexicon.Past):
		form = lexicon.Past
	}
	return FormLabel(form), true
}

// InsertionLabel returns the label that puts in a token.
func (m *Model) InsertionLabel(token int32) int16 { return labelOf(m.inserting, token) }

// Replacing returns the token that a label puts in place of another, or lexicon.Absent.
func (m *Model) Replacing(label int) int32 { return m.replacing[label] }

// Inserting returns the token that a label inserts, or lexicon.Absent.
func (m *Model) Inserting(label int) int32 { return m.inserting[label] }

func labelOf(words []int32, token int32) int16 {
	for label, word := range words {
		if word == token {
			return int16(label)
		}
	}
	return Other
}
