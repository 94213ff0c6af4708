package editscript

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

var atomNames = strings.Fields("suffix1 suffix2 suffix3 suffix4 suffix5 suffix6 tag upos shape length hint")

const (
	suffixes = 6
	tagAtom  = iota + suffixes - 1
	uposAtom
	shapeAtom
	lengthAtom
	hintAtom
)

const defaultTemplates = `tag, upos, tag shape, upos shape, upos shape length, upos shape hint, tag length,
	tag suffix1, tag suffix2, tag suffix3, tag suffix4, upos suffix2, upos suffix3, upos suffix4, upos suffix5, upos suffix6`

// guessTrust allows for the lemmas that no script makes.
const guessTrust = 0.98

// hintGain lets the few features of a candidate lemma keep pace with those of the form.
const hintGain = 3

const hintsPerScript = 3

// guess is the working memory for one word.
type guess struct {
	atoms    linear.Atoms
	features []uint32
	classes  []uint16 // of the scripts that fit
	hints    []uint32
	scores   []float32
	cases    [3]float32
	single   [1]float32
}

var guesses = sync.Pool{New: func() any { return new(guess) }}

// Guess returns the likeliest lemma by edit script, and the probability that it is right given the tag.
func (m *Model) Guess(form string, tag uint16) (string, float32) {
	g := guesses.Get().(*guess)
	defer guesses.Put(g)
	lower := strings.ToLower(form)
	m.weigh(g, form, lower, tag, "")
	best := linear.Best(g.scores)
	s := m.scripts[g.classes[best]-firstScript]
	lemma, sure := "", float32(0)
	made := [...]string{s.apply(form, lower, toLower), s.apply(form, lower, keepCase), s.apply(form, lower, toTitle)}
	for _, candidate := range made {
		var total float32
		for i, other := range made {
			if other == candidate {
				total += g.cases[i]
			}
		}
		if total > sure {
			lemma, sure = candidate, total
		}
	}
	return lemma, guessTrust * sure * g.scores[best]
}

// weigh sets the probability of each script that fits, and of each casing. In training, own is
// the word's lemma, which must not count as known on the strength of this same word.
func (m *Model) weigh(g *guess, form, lower string, tag uint16, own string) {
	m.describe(g, form, lower, tag)
	g.classes, g.hints = g.classes[:0], g.hints[:0]
	for _, id := range m.byTag[tag] {
		s := m.scripts[id]
		if len(s.Strip) >= len(lower) && id != 0 || !strings.HasSuffix(lower, s.Strip) {
			continue
		}
		lemma := s.apply(form, lower, toLower)
		forms, _ := m.readings.Find(m.readingKey(lemma, tag))
		if lemma == own && forms > 0 {
			forms--
		}
		var hint uint32
		if m.hint != nil {
			hint = m.hint(lower, lemma, tag)
		}
		known := min(forms, 2)
		g.classes = append(g.classes, firstScript+id)
		g.hints = append(g.hints, linear.Mix(known, g.atoms[uposAtom]), linear.Mix(hint, 1), linear.Mix(hint+8, g.atoms[tagAtom]))
	}
	g.scores = append(g.scores[:0], make([]float32, len(g.classes))...)
	m.scorer.Score(g.features, g.classes, g.scores)
	for i := range g.scores {
		m.scorer.Score(g.hints[i*hintsPerScript:][:hintsPerScript], hintClasses, g.single[:])
		g.scores[i] += hintGain * g.single[0]
	}
	linear.Softmax(g.scores)
	m.scorer.Score(g.features, casings, g.cases[:])
	linear.Softmax(g.cases[:])
}

func (m *Model) readingKey(lemma string, tag uint16) uint64 {
	return modelfile.Mix(modelfile.Hash(lemma), modelfile.Hash(m.tags[tag].UPOS))
}

func (m *Model) describe(g *guess, form, lower string, tag uint16) {
	rest, suffix := lower, uint32(0)
	for length := range suffixes {
		last, size := utf8.DecodeLastRuneInString(rest)
		rest, suffix = rest[:len(rest)-size], suffix*0x01000193+uint32(last)
		g.atoms[length] = suffix
	}
	var shape uint32
	for i, r := range form {
		switch {
		case unicode.IsUpper(r):
			shape |= 1 << min(i, 1)
		case unicode.IsLetter(r):
			shape |= 4
		default:
			shape |= 8
		}
	}
	g.atoms[tagAtom], g.atoms[uposAtom] = uint32(m.tagKeys[tag]), linear.Hash(m.tags[tag].UPOS)
	g.atoms[shapeAtom], g.atoms[lengthAtom], g.atoms[hintAtom] = shape, uint32(min(len(form), 7)), 0
	if m.hint != nil {
		g.atoms[hintAtom] = m.hint(lower, lower, tag)
	}
	g.features = m.templates.Append(g.features[:0], &g.atoms)
}
