package ngram

import (
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const loadFactor = 0.8

// Params sets the size of a model.
type Params struct {
	// Vocabulary is one more than the greatest word id.
	Vocabulary int
	// Order is from 2 to MaxOrder.
	Order int
	// MaxNgrams is the most n-grams to keep above the unigrams, at five bytes each. Zero keeps all.
	MaxNgrams int
}

// level holds all the n-grams of one order, sorted, as a tree over the level below.
type level struct {
	context []int32 // the n-gram without its last word, in the level below
	suffix  []int32 // the n-gram without its first word, in the level below
	word    []int32
	count   []float32 // occurrences, each with the weight of its text
	plain   []int32   // occurrences
	types   []int32   // Kneser-Ney's adjusted count
	prob    []float32
	backoff []float32
	worth   []float32 // the likelihood lost by pruning it
	opens   []bool    // it starts with the Boundary
}

// Train estimates a model from sentences laid end to end, with one Boundary before, between
// and after them. When pruning, each word counts as weights[i] occurrences; nil counts all once.
func Train(text []int32, weights []uint8, p Params) *Model {
	levels := count(text, weights, p)
	for n := range levels {
		estimate(levels, n)
	}
	threshold, kept := pruningThreshold(levels, p.MaxNgrams)
	for n := 1; n < len(levels); n++ {
		renormalise(levels[n-1], levels[n], threshold)
	}
	return pack(levels, threshold, kept)
}

func count(text []int32, weights []uint8, p Params) []*level {
	unigrams := &level{word: make([]int32, p.Vocabulary), count: make([]float32, p.Vocabulary), opens: make([]bool, p.Vocabulary)}
	unigrams.opens[Boundary] = true
	levels := []*level{unigrams}
	ending := slices.Clone(text) // the n-gram that ends at each position, or -1
	for range p.Order - 1 {
		below := levels[len(levels)-1]
		below.types = make([]int32, len(below.word))
		for i, plain := range below.plain {
			if below.opens[i] { // no word can come before it, so it keeps its plain count
				below.types[i] = plain
			}
		}
		next := extend(text, weights, ending, below, len(levels) == 1)
		for _, suffix := range next.suffix {
			below.types[suffix]++
		}
		levels = append(levels, next)
	}
	return levels
}

// extend counts the n-grams one word longer than those in ending, and updates ending to them.
func extend(text []int32, weights []uint8, ending []int32, below *level, fromUnigrams bool) *level {
	continues := func(i int) bool { return ending[i] >= 0 && (fromUnigrams || text[i] != Boundary) }
	starts := make([]int32, len(below.word)+2)
	for i := range len(text) - 1 {
		if continues(i) {
			starts[ending[i]+2]++
		}
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	followers := make([]uint64, starts[len(starts)-1]) // word and position, grouped by context
	for i := range len(text) - 1 {
		if continues(i) {
			followers[starts[ending[i]+1]] = uint64(text[i+1])<<32 | uint64(i+1)
			starts[ending[i]+1]++
		}
	}
	suffixes := slices.Clone(ending)
	for i := range ending {
		ending[i] = -1
	}
	l := &level{}
	for context := range below.word {
		group := followers[starts[context]:starts[context+1]]
		slices.Sort(group)
		for i, follower := range group {
			word, position := int32(follower>>32), uint32(follower)
			if i == 0 || word != int32(group[i-1]>>32) {
				l.context, l.suffix = append(l.context, int32(context)), append(l.suffix, suffixes[position])
				l.word = append(l.word, word)
				l.count, l.types, l.opens = append(l.count, 0), append(l.types, 0), append(l.opens, below.opens[context])
			}
			last := len(l.word) - 1
			ending[position] = int32(last)
			l.types[last]++
			if weights == nil {
				l.count[last]++
			} else {
				l.count[last] += float32(weights[position])
			}
		}
	}
	l.plain = l.types
	return l
}

// discounts returns modified Kneser-Ney's discounts for counts of 0, 1, 2, and 3 or more.
func discounts(counts []int32) [4]float32 {
	var n [5]float64
	for _, c := range counts {
		if c <= 4 {
			n[c]++
		}
	}
	d := [4]float32{0, 0.5, 1, 1.5} // for a text too small to estimate them
	y := n[1] / (n[1] + 2*n[2])
	for c := 1; c <= 3; c++ {
		if estimate := float64(c) - float64(c+1)*y*n[c+1]/n[c]; estimate > 0 && estimate < float64(c) {
			d[c] = float32(estimate)
		}
	}
	return d
}

// groups calls visit with the range of n-grams that share each context.
func (l *level) groups(visit func(context int32, from, to int)) {
	for from, to := 0, 0; from < len(l.word); from = to {
		for to < len(l.word) && l.context[to] == l.context[from] {
			to++
		}
		visit(l.context[from], from, to)
	}
}

func estimate(levels []*level, n int) {
	l := levels[n]
	l.prob, l.worth, l.backoff = make([]float32, len(l.word)), make([]float32, len(l.word)), make([]float32, len(l.word))
	if n == 0 {
		total := 0.0
		for _, c := range l.types {
			total += float64(c) + 0.5
		}
		for i, c := range l.types {
			l.prob[i] = float32((float64(c) + 0.5) / total)
		}
		return
	}
	below, d := levels[n-1], discounts(l.types)
	l.groups(func(_ int32, from, to int) {
		var total, freed float64
		for _, c := range l.types[from:to] {
			total, freed = total+float64(c), freed+float64(d[min(c, 3)])
		}
		for i := from; i < to; i++ {
			lower := freed / total * float64(below.prob[l.suffix[i]])
			prob := float64(float32(l.types[i])-d[min(l.types[i], 3)])/total + lower
			// Nearly one occurrence is held back, since an n-gram always predicts the text it came from.
			const heldBack = 0.9
			recurrences := float64(l.count[i]) * (1 - heldBack/float64(l.plain[i]))
			l.prob[i], l.worth[i] = float32(prob), float32(recurrences*math.Log(prob/lower))
		}
	})
}

// pruningThreshold returns the worth above which n-grams are kept, and how many those are.
func pruningThreshold(levels []*level, limit int) (threshold float32, kept int) {
	var sample []float32
	for n := len(levels) - 1; n > 0; n-- {
		l, below := levels[n], levels[n-1]
		for i, worth := range l.worth { // a look-up reaches an n-gram only through its context and its suffix
			below.worth[l.context[i]] = max(below.worth[l.context[i]], worth)
			below.worth[l.suffix[i]] = max(below.worth[l.suffix[i]], worth)
		}
		sample = append(sample, l.worth...)
	}
	if limit == 0 || len(sample) <= limit {
		return -1, len(sample)
	}
	slices.Sort(sample)
	return sample[len(sample)-limit-1], limit
}

// renormalise sets each context's backoff so that its probabilities sum to one after pruning.
func renormalise(below, l *level, threshold float32) {
	l.groups(func(context int32, from, to int) {
		left, leftBelow := 1.0, 1.0
		for i := from; i < to; i++ {
			if l.worth[i] > threshold {
				left, leftBelow = left-float64(l.prob[i]), leftBelow-float64(below.prob[l.suffix[i]])
			}
		}
		below.backoff[context] = float32(math.Log(max(left, 1e-6) / max(leftBelow, 1e-6)))
	})
}

func (l *level) quantised(i int) uint16 {
	step := func(nats, size float64) uint16 { return uint16(min(max(math.Round(-nats/size), 0), maxQuantised)) }
	return step(math.Log(float64(l.prob[i])), probStep)<<8 | step(float64(l.backoff[i])-backoffZero*backoffStep, backoffStep)
}

func pack(levels []*level, threshold float32, kept int) *Model {
	m := &Model{
		unigrams: make([]uint16, len(levels[0].word)),
		slots:    make([]uint32, (int(float64(kept)/loadFactor)/bucketSlots+1)*bucketSlots),
	}
	hashes := make([]uint64, len(m.unigrams))
	for word := range m.unigrams {
		m.unigrams[word], hashes[word] = levels[0].quantised(word), modelfile.Mix(0, uint64(word))
	}
	for _, l := range levels[1:] {
		longer := make([]uint64, len(l.word))
		for i, word := range l.word {
			if l.worth[i] <= threshold {
				continue
			}
			longer[i] = modelfile.Mix(hashes[l.context[i]], uint64(word))
			at, fingerprint := m.place(longer[i])
			for m.slots[at] != 0 {
				at = (at + 1) % len(m.slots)
			}
			m.slots[at] = fingerprint<<16 | uint32(l.quantised(i))
		}
		hashes = longer
	}
	return m
}
