package morph

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

const (
	maxEnding = 5 // letters
	// An ending's own examples count against this many imagined ones that follow the shorter ending.
	endingSmoothing = 3.0
	maxGuesses      = 14
	minGuessShare   = 0.004
	// A longer ending is stored only if this many words have it.
	minEndingWords = 3
)

// Guesser proposes readings for any word from its shape and its last letters.
type Guesser struct {
	keys    *modelfile.Strings
	ends    []uint32 // by key, into guesses
	guesses []uint64 // packed rules, with a surprisal in place of the level
	endings *modelfile.Strings
}

// recasing is what a lemma does to its word's capitals. It is kept in the top bits of a guess's cut.
type recasing uint8

const (
	keepCase recasing = iota << 6
	toLower
	toTitle
	cutMask = 1<<6 - 1
)

func (r recasing) apply(word string) string {
	switch r {
	case toLower:
		return strings.ToLower(word)
	case toTitle:
		return letters.Capitalize(strings.ToLower(word))
	}
	return word
}

// endingKeys returns a word's shape with each of its endings, shortest first.
func endingKeys(word string) []string {
	shape := rune('0' + letters.CaseOf(word))
	if strings.ContainsFunc(word, unicode.IsDigit) {
		shape += 'a' - '0'
	}
	key := utf8.AppendRune(make([]byte, 0, 16), shape)
	keys := append(make([]string, 0, maxEnding+1), string(key))
	for len(keys) <= maxEnding && word != "" {
		letter, size := utf8.DecodeLastRuneInString(word)
		if word = word[:len(word)-size]; unicode.IsDigit(letter) {
			letter = '0'
		}
		key = utf8.AppendRune(key, letter)
		keys = append(keys, string(key))
	}
	return keys
}

// guess calls visit with the likeliest readings of a word. There is at least one.
func (g *Guesser) guess(word string, visit func(lemma string, tag TagID, surprisal uint8)) {
	key := int32(0) // the empty key, for shapes that the treebank lacked
	for _, longer := range endingKeys(word) {
		id := g.keys.Find(longer)
		if id < 0 {
			break
		}
		key = id
	}
	for _, packed := range g.guesses[g.ends[key]:g.ends[key+1]] {
		r := unpack(packed)
		lemma := recasing(r.cut &^ cutMask).apply(word)
		if stem := len(lemma) - int(r.cut&cutMask); stem > 1 && (stem == len(lemma) || utf8.RuneStart(lemma[stem])) {
			lemma = lemma[:stem] + g.endings.At(r.ending)
		}
		visit(lemma, r.tag, r.level)
	}
}

// Example is a word of a treebank.
type Example struct {
	Form, Lemma string
	Tag         TagID
}

type endingStats struct {
	shorter string
	words   int
	counts  map[uint64]float64
}

// trainGuesser learns from distinct rare words, which are the ones most like unseen words.
func trainGuesser(examples []Example) *Guesser {
	var endings numbering[string]
	endings.id("")
	stats := map[string]*endingStats{}
	for _, example := range examples {
		r, cutLetters := lemmaRule(example, &endings)
		shorter := ""
		for i, key := range append([]string{""}, endingKeys(example.Form)...) {
			s := stats[key]
			if s == nil {
				s = &endingStats{shorter: shorter, counts: map[uint64]float64{}}
				stats[key] = s
			}
			s.words, shorter = s.words+1, key
			if cutLetters <= max(i-1, 0) {
				s.counts[r.pack()]++
			} else if i <= 1 { // the tag is still a fair guess for the shape
				s.counts[rule{tag: r.tag}.pack()]++
			}
		}
	}
	g := &Guesser{ends: []uint32{0}, endings: modelfile.NewStrings(endings.list)}
	shares := map[string][]share{}
	var keys []string
	for _, key := range slices.Sorted(maps.Keys(stats)) { // a key sorts after its shorter one
		if s := stats[key]; s.words >= minEndingWords || len(key) <= 1 {
			shares[key], keys = smooth(s, shares[s.shorter]), append(keys, key)
			for _, best := range shares[key] {
				g.guesses = append(g.guesses, best.rule|uint64(-LevelsPerDoubling*math.Log2(best.share)))
			}
			g.ends = append(g.ends, uint32(len(g.guesses)))
		}
	}
	g.keys = modelfile.NewStrings(keys)
	return g
}

// lemmaRule returns the rule that changes least, and how many letters it cuts.
func lemmaRule(e Example, endings *numbering[string]) (rule, int) {
	best, shared := keepCase, sharedPrefix(e.Form, e.Lemma)
	for _, r := range []recasing{toLower, toTitle} {
		if n := sharedPrefix(r.apply(e.Form), e.Lemma); n > shared {
			best, shared = r, n
		}
	}
	cut := best.apply(e.Form)[shared:]
	if len(cut) > cutMask || shared == 0 {
		return rule{tag: e.Tag}, 0
	}
	ending, _ := endings.id(e.Lemma[shared:])
	return rule{ending: int32(ending), tag: e.Tag, cut: uint8(best) | uint8(len(cut))}, utf8.RuneCountInString(cut)
}

type share struct {
	rule  uint64
	share float64
}

func smooth(s *endingStats, shorter []share) []share {
	for _, prior := range shorter {
		s.counts[prior.rule] += endingSmoothing * prior.share
	}
	shares := make([]share, 0, len(s.counts))
	for r, count := range s.counts {
		shares = append(shares, share{r, count / (float64(s.words) + endingSmoothing)})
	}
	slices.SortFunc(shares, func(a, b share) int { return cmp.Or(cmp.Compare(b.share, a.share), cmp.Compare(a.rule, b.rule)) })
	kept := 1
	for kept < min(len(shares), maxGuesses) && shares[kept].share >= minGuessShare {
		kept++
	}
	return shares[:kept]
}
