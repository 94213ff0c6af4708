// Package grammar finds grammatical errors in the normalized layer. Small proposers offer
// candidate edits, and one ranker turns all the evidence on each into a probability.
package grammar

import (
	"errors"
	"io/fs"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/lang/english/edittagger"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/lstm"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/profile"
)

// Component is the name, in a model folder, of all that is learned from learners' grammatical errors.
const Component = "grammar"

const version = 1

// Parts are the other components that the grammar model stands on.
type Parts struct {
	Lexicon *lexicon.Lexicon
	Fluency *fluency.Model
	Syntax  *syntax.Model
	Reader  *edittagger.Model
	Choices *choice.Model
}

// Model is safe for concurrent use.
type Model struct {
	Parts
	patterns *patterns
	families families
	memory   lexicalModel
	// screen is a small forest that spares the ranker the hopeless candidates.
	screen, ranker *boost.Forest
	// soundShare is how often correctors confirm a change of "a" or "an" to suit the next sound.
	// It is that edit's least confidence: no amount of good writing around it makes "a hour" right.
	soundShare float32
	// ByLanguage holds the built-in priors, by the code of the first language.
	ByLanguage map[string]profile.Shifts
	vocabulary *vocabulary
	// confirmed holds the record of each rule of construction. It is nil in a model that has none, which then uses no such rule.
	confirmed map[string]record
	// detector is nil in a model that cannot give error probabilities.
	detector *boost.Blend
	// estimator is nil in a model that cannot estimate the number of errors.
	estimator *estimator
	// encoder and blend are set in the best quality, where the blend has the last word.
	encoder *encoderScorer
	blend   *boost.Blend
}

// Load reads the component from a model folder.
func Load(model fs.FS, parts Parts) (*Model, error) {
	r, err := modelfile.Open(model, Component, version)
	if err != nil {
		return nil, err
	}
	parts.Reader = parts.Reader.With(lstm.GetLayers(r))
	m := &Model{
		Parts: parts, vocabulary: newVocabulary(parts.Lexicon), patterns: getPatterns(r),
		families: modelfile.Get[int32](r, "families"), memory: modelfile.Get[int8](r, "memory"),
		screen: boost.Get(r, "screen", featureNames[:]), ranker: boost.Get(r, "ranker", featureNames[:]),
	}
	r.JSON("sound-share", &m.soundShare)
	r.JSON("first-languages", &m.ByLanguage)
	m.estimator, err = loadEstimator(model, EstimatesComponent)
	return m, errors.Join(r.Err(), err, m.loadDetector(model), m.loadConstructions(model))
}

// newModel starts a model with what is counted in corrected essays.
func newModel(parts Parts, seen []corrected.Essay) *Model {
	return &Model{
		Parts: parts, vocabulary: newVocabulary(parts.Lexicon),
		patterns: minePatterns(parts.Lexicon, seen), families: learnFamilies(parts.Lexicon, seen),
	}
}

// Save writes the component into a model folder.
func (m *Model) Save(dir string) error {
	w := modelfile.NewWriter(version)
	m.Reader.Layers.Put(w)
	m.patterns.put(w)
	modelfile.Put(w, "families", m.families)
	modelfile.Put(w, "memory", m.memory)
	m.screen.Put(w, "screen")
	m.ranker.Put(w, "ranker")
	w.PutJSON("sound-share", m.soundShare)
	w.PutJSON("first-languages", m.ByLanguage)
	return w.Save(dir, Component)
}
