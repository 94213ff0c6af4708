package cluster

import (
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/linear"
)

// Settings tune training. A zero field takes its default.
type Settings struct {
	// Fine and Coarse are the numbers of classes. Time grows with the square of Fine.
	Fine, Coarse int
	// Words is the most words to keep, at 12 bytes each.
	Words int
}

const (
	minCount = 3
	// The classes are formed from the commonWords most frequent words. The others only join them.
	commonWords = 12000
	rounds      = 6
)

type wordType struct {
	key                     uint64
	count, inside, capitals int32
}

// Text collects the sentences to learn from, in four bytes a word. Its zero value is empty.
type Text struct {
	ids    map[uint64]int32
	types  []wordType
	tokens []int32 // with -1 after each sentence
}

// Add appends a sentence.
func (t *Text) Add(words []string) {
	if t.ids == nil {
		t.ids = map[uint64]int32{}
	}
	for i, word := range words {
		k := Key(word)
		id, found := t.ids[k]
		if !found {
			id = int32(len(t.types))
			t.ids[k], t.types = id, append(t.types, wordType{key: k})
		}
		w := &t.types[id]
		w.count++
		if i > 0 {
			w.inside++
			if first, _ := utf8.DecodeRuneInString(word); unicode.IsUpper(first) {
				w.capitals++
			}
		}
		t.tokens = append(t.tokens, id)
	}
	t.tokens = append(t.tokens, -1)
}

// Train clusters the words. It uses the text up.
func (t *Text) Train(s Settings) *Model {
	fine, coarse := cmp.Or(s.Fine, 400), cmp.Or(s.Coarse, 64)
	kept := t.rank(cmp.Or(s.Words, 100000))
	g := newGraph(t.tokens, len(kept)+fixed)
	*t = Text{}

	x := newExchange(g, fine, min(commonWords, len(kept)))
	for range rounds {
		x.round(min(commonWords, len(kept)))
	}
	x.round(len(kept))
	x.round(len(kept))
	merged := newExchange(x.classGraph(), coarse, fine)
	for range 2 * rounds {
		merged.round(fine)
	}

	packed := map[uint64]uint32{}
	for i, w := range kept {
		class := x.class[i+fixed]
		packed[w.key] = Classes{uint32(class), uint32(merged.class[class]), w.capital()}.pack()
	}
	return &Model{linear.NewIndex(packed)}
}

// capitalSteps divides words by the share of their uses, inside a sentence, that have a capital.
var capitalSteps = [...]float64{0.04, 0.25, 0.65, 0.93}

func (w wordType) capital() uint32 {
	share, level := (float64(w.capitals)+0.1)/(float64(w.inside)+0.2), uint32(1)
	for _, step := range capitalSteps {
		if share > step {
			level++
		}
	}
	return level
}

// rank renumbers the tokens by frequency, after the fixed vertices, and returns the words kept.
func (t *Text) rank(limit int) []wordType {
	kept := slices.DeleteFunc(slices.Clone(t.types), func(w wordType) bool { return w.count < minCount })
	slices.SortStableFunc(kept, func(a, b wordType) int { return cmp.Compare(b.count, a.count) })
	kept = kept[:min(len(kept), limit)]
	ranks := make([]int32, len(t.types))
	for rank, w := range kept {
		ranks[t.ids[w.key]] = int32(rank + fixed)
	}
	for i, id := range t.tokens {
		if id < 0 {
			t.tokens[i] = boundary
		} else {
			t.tokens[i] = ranks[id]
		}
	}
	return kept
}
