// Package disambig chooses among the readings of each word of a sentence.
//
// A log-linear prior weighs a word's readings by where they came from and how common their
// lemmas are. The tagger then weighs their tags in context, and the two give the lemma.
package disambig

import (
	"math"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// Word is a word with all that can be worked out before its neighbours are known. It never changes.
type Word struct {
	Form, Lower string
	Case        letters.Case
	morph.Analysis
	// Prior is the probability of each reading out of context.
	Prior []float32
	// InText, AsName, InLists and InTreebank are the Level of the word's counts, and OfLemma
	// that of its commonest vouched-for lemma in text.
	InText, AsName, InLists, InTreebank, OfLemma uint8
	// Headword is set when a dictionary lists the lemma of some reading, even a guessed one.
	Headword bool

	hash     uint64
	scores   []float32
	forTags  tagger.Word
	capitals uint32
}

// Likeliest returns the reading that is likeliest out of context.
func (w *Word) Likeliest() *morph.Reading { return &w.Readings[linear.Best(w.Prior)] }

// HasLemma tells whether a lexicon, a treebank or a rule gives the word a lemma, in any letter case.
func (w *Word) HasLemma(lemma string) bool {
	return slices.ContainsFunc(w.Readings, func(r morph.Reading) bool {
		return (r.Origin <= morph.Uncapitalised || r.Seen > 0) && strings.EqualFold(r.Lemma, lemma)
	})
}

// Reader describes words. It is safe for concurrent use.
type Reader struct {
	*morph.Analyser
	// Counts come from untagged text and word lists.
	Counts morph.Counts
	model  *Model
}

// Reader returns a reader whose words the model can choose readings for.
func (m *Model) Reader(analyser *morph.Analyser, counts morph.Counts) *Reader {
	return &Reader{analyser, counts, m}
}

// Read describes a word that has been through letters.Plain.
func (r *Reader) Read(form string) *Word {
	w := r.look(form)
	n := len(w.Readings)
	numbers := make([]float32, 2*n)
	w.scores, w.Prior = numbers[:n:n], numbers[n:]
	r.describe(w, func(i int, features []uint32) {
		r.model.prior.Score(features, oneClass, w.scores[i:i+1])
	})
	copy(w.Prior, w.scores)
	linear.Softmax(w.Prior)
	if !w.isCapitalised() {
		r.model.present(w, w.Prior, &w.forTags)
	}
	return w
}

func (w *Word) isCapitalised() bool { return w.Case > letters.Lower }

func (r *Reader) look(form string) *Word {
	w := &Word{Form: form, Lower: strings.ToLower(form), Case: letters.CaseOf(form), hash: modelfile.Hash(form)}
	w.Analysis = r.Analyse(form)
	key := morph.OfForm.Key(w.Lower)
	w.InText, w.InTreebank = r.Counts.Level(key), r.Observed.Counts.Level(key)
	w.InLists = r.Counts.Level(morph.OfListed.Key(w.Lower))
	if w.InText > 0 {
		w.AsName = r.Counts.Level(morph.OfName.Key(w.Lower))
		// 1 for a word that nearly always has a capital, and more as that gets rarer.
		if w.capitals = 8; w.AsName > 0 {
			w.capitals = 1 + uint32(min(w.InText-min(w.InText, w.AsName), 12)+1)/2
		}
	}
	return w
}

// present describes a word to the tagger, given the probability of each of its readings.
func (m *Model) present(w *Word, prior []float32, out *tagger.Word) {
	const (
		negligible = 2e-4 // the probability below which a reading brings no tag of its own
		likely     = 0.04 // the probability from which a tag is shown to the neighbours
	)
	var room [24]float32
	shares := room[:0]
	out.Form, out.Tags, out.TagFeatures = w.Form, out.Tags[:0], out.TagFeatures[:0]
	for i, reading := range w.Readings {
		tag := m.coarse[reading.Tag]
		if at := slices.Index(out.Tags, tag); at >= 0 {
			shares[at] += prior[i]
		} else if prior[i] >= negligible {
			out.Tags, shares = append(out.Tags, tag), append(shares, prior[i])
		}
	}
	var classes, forms, tags uint32
	for i, tag := range out.Tags {
		surprise := min(uint32(-2*math.Log(float64(min(shares[i], 1)))+0.5), 15)
		out.TagFeatures = append(out.TagFeatures, linear.Mix(surprise, 1))
		if shares[i] >= likely {
			classes |= m.facets[tag].class
			forms |= m.facets[tag].form
			tags += linear.Mix(uint32(tag), 2)
		}
	}
	best := &w.Readings[linear.Best(prior)]
	top := m.facets[out.Tags[linear.Best(shares)]]
	out.Classes = [4]uint32{classes, tags, linear.Mix(top.class, forms), w.capitals<<8 | uint32(w.Origin)}
	out.Features = append(out.Features[:0], linear.Mix(linear.Hash(best.Lemma), 3))
}

// Narrow returns the word with only its readings of one lemma and part of speech, of which it must have some.
func (r *Reader) Narrow(w *Word, lemma, upos string) *Word {
	return r.Only(w, func(reading morph.Reading) bool {
		return reading.Lemma == lemma && r.Tags.List[reading.Tag].UPOS == upos
	})
}

// Only returns the word with the readings that keep accepts, or with all if it accepts none.
func (r *Reader) Only(w *Word, keep func(morph.Reading) bool) *Word {
	if !slices.ContainsFunc(w.Readings, keep) {
		return w
	}
	narrow := *w
	narrow.Readings, narrow.scores, narrow.forTags = nil, nil, tagger.Word{}
	for i, reading := range w.Readings {
		if keep(reading) {
			narrow.Readings, narrow.scores = append(narrow.Readings, reading), append(narrow.scores, w.scores[i])
		}
	}
	narrow.Prior = slices.Clone(narrow.scores)
	linear.Softmax(narrow.Prior)
	r.model.present(&narrow, narrow.Prior, &narrow.forTags)
	return &narrow
}
