// Package fluency measures how a change of words alters a sentence's likelihood as English.
package fluency

import (
	"io/fs"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/ngram"
)

// The components: counts from native text and books, and from the corrected side of learner essays.
const (
	Component        = "ngrams"
	LearnerComponent = "learner-ngrams"
)

const version = 1

// Model is safe for concurrent use.
type Model struct {
	// Native has read much, and Learner the little that is in learners' own genres.
	Native, Learner *ngram.Model
	pairs           []uint16 // ten bits of fingerprint and six of log count
}

// Load reads both components from a model folder.
func Load(model fs.FS) (*Model, error) {
	m, err := LoadNative(model)
	if err != nil {
		return nil, err
	}
	r, err := modelfile.Open(model, LearnerComponent, version)
	if err != nil {
		return nil, err
	}
	m.Learner = ngram.Get(r, "learner")
	return m, r.Err()
}

// LoadNative leaves Learner unread.
func LoadNative(model fs.FS) (*Model, error) {
	r, err := modelfile.Open(model, Component, version)
	if err != nil {
		return nil, err
	}
	return &Model{Native: ngram.Get(r, "native"), pairs: modelfile.Get[uint16](r, "pairs")}, r.Err()
}

// SaveLearner writes the learner component into a model folder.
func (m *Model) SaveLearner(dir string) error {
	w := modelfile.NewWriter(version)
	m.Learner.Put(w, "learner")
	return w.Save(dir, LearnerComponent)
}

// Save writes the native component into a model folder.
func (m *Model) Save(dir string) error {
	w := modelfile.NewWriter(version)
	m.Native.Put(w, "native")
	modelfile.Put(w, "pairs", m.pairs)
	return w.Save(dir, Component)
}

const (
	pairBucket    = 4
	pairCountBits = 6
	// A stored count rises by pairDoubling when it doubles, from 0 at pairUnit occurrences.
	pairDoubling, pairUnit = 3, 500
)

func (m *Model) pairPlace(first, second int32) (bucket []uint16, fingerprint uint16) {
	hash := modelfile.Mix(uint64(first), uint64(second))
	at := (hash >> 32) * uint64(len(m.pairs)/pairBucket) >> 32 * pairBucket
	return m.pairs[at : at+pairBucket], uint16(hash) >> pairCountBits
}

// Pair returns 3 log2 of how many times two words stand together in Google Books,
// in units of 500, or 0 when they do so less than a thousand times.
func (m *Model) Pair(first, second int32) float32 {
	bucket, fingerprint := m.pairPlace(first, second)
	found := uint32(0)
	for i := pairBucket - 1; i >= 0; i-- { // without a branch to mispredict
		if entry := uint32(bucket[i]); entry>>pairCountBits == uint32(fingerprint) {
			found = entry
		}
	}
	return float32(found & (1<<pairCountBits - 1))
}

// Sentence is a sentence scored once, so that changes to it can be scored cheaply.
type Sentence struct {
	model  *ngram.Model
	words  []int32
	states []ngram.State // before each word
	totals []float32     // of the words before each word
}

// Score prepares s for a sentence of language-model tokens, which must end with ngram.Boundary.
func (s *Sentence) Score(model *ngram.Model, words []int32) {
	s.model, s.words = model, words
	state, total := model.Start(), float32(0)
	s.states = append(slices.Grow(s.states[:0], len(words)+1), state)
	s.totals = append(slices.Grow(s.totals[:0], len(words)+1), 0)
	model.Fetch(&state, words)
	for _, word := range words {
		total += model.Advance(&state, word)
		s.states, s.totals = append(s.states, state), append(s.totals, total)
	}
}

// LogProb returns the log-probability of words[from:to] after those before them.
func (s *Sentence) LogProb(from, to int) float32 {
	return s.totals[min(to, len(s.words))] - s.totals[max(from, 0)]
}

// Matched returns the length, up to three, of the longest known n-gram that ends with word i.
func (s *Sentence) Matched(i int) int { return s.states[i+1].Matched() }

// Change is the effect of replacing some words.
type Change struct {
	// Inside is the log-probability of the new words. After is what the words that follow them gain.
	Inside, After float32
	// Gain is what the whole sentence gains.
	Gain float32
	// Matched is Sentence.Matched for the first word after the change.
	Matched int
}

// Replace scores the sentence with other words in place of words[from:to].
func (s *Sentence) Replace(from, to int, with []int32) Change {
	var c Change
	state := s.states[from]
	var ahead [8]int32
	s.model.Fetch(&state, append(append(ahead[:0], with...), s.words[min(to, len(s.words)):min(to+1, len(s.words))]...))
	for _, word := range with {
		c.Inside += s.model.Advance(&state, word)
	}
	end := to
	for end < len(s.words) && (end == to || state != s.states[end]) {
		c.After += s.model.Advance(&state, s.words[end])
		if end == to {
			c.Matched = state.Matched()
		}
		end++
	}
	c.After -= s.LogProb(to, end)
	c.Gain = c.Inside + c.After - s.LogProb(from, to)
	return c
}
