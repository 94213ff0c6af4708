// Package spelling finds the words that an English learner meant. It proposes readings for doubtful
// tokens, ranks them in context, and lets the tagger's lattice choose words, boundaries and tags together.
package spelling

import (
	"io/fs"

	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/spell/errormodel"
)

// Component is the speller's name in a model folder.
const Component = "speller"

const version = 1

// Model is safe for concurrent use.
type Model struct {
	words   *lexicon.Lexicon
	fluency *fluency.Model
	targets *targets
	habits  *habits
	// nonWords ranks the readings of tokens that no dictionary accepts, and realWords those of the rest.
	nonWords, realWords *boost.Forest
	// plainShare is how often a corrector only respells a non-word, and does not also reword or inflect it.
	// It turns the chance that a word was meant into the chance that a corrector makes that very edit.
	plainShare float32
	cache      *cache
}

// targets holds the words that may be proposed, searchable by letters and by sound.
type targets struct {
	ids                         []int32 // in the lexicon, in order; the contractions follow these in every index
	letters, sounds, consonants *errormodel.Index
	homophones                  []int32 // pairs of ids, sorted
}

// habits is what learners' essays show of their slips.
type habits struct {
	slips *errormodel.Model
	// written lists the folded tokens, and runs of them, that were corrected or look as if they should be.
	written *modelfile.Strings
	// For each of those: how often it was seen, how often left alone, and where its corrections start.
	seen, kept, starts []uint32
	corrections        []int32 // in meant
	counts             []uint32
	meant              *modelfile.Strings
}

// Load reads the component from a model folder.
func Load(model fs.FS, words *lexicon.Lexicon, f *fluency.Model) (*Model, error) {
	r, err := modelfile.Open(model, Component, version)
	if err != nil {
		return nil, err
	}
	m := &Model{
		words: words, fluency: f,
		targets: &targets{
			ids: modelfile.Get[int32](r, "targets"), homophones: modelfile.Get[int32](r, "homophones"),
			letters: errormodel.GetIndex(r, "letters"), sounds: errormodel.GetIndex(r, "sounds"),
			consonants: errormodel.GetIndex(r, "consonants"),
		},
		habits: &habits{
			slips: errormodel.Get(r, "slips"), written: r.Strings("written"), meant: r.Strings("meant"),
			seen: modelfile.Get[uint32](r, "seen"), kept: modelfile.Get[uint32](r, "kept"),
			starts:      modelfile.Get[uint32](r, "starts"),
			corrections: modelfile.Get[int32](r, "corrections"), counts: modelfile.Get[uint32](r, "counts"),
		},
		nonWords: boost.Get(r, "non-words", featureNames[:]), realWords: boost.Get(r, "real-words", featureNames[:]),
	}
	r.JSON("plain-share", &m.plainShare)
	if err := r.Err(); err != nil {
		return nil, err
	}
	return m.withCache(), nil
}

// Save writes the component into a model folder.
func (m *Model) Save(dir string) error {
	w := modelfile.NewWriter(version)
	modelfile.Put(w, "targets", m.targets.ids)
	m.targets.letters.Put(w, "letters")
	m.targets.sounds.Put(w, "sounds")
	m.targets.consonants.Put(w, "consonants")
	modelfile.Put(w, "homophones", m.targets.homophones)
	m.habits.slips.Put(w, "slips")
	w.PutStrings("written", m.habits.written)
	w.PutStrings("meant", m.habits.meant)
	modelfile.Put(w, "seen", m.habits.seen)
	modelfile.Put(w, "kept", m.habits.kept)
	modelfile.Put(w, "starts", m.habits.starts)
	modelfile.Put(w, "corrections", m.habits.corrections)
	modelfile.Put(w, "counts", m.habits.counts)
	m.nonWords.Put(w, "non-words")
	m.realWords.Put(w, "real-words")
	w.PutJSON("plain-share", m.plainShare)
	return w.Save(dir, Component)
}
