package fluency

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/ngram"
)

// Recipe sets the size of the language model, and names the counts of word pairs.
type Recipe struct {
	MaxNgrams        int    `toml:"max_ngrams"`
	MaxLearnerNgrams int    `toml:"max_learner_ngrams"`
	BookPairs        string `toml:"book_pairs"`
}

// Train counts the native text.
func Train(job recipe.Job, r Recipe, words *lexicon.Lexicon, sources []edited.Source) (*Model, error) {
	text, weights := []int32{ngram.Boundary}, []uint8{0}
	for _, source := range sources {
		err := edited.Sentences(job.Path(source.File), edited.Train, 1, orthography.Rules, func(sentence []string) {
			for _, word := range sentence {
				text = append(text, words.Token(word, words.ID(word)))
			}
			text = append(text, ngram.Boundary)
		})
		if err != nil {
			return nil, err
		}
		for len(weights) < len(text) {
			weights = append(weights, uint8(min(math.Ceil(source.Weight), math.MaxUint8)))
		}
	}
	job.Logf("ngrams: %d tokens", len(text))
	params := ngram.Params{Vocabulary: words.Len(), Order: ngram.MaxOrder, MaxNgrams: r.MaxNgrams}
	m := &Model{Native: ngram.Train(text, weights, params)}
	return m, m.addPairs(job.Path(r.BookPairs), words)
}

// WithLearner returns the model with Learner counted from the corrected side of some essays.
func (m Model) WithLearner(r Recipe, words *lexicon.Lexicon, essays []corrected.Essay) *Model {
	text := []int32{ngram.Boundary}
	for _, e := range essays {
		for i := range e.Sentences {
			for _, word := range e.Sentences[i].Corrected() {
				text = append(text, words.Token(word, words.ID(word)))
			}
			text = append(text, ngram.Boundary)
		}
	}
	// Trigrams are too short to give away anyone's sentences.
	m.Learner = ngram.Train(text, nil, ngram.Params{Vocabulary: words.Len(), Order: 3, MaxNgrams: r.MaxLearnerNgrams})
	return &m
}

func (m *Model) addPairs(path string, words *lexicon.Lexicon) error {
	counts := map[[2]int32]float64{}
	err := recipe.Lines(path, func(line string) error {
		fields := strings.Fields(line)
		if len(fields) != 3 {
			return errors.New("give two words and a count")
		}
		count, err := strconv.ParseFloat(fields[2], 64)
		if first, second := words.ID(fields[0]), words.ID(fields[1]); first >= 0 && second >= 0 {
			counts[[2]int32{first, second}] += count
		}
		return err
	})
	// The commonest go in first, so that a full bucket drops only rare pairs.
	pairs := slices.SortedFunc(maps.Keys(counts), func(a, b [2]int32) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1]))
	})
	m.pairs = make([]uint16, (len(pairs)*3/2/pairBucket+1)*pairBucket)
	for _, pair := range pairs {
		bucket, fingerprint := m.pairPlace(pair[0], pair[1])
		if free := slices.Index(bucket, 0); free >= 0 {
			level := min(max(pairDoubling*math.Log2(counts[pair]/pairUnit), 1), 1<<pairCountBits-1)
			bucket[free] = fingerprint<<pairCountBits | uint16(level)
		}
	}
	return err
}
