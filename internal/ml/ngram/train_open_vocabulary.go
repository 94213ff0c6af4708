package ngram

import (
	"cmp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const (
	openOrder = 3
	// minItemCount is how often a string must occur to have an id of its own.
	minItemCount = 2
	sentenceEnd  = -1
)

// OpenTrainer collects the text of an OpenVocabulary. The zero value is ready.
type OpenTrainer struct {
	places map[string]int32 // in types
	types  []wordType
	text   []int32 // places in types, or sentenceEnd
}

// wordType is one distinct string of the text.
type wordType struct {
	item, class string
	count       int
}

// Add appends a string to the current sentence. Its class is the one first given for it.
func (t *OpenTrainer) Add(item, class string) {
	place, found := t.places[item]
	if !found {
		if t.places == nil {
			t.places = map[string]int32{}
		}
		item, place = strings.Clone(item), int32(len(t.types))
		t.places[item], t.types = place, append(t.types, wordType{item: item, class: class})
	}
	t.types[place].count++
	t.text = append(t.text, place)
}

// End closes the current sentence.
func (t *OpenTrainer) End() { t.text = append(t.text, sentenceEnd) }

// Train keeps at most so many strings, each seen twice or more, and so many n-grams.
func (t *OpenTrainer) Train(maxItems, maxNgrams int) *OpenVocabulary {
	names, ids := t.number(maxItems)
	text, counts := append(make([]int32, 0, len(t.text)+1), Boundary), make([]float32, len(names))
	for place, id := range ids {
		counts[id] += float32(t.types[place].count)
	}
	for _, place := range t.text {
		if place == sentenceEnd {
			text = append(text, Boundary)
		} else {
			text = append(text, ids[place])
		}
	}
	model := Train(text, nil, Params{Vocabulary: len(names), Order: openOrder, MaxNgrams: maxNgrams})
	return &OpenVocabulary{Model: model, vocabulary: modelfile.NewStrings(names), counts: counts}
}

// number gives ids to the commonest strings, and to the classes of the rest.
// It returns the name of each id, and the id of each of the types.
func (t *OpenTrainer) number(maxItems int) (names []string, ids []int32) {
	commonestFirst := make([]int, len(t.types))
	for place := range commonestFirst {
		commonestFirst[place] = place
	}
	slices.SortStableFunc(commonestFirst, func(a, b int) int { return cmp.Compare(t.types[b].count, t.types[a].count) })
	names, ids = []string{Boundary: classMark + classMark, unseenClass: classMark}, make([]int32, len(t.types))
	byName := map[string]int32{classMark: unseenClass}
	for rank, place := range commonestFirst {
		name := t.types[place].item
		if rank >= maxItems || t.types[place].count < minItemCount {
			name = classMark + t.types[place].class
		}
		if _, found := byName[name]; !found {
			byName[name], names = int32(len(names)), append(names, name)
		}
		ids[place] = byName[name]
	}
	return names, ids
}
