package ngram

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// classMark starts the name of a class, and no word.
const classMark = " "

// OpenVocabulary is a trigram model over strings, in which a rare string is modelled as its class,
// such as "unknown noun". It scores sequences of the ids that ID gives.
type OpenVocabulary struct {
	*Model
	vocabulary *modelfile.Strings
	counts     []float32
}

// The ids that every model has, after the Boundary.
const unseenClass = 1

// ID returns the id of a string, or else that of its class.
func (m *OpenVocabulary) ID(item, class string) (id int32, listed bool) {
	if id := m.vocabulary.Find(item); id > unseenClass {
		return id, true
	}
	return max(m.vocabulary.Find(classMark+class), unseenClass), false
}

// LogCount returns the logarithm of the times that an id occurred in training, at least 0.
func (m *OpenVocabulary) LogCount(id int32) float32 {
	return float32(math.Log(float64(max(m.counts[id], 1))))
}

// Window returns the log-probability of ids[from:] after the two ids before them.
// The caller puts an Boundary where the window reaches an end of its sentence.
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
	return &OpenVocabulary{Get(r, name), r.Strings(name + ".vocabulary"), modelfile.Get[float32](r, name+".counts")}
}

// OpenTrainer collects a text. The zero value is ready.
type OpenTrainer struct {
	ids   map[string]int32
	types []wordType
	text  []int32 // places in types, or -1 between sentences
}

type wordType struct {
	item, class string
	count       int
}

// Add appends a string to the current sentence. Its class is the one first given for it.
func (t *OpenTrainer) Add(item, class string) {
	id, found := t.ids[item]
	if !found {
		if t.ids == nil {
			t.ids = map[string]int32{}
		}
		item, id = strings.Clone(item), int32(len(t.types))
		t.ids[item], t.types = id, append(t.types, wordType{item: item, class: class})
	}
	t.types[id].count++
	t.text = append(t.text, id)
}

// End closes the current sentence.
func (t *OpenTrainer) End() { t.text = append(t.text, -1) }

// Train keeps at most so many strings, each seen twice or more, and so many n-grams.
func (t *OpenTrainer) Train(maxItems, maxNgrams int) *OpenVocabulary {
	order := make([]int, len(t.types))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(t.types[b].count, t.types[a].count) })
	names, counts := []string{classMark + classMark, classMark}, []float32{0, 0}
	ids, known := make([]int32, len(t.types)), map[string]int32{classMark: unseenClass}
	for rank, i := range order {
		name := t.types[i].item
		if rank >= maxItems || t.types[i].count < 2 {
			name = classMark + t.types[i].class
		}
		if known[name] == 0 {
			known[name], names, counts = int32(len(names)), append(names, name), append(counts, 0)
		}
		ids[i] = known[name]
		counts[ids[i]] += float32(t.types[i].count)
	}
	text := make([]int32, len(t.text)+1)
	for i, id := range t.text {
		if id >= 0 {
			text[i+1] = ids[id]
		}
	}
	return &OpenVocabulary{Train(text, nil, Params{Vocabulary: len(names), Order: 3, MaxNgrams: maxNgrams}), modelfile.NewStrings(names), counts}
}
