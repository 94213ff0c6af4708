// Package ngram is a pruned, quantised Kneser-Ney language model over word ids.
// OpenVocabulary puts strings in front of it, for languages whose words cannot be listed.
package ngram

import (
	"math/bits"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/ml/prefetch"
)

// MaxOrder is the longest n-gram that a model can hold.
const MaxOrder = 4

// Boundary is the id that stands before and after every sentence.
const Boundary int32 = 0

const (
	bucketSlots  = 8
	probStep     = 0.08 // nats for each unit of a stored probability
	backoffStep  = 0.04
	backoffZero  = 40 // the stored value of a backoff of one; pruning can raise it above that
	maxQuantised = 255
)

// Model gives natural-log probabilities. N-grams are kept as 16-bit fingerprints,
// so about one look-up in 5,000 finds an n-gram that was never seen.
type Model struct {
	unigrams []uint16 // probability in the high byte, backoff in the low one
	slots    []uint32 // fingerprint, probability, backoff; 0 when free
}

// State is the part of the history that the model can use. Equal states give equal scores from then on.
type State struct {
	hashes   [MaxOrder - 1]uint64 // of the last one, two and three words
	backoffs [MaxOrder - 1]uint8
	length   uint8
}

// Put stores the model under a name.
func (m *Model) Put(w *modelfile.Writer, name string) {
	modelfile.Put(w, name+".unigrams", m.unigrams)
	modelfile.Put(w, name+".slots", m.slots)
}

// Get returns a model stored by Put.
func Get(r *modelfile.Reader, name string) *Model {
	return &Model{modelfile.Get[uint16](r, name+".unigrams"), modelfile.Get[uint32](r, name+".slots")}
}

// Start returns the state at the beginning of a sentence.
func (m *Model) Start() State {
	start := State{length: 1}
	start.hashes[0], start.backoffs[0] = modelfile.Mix(0, uint64(Boundary)), uint8(m.unigrams[Boundary])
	return start
}

// Advance returns the log-probability of a word after a state, and moves the state past it.
// The word must be below the vocabulary size that the model was trained with.
func (m *Model) Advance(state *State, word int32) float32 {
	entry := uint32(m.unigrams[word])
	next := State{length: 1}
	next.hashes[0], next.backoffs[0] = modelfile.Mix(0, uint64(word)), uint8(entry)
	matched := uint8(0)
	for ; matched < state.length; matched++ {
		hash := modelfile.Mix(state.hashes[matched], uint64(word))
		longer := m.find(hash)
		if longer == 0 {
			break
		}
		entry = longer
		if matched < MaxOrder-2 {
			next.hashes[matched+1], next.backoffs[matched+1], next.length = hash, uint8(entry), matched+2
		}
	}
	backoff := 0
	for ; matched < state.length; matched++ {
		backoff += int(state.backoffs[matched]) - backoffZero
	}
	*state = next
	return -float32(float32(uint8(entry>>8))*probStep) - float32(float32(backoff)*backoffStep)
}

// fetch asks for what Advance may read for these words after a state. Advance waits for one cache miss after another.
func (m *Model) fetch(state *State, words []int32) {
	one, two, three, known := state.hashes[0], state.hashes[1], state.hashes[2], state.length
	for _, word := range words {
		longest := modelfile.Mix(three, uint64(word))
		one, two, three = modelfile.Mix(0, uint64(word)), modelfile.Mix(one, uint64(word)), modelfile.Mix(two, uint64(word))
		a, _ := m.place(two)
		b, c := a, a
		if known > 1 {
			b, _ = m.place(three)
		}
		if known > 2 {
			c, _ = m.place(longest)
		}
		prefetch.Three(&m.slots[a], &m.slots[b], &m.slots[c])
		known = min(known+1, MaxOrder-1)
	}
}

// Matched returns how many of the latest words, up to three, form an n-gram that the model holds.
func (s *State) Matched() int { return int(s.length) }

// Unigram returns the log-probability of a word with no history.
func (m *Model) Unigram(word int32) float32 { return -float32(m.unigrams[word]>>8) * probStep }

// Sentence returns the log-probability of a whole sentence, with its end.
func (m *Model) Sentence(words []int32) float32 {
	state, total := m.Start(), float32(0)
	for _, word := range words {
		total += m.Advance(&state, word)
	}
	return total + m.Advance(&state, Boundary)
}

func (m *Model) place(hash uint64) (slot int, fingerprint uint32) {
	bucket, _ := bits.Mul64(hash, uint64(len(m.slots)/bucketSlots))
	return int(bucket) * bucketSlots, max(uint32(uint16(hash)), 1)
}

// find looks in the hash's bucket, and in the next ones for as long as they are full.
func (m *Model) find(hash uint64) uint32 {
	at, fingerprint := m.place(hash)
	for {
		// The whole bucket is read, last slot first: stopping at the match would be a branch that cannot be predicted.
		b := (*[bucketSlots]uint32)(m.slots[at:])
		found := either(b[4], either(b[5], either(b[6], either(b[7], 0, fingerprint), fingerprint), fingerprint), fingerprint)
		found = either(b[0], either(b[1], either(b[2], either(b[3], found, fingerprint), fingerprint), fingerprint), fingerprint)
		if found != 0 || b[bucketSlots-1] == 0 {
			return found
		}
		if at += bucketSlots; at == len(m.slots) {
			at = 0
		}
	}
}

func either(entry, otherwise, fingerprint uint32) uint32 {
	if entry>>16 == fingerprint {
		otherwise = entry
	}
	return otherwise
}
