// Package fluency holds English's language models, and the pairs of words that books know.
package fluency

import (
	"io/fs"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/ml/prefetch"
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

// ExpectPairs starts to fetch what Pair will read for some words and their two neighbours.
func (m *Model) ExpectPairs(before, first, last, after int32) {
	left, _ := m.pairPlace(before, first)
	right, _ := m.pairPlace(last, after)
	prefetch.Three(&left[0], &right[0], &right[0])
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
