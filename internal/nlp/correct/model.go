// Package correct finds grammatical errors in the normalized layer of any language. Small proposers offer
// candidate edits, and one ranker turns all the evidence on each into a probability.
package correct

import (
	"errors"
	"io/fs"
	"maps"
	"slices"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/correct/profile"
)

// Component is the name, in a model folder, of all that is learned from learners' grammatical errors.
const Component = "grammar"

const version = 1

// Parts are what a model stands on.
type Parts struct {
	NewLanguage func() Language
	// Native has read much, and Learner the little that is in learners' own genres.
	Native, Learner *ngram.Model
	Reader          *edittagger.Model
}

// Model is safe for concurrent use.
type Model struct {
	Parts
	patterns *patterns
	memory   lexicalModel
	// screen is a small forest that spares the ranker the hopeless candidates.
	screen, ranker *boost.Forest
	// soundShare is how often correctors confirm a change that suits a word to the next sound.
	// It is that edit's least confidence: no amount of good writing around it makes "a hour" right.
	soundShare float32
	// ByLanguage holds the built-in priors, by the code of the first language.
	ByLanguage map[string]profile.Shifts
	// detector is nil in a model that cannot give error probabilities.
	detector *boost.Blend
	// estimator is nil in a model that cannot estimate the number of errors.
	estimator *estimator
	// encoder and blend are set in the best quality, where the blend has the last word.
	encoder *encoderScorer
	blend   *boost.Blend
}

// Open reads the component, in which a language may keep arrays of its own.
func Open(model fs.FS) (*modelfile.Reader, error) { return modelfile.Open(model, Component, version) }

// Load reads what Open has opened, and the components that go with it.
func Load(model fs.FS, r *modelfile.Reader, parts Parts) (m *Model, err error) {
	parts.Reader = parts.Reader.GetTuned(r)
	m = &Model{
		Parts: parts, patterns: getPatterns(r), memory: modelfile.Get[int8](r, "memory"),
		screen: boost.Get(r, "screen", featureNames[:]), ranker: boost.Get(r, "ranker", featureNames[:]),
	}
	r.JSON("sound-share", &m.soundShare)
	r.JSON("first-languages", &m.ByLanguage)
	m.ByLanguage = profile.ByCode(m.ByLanguage)
	m.estimator, err = loadEstimator(model, EstimatesComponent)
	return m, errors.Join(r.Err(), err, m.loadDetector(model))
}

// newModel starts a model with what is counted in corrected essays.
func newModel(parts Parts, seen []corrected.Essay) *Model {
	return &Model{Parts: parts, patterns: minePatterns(parts.NewLanguage(), seen)}
}

// Writer returns the component, to be saved once the language has added its own arrays.
func (m *Model) Writer() *modelfile.Writer {
	w := modelfile.NewWriter(version)
	m.Reader.PutTuned(w)
	m.patterns.put(w)
	modelfile.Put(w, "memory", m.memory)
	m.screen.Put(w, "screen")
	m.ranker.Put(w, "ranker")
	w.PutJSON("sound-share", m.soundShare)
	w.PutJSON("first-languages", m.ByLanguage)
	return w
}

// FirstLanguages lists the codes that have built-in priors.
func (m *Model) FirstLanguages() []string { return slices.Sorted(maps.Keys(m.ByLanguage)) }
