// Package edittagger labels words with edits, by an LSTM. It turns a language's words into the network's inputs and labels,
// and trains it on native text with artificial errors, on the encoder's labels, and on learner essays.
package edittagger

import (
	"io/fs"
	"slices"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

// Component is the name, in a model folder, of the network before it is tuned on learners' essays.
const Component = "reader"

const version = 1

// The labels that every model has. Those of the language's forms follow, and the rest put in particular words.
const (
	Keep int16 = iota
	// Other is any edit that has no label of its own.
	Other
	Delete
	Capitalize
	Uncapitalize
	// FirstForm is the label of form 0.
	FirstForm
	// The insertions have only Keep and Other before their words.
	insertWord = Other + 1
)

// Word is a token as the network needs it.
type Word struct {
	Token int32
	Case  letters.Case
}

// End closes every sentence.
var End = Word{Token: token.Boundary}

// Sizes counts a language's input embeddings, its fillers and its forms. The last filler stands for no word,
// and the first OwnFillers for the tokens of the same numbers.
type Sizes struct {
	Inputs, Fillers, OwnFillers, Forms int
	// Moves gives labels to moves of a word.
	Moves bool
}

// Lexicon is what the network needs to know of a language's words.
type Lexicon interface {
	Sizes() Sizes
	// NewWord looks a word up. A misspelling gets token.Unknown.
	NewWord(text string) Word
	// UsualCase says how a word is usually written inside a sentence, and IsName whether that takes a capital.
	UsualCase(token int32) letters.Case
	IsName(token int32) bool
	// Key is the token itself where a model may store it, and otherwise one that stands for all such words.
	Key(token int32) int32
	Input(w Word) lstm.Input
	// Filler is the network's name for a word in a gap. Rare words share one, each with its share of the uses.
	Filler(token int32) (filler int32, logShare float32)
	// FormBetween numbers the inflection that turns one word into another. FormOfStep does so for a step of the encoder's.
	FormBetween(from, to int32) (form int, related bool)
	FormOfStep(step string) (form int, inflects bool)
	// Words of one Kind are misinflected alike. Slip names such an error, and Misinflect makes it or returns token.Absent.
	Kind(token int32) int32
	Slip(meant, written int32) (slip int32, related bool)
	Misinflect(meant, slip int32) int32
}

// Model is safe for concurrent use.
type Model struct {
	lstm.Network
	// replacing and inserting hold the word of each label, or token.Absent.
	replacing, inserting []int32
	// tunedWhole is set when tuning has changed the embeddings too.
	tunedWhole bool
}

// Load reads the component from a model folder.
func Load(model fs.FS) (*Model, error) {
	r, err := modelfile.Open(model, Component, version)
	if err != nil {
		return nil, err
	}
	return Get(r), r.Err()
}

// Get returns a model stored by Put.
func Get(r *modelfile.Reader) *Model {
	return &Model{
		Network:   lstm.Network{Embeddings: lstm.GetEmbeddings(r), Layers: lstm.GetLayers(r)},
		replacing: modelfile.Get[int32](r, "replacing"), inserting: modelfile.Get[int32](r, "inserting"),
	}
}

// Put stores the model in a component of its own.
func (m *Model) Put(w *modelfile.Writer) {
	m.Embeddings.Put(w)
	m.Layers.Put(w)
	modelfile.Put(w, "replacing", m.replacing)
	modelfile.Put(w, "inserting", m.inserting)
}

// Save writes the component into a model folder.
func (m *Model) Save(dir string) error {
	w := modelfile.NewWriter(version)
	m.Put(w)
	return w.Save(dir, Component)
}

// PutTuned stores what Tune has changed.
func (m *Model) PutTuned(w *modelfile.Writer) {
	if m.Layers.Put(w); m.tunedWhole {
		m.Embeddings.Put(w)
	}
}

// GetTuned returns the model with the changes that PutTuned stored.
func (m Model) GetTuned(r *modelfile.Reader) *Model {
	if m.Layers, m.tunedWhole = lstm.GetLayers(r), lstm.HasEmbeddings(r); m.tunedWhole {
		m.Embeddings = lstm.GetEmbeddings(r)
	}
	return &m
}

// InsertionLabel returns the label that puts in a token.
func (m *Model) InsertionLabel(token int32) int16 { return labelOf(m.inserting, token) }

// Replacing returns the token that a label puts in place of another, or token.Absent.
func (m *Model) Replacing(label int) int32 { return m.replacing[label] }

// Inserting returns the token that a label inserts, or token.Absent.
func (m *Model) Inserting(label int) int32 { return m.inserting[label] }

func labelOf(words []int32, word int32) int16 {
	if label := slices.Index(words, word); label >= 0 && word != token.Absent {
		return int16(label)
	}
	return Other
}

// Tagger is a model with its language's words. It is safe for concurrent use where they are.
type Tagger struct {
	*Model
	Lexicon
}

// Nothing is the filler of a gap where no word belongs.
func (t Tagger) Nothing() int32 { return int32(t.Sizes().Fillers - 1) }

// FitOf scores a token in a gap, or no word at all for token.Absent. The difference of two scores is their log-odds.
func (t Tagger) FitOf(gap *lstm.Gap, id int32) float32 {
	if id == token.Absent {
		return t.Fit(gap, t.Nothing())
	}
	filler, logShare := t.Filler(id)
	return t.Fit(gap, filler) + logShare
}

// HasOwnFiller tells whether the network knows a token from all others.
func (t Tagger) HasOwnFiller(id int32) bool { return id < int32(t.Sizes().OwnFillers) }

func (t Tagger) filler(id int32) int32 {
	filler, _ := t.Filler(id)
	return filler
}

// ReplacementLabel returns the label that turns one word into another.
func (t Tagger) ReplacementLabel(from, to Word) int16 {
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
	if form, related := t.FormBetween(from.Token, to.Token); related {
		return FirstForm + int16(form)
	}
	return labelOf(t.replacing, to.Token)
}
