package ngram

import (
	"math"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const (
	// classMark starts the name of a class, and no word.
	classMark = " "
	// unseenClass is the id, after the Boundary, of any class that training did not meet.
	unseenClass = 1
)

// OpenVocabulary is a trigram model over strings, in which a rare string is modelled as its class,
// such as "unknown noun". It scores sequences of the ids that ID gives.
type OpenVocabulary struct {
	*Model
	vocabulary *modelfile.Strings
	counts     []float32 // occurrences in training, by id
}

// ID returns the id of a string, or else that of its class.
func (m *OpenVocabulary) ID(item, class string) (id int32, listed bool) {
	if id := m.vocabulary.Find(item); id > unseenClass {
		return id, true
	}
	return max(m.vocabulary.Find(classMark+class), unseenClass), false
}

// Len is one more than the greatest id.
func (m *OpenVocabulary) Len() int { return m.vocabulary.Len() }

// LogCount returns the logarithm of the times that an id occurred in training, at least 0.
func (m *OpenVocabulary) LogCount(id int32) float32 {
	return float32(math.Log(float64(max(m.counts[id], 1))))
}

// Window returns the log-probability of ids[from:] after the two ids before them.
// The caller puts a Boundary where the window reaches an end of its sentence.
func (m *OpenVocabulary) Window(ids []int32, from int) float32 {
	var state State
	var total float32
	for i, id := range ids {
		if i == 0 && id == Boundary {
			state = m.Start()
		} else if score := m.Advance(&state, id); i >= from {
			total += score
		}
	}
	return total
}

// Put stores the model under a name.
func (m *OpenVocabulary) Put(w *modelfile.Writer, name string) {
	m.Model.Put(w, name)
	w.PutStrings(name+".vocabulary", m.vocabulary)
	modelfile.Put(w, name+".counts", m.counts)
}

// GetOpenVocabulary returns a model stored by Put.
func GetOpenVocabulary(r *modelfile.Reader, name string) *OpenVocabulary {
	return &OpenVocabulary{
		Model: Get(r, name), vocabulary: r.Strings(name + ".vocabulary"), counts: modelfile.Get[float32](r, name+".counts"),
	}
}
