package disambig

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// The atoms of a word, then of one of its readings, then of its place in the essay.
const (
	shapeAtom = iota
	surestAtom
	capitalsAtom
	formSeenAtom
	formTextAtom
	suffix2Atom
	suffix3Atom
	tagAtom
	classAtom
	originAtom
	supportAtom
	seenAtom
	guessAtom
	lemmaCaseAtom
	changeAtom
	lemmaEndAtom
	lemmaSeenAtom
	lemmaTextAtom
	lemmaLagAtom
	lemmaGainAtom
	lemmaAsFormAtom
	headwordAtom
	openingAtom
	lemmaNearAtom
	nameNearAtom
)

var atomNames = strings.Fields(`shape surest capitals form-seen form-text suffix2 suffix3
	tag class origin support seen guess lemma-case change lemma-end lemma-seen lemma-text lemma-lag lemma-gain lemma-as-form
	headword opening lemma-near name-near`)

// No template names the word or its lemma: the treebank's counts stand for them, and training
// takes those from other sentences, so that the prior is no surer in training than in use.
const (
	wordTemplates = `tag, tag shape, tag origin, tag suffix2, class suffix3 surest, origin class shape lemma-case,
		origin support, origin support surest, origin surest shape, origin class surest, seen form-seen, seen origin, seen class,
		guess, guess surest shape, guess origin, lemma-seen origin, lemma-seen class, lemma-seen form-seen,
		lemma-text origin, lemma-lag origin, lemma-lag class, lemma-lag form-seen, lemma-gain origin lemma-case,
		lemma-as-form origin lemma-case, capitals lemma-case shape, capitals origin shape, change tag origin,
		lemma-end class origin, lemma-end change lemma-case, headword origin lemma-case`
	placeTemplates = `opening lemma-case shape, opening origin surest, opening lemma-case capitals, opening class,
		opening seen lemma-case, lemma-near origin, lemma-near lemma-case opening, name-near lemma-case opening`
)

var oneClass = []uint16{0}

func suffix(word string, bytes int) uint32 { return linear.Hash(word[max(0, len(word)-bytes):]) }

func (w *Word) setAtoms(a *linear.Atoms) {
	a[shapeAtom], a[surestAtom], a[capitalsAtom] = uint32(w.Case), uint32(w.Origin), w.capitals
	a[formSeenAtom], a[formTextAtom] = uint32(w.InTreebank), uint32(w.InText/2)
	a[suffix2Atom], a[suffix3Atom] = suffix(w.Lower, 2), suffix(w.Lower, 3)
}

func (m *Model) setReadingAtoms(a *linear.Atoms, r *morph.Reading) {
	a[tagAtom], a[classAtom] = uint32(r.Tag), m.facets[m.coarse[r.Tag]].class
	a[originAtom], a[supportAtom] = uint32(r.Origin), uint32(r.Support)
	a[seenAtom], a[guessAtom] = uint32(r.Seen), uint32(r.Guess)
	a[lemmaCaseAtom] = uint32(letters.CaseOf(r.Lemma))
}

// describe calls visit with the features of each reading, and sets the word's OfLemma and Headword.
func (r *Reader) describe(w *Word, visit func(reading int, features []uint32)) {
	var inText [64]uint8
	var inDictionary [64]uint8
	levels, headwords, top := inText[:0], inDictionary[:0], uint8(0)
	for _, reading := range w.Readings {
		level := r.Counts.Level(morph.LemmaKey(reading.Lemma, r.Tags.List[reading.Tag].UPOS))
		levels, top = append(levels, level), max(top, level)
		headword := r.Counts.Level(morph.OfHeadword.Key(reading.Lemma))
		headwords, w.Headword = append(headwords, headword), w.Headword || headword > 0
		if reading.Origin <= morph.Uncapitalised {
			w.OfLemma = max(w.OfLemma, level)
		}
	}
	if len(w.Readings) == 1 {
		return
	}
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	a := &s.atoms
	w.setAtoms(a)
	for i := range w.Readings {
		reading := &w.Readings[i]
		r.model.setReadingAtoms(a, reading)
		if i == 0 || reading.Lemma != w.Readings[i-1].Lemma {
			r.setLemmaAtoms(a, w, strings.ToLower(reading.Lemma))
		}
		a[lemmaSeenAtom] = uint32(r.Observed.Counts.Level(morph.LemmaKey(reading.Lemma, r.Tags.List[reading.Tag].UPOS))+1) / 2
		a[lemmaTextAtom], a[lemmaLagAtom] = uint32(levels[i]+1)/2, uint32(min(top-levels[i], 20)+1)/2
		a[headwordAtom] = uint32(headwords[i])
		a[lemmaGainAtom] = uint32(max(-3, min(int(levels[i])-int(w.InText), 4)))
		s.features = r.model.wordTemplates.Append(s.features[:0], a)
		visit(i, s.features)
	}
}

func (r *Reader) setLemmaAtoms(a *linear.Atoms, w *Word, lemma string) {
	shared := 0
	for shared < min(len(lemma), len(w.Lower)) && lemma[shared] == w.Lower[shared] {
		shared++
	}
	a[changeAtom] = linear.Mix(suffix(w.Lower[shared:], 5), suffix(lemma[shared:], 4))
	a[lemmaEndAtom], a[lemmaAsFormAtom] = suffix(lemma, 2), 0
	if lemma != w.Lower {
		key := morph.OfForm.Key(lemma)
		a[lemmaAsFormAtom] = 1 + uint32(min(max(r.Counts.Level(key), r.Observed.Counts.Level(key)), 9)+2)/3
	}
}

// Names holds the capitalised words of an essay: true for those found inside a sentence.
type Names map[uint64]bool

// Note records the capitalised words of a sentence.
func (n Names) Note(words []*Word) {
	for i, w := range words {
		if w.isCapitalised() {
			n[w.hash] = n[w.hash] || !Opens(words, i)
		}
	}
}

// Inside tells whether the essay has the word, capital and all, inside a sentence.
func (n Names) Inside(w *Word) bool { return n[w.hash] }

// Opens tells whether a word's place, first in a sentence or a quotation, explains a capital letter.
func Opens(words []*Word, i int) bool {
	for ; i > 0 && words[i-1].Case == letters.NoLetters; i-- {
		if mark := words[i-1].Form; mark == "." || mark == ":" || mark == "!" || mark == "?" {
			return true
		}
	}
	return i == 0
}

// describePlace is describe for what the essay adds about a capitalised word.
func (m *Model) describePlace(s *scratch, words []*Word, at int, names Names, visit func(reading int, features []uint32)) {
	w, a := words[at], &s.atoms
	w.setAtoms(a)
	a[openingAtom], a[nameNearAtom] = 0, 0
	switch {
	case Opens(words, at):
		if a[openingAtom] = 1; names.Inside(w) {
			a[nameNearAtom] = 1
		}
	case words[at-1].Form == `"`:
		a[openingAtom] = 2
	}
	for i := range w.Readings {
		reading := &w.Readings[i]
		m.setReadingAtoms(a, reading)
		if a[lemmaNearAtom] = 0; reading.Lemma != w.Form {
			if _, near := names[modelfile.Hash(reading.Lemma)]; near {
				a[lemmaNearAtom] = 2
			} else {
				a[lemmaNearAtom] = 1
			}
		}
		s.features = m.placeTemplates.Append(s.features[:0], a)
		visit(i, s.features)
	}
}
