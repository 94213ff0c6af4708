// Package boundary finds where sentences end. It weighs the tokeniser's rules against the words on each side of a gap,
// so that a sentence can run on past an abbreviation or a line break, and can end in "the U.S."
package boundary

import (
	"io/fs"
	"sync"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Component is the model's name in a model folder.
const Component = "sentences"

const version = 1

// ruleLogOdds is what the rules' verdict counts for before any learning, so that a small treebank does no harm.
const ruleLogOdds = 2

// Model is safe for concurrent use.
type Model struct {
	rules     *tokenize.Rules
	habits    linear.Index
	templates *linear.Templates
	// table is nil when the rules decide alone.
	table   *linear.Table
	readers sync.Pool
}

// Load reads the component. Where the folder has none, the model that it returns follows the rules.
func Load(folder fs.FS, rules *tokenize.Rules) (*Model, error) {
	if !modelfile.Exists(folder, Component) {
		return &Model{rules: rules}, nil
	}
	r, err := modelfile.Open(folder, Component, version)
	if err != nil {
		return nil, err
	}
	return Get(r, rules), r.Err()
}

// Get returns a model stored by Put. A failure is left in r.Err.
func Get(r *modelfile.Reader, rules *tokenize.Rules) *Model {
	return &Model{
		rules: rules, habits: linear.GetIndex(r, "habits"),
		templates: linear.GetTemplates(r, "templates", atomNames), table: linear.Get(r, "weights"),
	}
}

// Put stores the model in a component.
func (m *Model) Put(w *modelfile.Writer) {
	m.habits.Put(w, "habits")
	m.templates.Put(w, "templates")
	m.table.Put(w, "weights")
}

// Save writes the component into a model folder.
func (m *Model) Save(dir string) error {
	w := modelfile.NewWriter(version)
	m.Put(w)
	return w.Save(dir, Component)
}

// oneClass is the only column of the weight table: the log-odds that a sentence ends.
var oneClass = []uint16{0}

// Split returns the sentences of a text, with their tokens.
func (m *Model) Split(text string) []essay.Sentence {
	if m.table == nil {
		return m.rules.Split(text)
	}
	r, found := m.readers.Get().(*reader)
	if !found {
		r = &reader{model: m}
	}
	defer m.readers.Put(r)
	r.read(text)
	spans := make([]essay.Span, 0, len(r.tokens)+1)
	var sentences []essay.Sentence
	var score [1]float32
	r.walk(func(next int, features []uint32) bool {
		m.table.Score(features, oneClass, score[:])
		return score[0]+r.tokens[next].prior() > 0
	}, func(from, to int) {
		start := len(spans)
		spans = r.appendSpans(spans, from, to)
		sentences = append(sentences, essay.Sentence{Tokens: spans[start:len(spans):len(spans)]})
	})
	r.text = ""
	return sentences
}

// appendSpans appends a sentence's tokens. Now that its end is known, an abbreviation or an ordinal inside it takes
// its full stop, and a last letter that looked like an initial gives its own up.
func (r *reader) appendSpans(spans []essay.Span, from, to int) []essay.Span {
	for i := from; i < to; i++ {
		t := &r.tokens[i]
		switch {
		case i > from && i < to-1 && r.isOwnStop(i):
			spans[len(spans)-1].End = t.End
		case i == to-1 && t.shape == initial:
			spans = append(spans, essay.Span{Start: t.Start, End: t.End - 1}, essay.Span{Start: t.End - 1, End: t.End})
		default:
			spans = append(spans, t.Span)
		}
	}
	return spans
}

// isOwnStop tells whether token i, which ends no sentence, is a full stop that belongs to the word before it.
func (r *reader) isOwnStop(i int) bool {
	if r.tokens[i].shape != stop || r.tokens[i].layout != touching {
		return false
	}
	word := &r.tokens[i-1]
	isOrdinal := r.model.rules.OrdinalStops && (word.shape == smallNumber || word.shape == number)
	return isOrdinal || word.abbreviates(r.tokens[i+1].shape)
}
