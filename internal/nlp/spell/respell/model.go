package respell

import (
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

// Model is what a speller learned from misspellings.
type Model struct {
	channel *errormodel.Model
	// pairs lists known misspellings, each with what was meant in the place of a lemma.
	pairs *morph.Lexicon
	// ranker is nil when the language's words are too poorly known to tell a new one from a wrong one.
	ranker *boost.Forest
	// accents judges by its context whether a word has the wrong accent. It is nil when no learners' text showed that.
	accents *linear.Table
}

// Ranks tells whether the model judges unknown words. If not, it mends only listed misspellings.
func (m *Model) Ranks() bool { return m.ranker != nil }

// Put stores the model in a component of its own.
func (m *Model) Put(w *modelfile.Writer) {
	m.channel.Put(w, "channel")
	m.pairs.Put(w, "pairs")
	if w.PutJSON("ranks", m.Ranks()); m.Ranks() {
		m.ranker.Put(w, "ranker")
	}
	if m.accents != nil {
		w.PutJSON("judges_accents", true)
		m.accents.Put(w, "accents")
	}
}

// Get returns a model stored by Put.
func Get(r *modelfile.Reader) *Model {
	m := &Model{channel: errormodel.Get(r, "channel"), pairs: morph.ReadLexicon(r, "pairs")}
	var ranks bool
	if r.JSON("ranks", &ranks); ranks {
		m.ranker = boost.Get(r, "ranker", featureNames)
	}
	if r.Has("judges_accents") {
		m.accents = linear.Get(r, "accents")
	}
	return m
}
