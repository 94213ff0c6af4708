package tagger

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/linear"
)

// The empty template is the bias. Those with "domain" learn how a treebank departs from the others.
const defaultTemplates = `, domain, word, word domain, word shape style, shape, shape style, shape shape-1 shape+1,
	shape class3 shape-1, shape class3 style, shape class3 class0, shape class3 domain,
	suffix1, suffix2, suffix3, suffix4, suffix5, prefix1, prefix2, prefix3, prefix4, suffix2 shape, suffix3 domain,
	class0, class1, class2, class0 domain, class0 suffix2,
	word-1, word+1, word-2, word+2, word-1 word, word word+1, word-2 word-1, word+1 word+2, word-1 word+1,
	ending-1, ending+1, class0-1, class0+1, class0+2, class1-1, class1+1, class1-2, class1+2,
	class2-1 class2+1, class2-2 class2-1, class2+1 class2+2, class2-1 class2, class2 class2+1,
	word class2+1, word class2-1, word class2+2, word-1 class0, class0 word+1, word class0+1,
	word-1 suffix2, shape shape+1 class3+1, shape shape-1 class3-1, opener, anchor class0, anchor class2-1,
	word ahead, ahead class0, word closer`

// reach is how many neighbours on each side the features see.
const reach = 2

// profile is what a word shows to its neighbours: its place in Atoms follows sharedAtoms.
type profile [8]uint32

var sharedAtoms = []string{"word", "shape", "ending", "allowed", "class0", "class1", "class2", "class3"}

const (
	wordAtom = iota
	shapeAtom
	endingAtom
	allowedAtom
	classAtoms
)

const (
	affixes     = 5
	suffixAtoms = (2*reach + 1) * len(profile{})
	prefixAtoms = suffixAtoms + affixes
)

const (
	styleAtom = prefixAtoms + affixes + iota
	domainAtom
	openerAtom
	closerAtom
	anchorAtom
	aheadAtom
)

func atomNames() []string {
	var names []string
	for offset := -reach; offset <= reach; offset++ {
		for _, name := range sharedAtoms {
			if offset != 0 {
				name = fmt.Sprintf("%s%+d", name, offset)
			}
			names = append(names, name)
		}
	}
	for _, kind := range []string{"suffix", "prefix"} {
		for length := 1; length <= affixes; length++ {
			names = append(names, fmt.Sprint(kind, length))
		}
	}
	return append(names, "style", "domain", "opener", "closer", "anchor", "ahead")
}

// item is a word made ready for scoring.
type item struct {
	*Word
	profile profile
	allowed []uint16
	// base holds each allowed tag's score by the word alone. It is empty in training.
	base       []float32
	endings    [affixes]uint32
	beginnings [affixes]uint32
	casing     uint8
	// mayBeVerb marks the words that distant neighbours look for.
	mayBeVerb bool
}

// A word's casing is a set of these.
const (
	hasLower uint8 = 1 << iota
	hasUpper
)

// maxShapeRuns is how many runs of like characters a shape tells of.
const maxShapeRuns = 5

// prepare profiles a word. Its shape is its runs of capitals, small letters, digits and marks: "Xx-9".
func (d *Decoder) prepare(word *Word) item {
	it := item{Word: word}
	d.lower = d.lower[:0]
	var shape uint32
	var previous rune
	runs := 0
	for _, r := range word.Form {
		kind := r
		switch {
		case r >= 'a' && r <= 'z':
			kind = 'x'
			it.casing |= hasLower
		case unicode.IsUpper(r):
			kind, r = 'X', unicode.ToLower(r)
			it.casing |= hasUpper
		case unicode.IsDigit(r):
			kind, r = '9', '0'
		case r < utf8.RuneSelf:
		case unicode.IsLetter(r) || unicode.IsMark(r):
			kind = 'x'
			it.casing |= hasLower
		case unicode.Is(unicode.So, r):
			kind = '☺'
		}
		if kind != previous && runs < maxShapeRuns {
			shape, previous = shape*131+uint32(kind), kind
			runs++
		}
		d.lower = utf8.AppendRune(d.lower, r)
	}
	lower := d.lower
	it.setAffixes(lower)
	if len(lower) == 1 {
		shape++
	}
	if it.allowed = word.Tags; len(it.allowed) == 0 {
		it.allowed = d.tagger.dictionary.find(lower)
	}
	var allowed uint32
	for _, tag := range it.allowed {
		allowed = allowed*0x01000193 + uint32(tag) + 1
		it.mayBeVerb = it.mayBeVerb || d.verbs[tag] && len(it.allowed) <= maxVerbTags
	}
	it.profile = profile{hashBytes(lower), shape, hashBytes(lower[max(0, len(lower)-3):]), allowed}
	copy(it.profile[classAtoms:], word.Classes[:])
	return it
}

// maxVerbTags keeps rare words, which may be anything, from counting as verbs.
const maxVerbTags = 6

func hashBytes(text []byte) uint32 {
	h := uint32(2166136261)
	for _, b := range text {
		h = (h ^ uint32(b)) * 16777619
	}
	return h
}

// style tells how a sentence uses capitals: in the usual way, not at all, or on most words.
func style(items []*item) uint32 {
	var capitalised, words, shouted int
	for _, it := range items {
		if it.casing != 0 {
			words++
		}
		if it.casing&hasUpper != 0 {
			capitalised++
		}
		if it.casing == hasUpper {
			shouted++
		}
	}
	switch {
	case capitalised == 0:
		return 1
	case shouted*4 > words*3:
		return 2
	case capitalised*3 > words*2:
		return 3
	}
	return 0
}

// horizon is how far a word looks for a verb.
const horizon = 6

const width = len(profile{})

// isOwnAtom tells whether an atom is the same wherever a word stands, once training is over.
func isOwnAtom(name string) bool {
	affix := strings.HasPrefix(name, "suffix") || strings.HasPrefix(name, "prefix")
	return affix || name == "domain" || slices.Contains(sharedAtoms, name)
}

func (d *Decoder) setOwnAtoms(it *item) {
	*(*profile)(d.atoms[reach*width:]) = it.profile
	*(*[affixes]uint32)(d.atoms[suffixAtoms:]), *(*[affixes]uint32)(d.atoms[prefixAtoms:]) = it.endings, it.beginnings
}

// ownFeatures appends the features that need no context. The word's atoms must be set.
func (d *Decoder) ownFeatures(features []uint32, it *item) []uint32 {
	return append(d.tagger.own.Append(features, &d.atoms), it.Features...)
}

// extract returns the contextual features of a word that stands between the given neighbours.
func (d *Decoder) extract(before []*item, it *item, after []*item) []uint32 {
	a := &d.atoms
	d.setOwnAtoms(it)
	for distance := 1; distance <= reach; distance++ {
		left, right := (*profile)(a[(reach-distance)*width:]), (*profile)(a[(reach+distance)*width:])
		*left, *right = profile{}, profile{}
		if distance <= len(before) {
			*left = before[len(before)-distance].profile
		}
		if distance <= len(after) {
			*right = after[distance-1].profile
		}
	}
	a[openerAtom], a[anchorAtom], a[aheadAtom] = 0, 0, 0
	if len(before) > 0 {
		a[openerAtom] = before[0].profile[wordAtom]
	}
	// The nearest verb behind tells "has ... worked" from "worked"; one ahead tells a conjunction from a preposition.
	for i := len(before) - 1; i >= max(0, len(before)-horizon); i-- {
		if before[i].mayBeVerb {
			a[anchorAtom] = before[i].profile[wordAtom]
			break
		}
	}
	for _, next := range after[:min(len(after), horizon)] {
		if next.mayBeVerb || next.casing == 0 {
			a[aheadAtom] = next.profile[allowedAtom]
			break
		}
	}
	d.features = d.tagger.contextual.Append(d.features[:0], a)
	return d.features
}

func (it *item) setAffixes(lower []byte) {
	var prefix, suffix uint32
	start, end := 0, len(lower)
	for length := range affixes {
		first, size := utf8.DecodeRune(lower[start:])
		start += size
		last, size := utf8.DecodeLastRune(lower[:end])
		end -= size
		prefix, suffix = prefix*0x01000193+uint32(first), suffix*0x01000193+uint32(last)
		it.beginnings[length], it.endings[length] = prefix, suffix
	}
}

// sharedWeight is the class that holds the weights of TagFeatures.
var sharedWeight = []uint16{0}

// emit returns the probability of each allowed tag, before links. Because these sum to
// one for every word, only the links make one word likelier than its rival.
func (d *Decoder) emit(it *item, features []uint32) []float32 {
	linear.Softmax(d.score(it, features))
	return d.scores
}

func (d *Decoder) score(it *item, features []uint32) []float32 {
	t := d.tagger
	for _, class := range d.classes {
		d.places[class] = 0
	}
	d.classes = d.classes[:0]
	for _, tag := range it.allowed {
		for _, class := range t.parts[tag] {
			if d.places[class] == 0 {
				d.classes = append(d.classes, class)
				d.places[class] = uint16(len(d.classes))
			}
		}
	}
	sums := d.sums[:len(d.classes)]
	t.scorer.Score(features, d.classes, sums)
	d.scores = d.scores[:0]
	for i, tag := range it.allowed {
		score := t.bias[tag]
		if len(it.base) > 0 {
			score = it.base[i]
		}
		for _, class := range t.parts[tag] {
			score += sums[d.places[class]-1]
		}
		if len(it.base) == 0 && i < len(it.TagFeatures) {
			t.scorer.Score(it.TagFeatures[i:i+1], sharedWeight, d.single[:])
			score += d.single[0] * tagFeatureGain
		}
		d.scores = append(d.scores, score)
	}
	return d.scores
}

// tagFeatureGain lets a lone tag feature keep pace with the dozens that describe the word.
const tagFeatureGain = 4
