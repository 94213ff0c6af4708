// Package syntax gives English words their lemmas, tags, features and dependencies,
// by the conventions of the English Web Treebank.
package syntax

import (
	"io/fs"
	"sync"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/cluster"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/editscript"
	"github.com/emend-nlp/emend/internal/nlp/feats"
	"github.com/emend-nlp/emend/internal/nlp/parser"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
	"github.com/emend-nlp/emend/internal/nlp/wellformed"
)

// The components, in the order of training. The tagger's also holds the FEATS chooser and the lemmatiser.
const (
	Clusters = "clusters"
	Tagger   = "tagger"
	Parser   = "parser"
	// A model may lack these two. It then gives each form and tag one lemma, and leaves the parser's trees as they come.
	Lemmas    = "lemmas"
	Relations = wellformed.Component
)

const version = 1

// Model is safe for concurrent use, through an Analyser for each goroutine.
type Model struct {
	lexicon  *lexicon.Lexicon
	clusters *cluster.Model
	tags     []tagger.Tag
	// inflections holds the place in the lexicon's tables that each tag stands for.
	inflections []lexicon.Form
	tagger      *tagger.Tagger
	feats       *feats.Model
	lemmas      *editscript.Model
	parser      *parser.Model
	homographs  *homographs
	relations   *wellformed.Rules
	analysers   sync.Pool
}

// Load reads the components from a model folder. Without parse it leaves the parser unread.
func Load(model fs.FS, words *lexicon.Lexicon, parse bool) (*Model, error) {
	m := &Model{lexicon: words}
	if err := m.loadClusters(model); err != nil {
		return nil, err
	}
	if err := m.loadTagger(model); err != nil {
		return nil, err
	}
	if err := m.loadHomographs(model); err != nil {
		return nil, err
	}
	if !parse {
		return m, nil
	}
	r, err := modelfile.Open(model, Parser, version)
	if err != nil {
		return nil, err
	}
	if m.parser, err = parser.Get(r); err != nil {
		return nil, err
	}
	if m.relations, err = wellformed.Load(model); err != nil {
		return nil, err
	}
	if m.relations != nil {
		m.parser.KeepSoleRoles()
	}
	return m, nil
}

// MendTrees makes an essay's trees keep the rules of Universal Dependencies, whichever parser made them.
func (m *Model) MendTrees(e *essay.Essay) { m.relations.Mend(e) }

func (m *Model) loadClusters(model fs.FS) error {
	r, err := modelfile.Open(model, Clusters, version)
	if err != nil {
		return err
	}
	m.clusters, err = cluster.Get(r)
	return err
}

func (m *Model) loadTagger(model fs.FS) error {
	r, err := modelfile.Open(model, Tagger, version)
	if err != nil {
		return err
	}
	if m.tagger, err = tagger.Get(r); err != nil {
		return err
	}
	m.setTags(m.tagger.Tags())
	if m.feats, err = feats.Get(r); err != nil {
		return err
	}
	m.lemmas, err = editscript.Get(r, m.hint)
	return err
}

// Clusters returns the word clusters, for other models to use as features.
func (m *Model) Clusters() *cluster.Model { return m.clusters }
