package grammar

import (
	"slices"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

var (
	pastWords  = orthography.Set("yesterday ago last once")
	habitWords = orthography.Set("every usually always often sometimes normally nowadays now today everyday generally tomorrow")
)

// towardsPast is 1 for a change into the past tense, -1 for one out of it, and otherwise 0.
func (w *workspace) towardsPast(c *candidate) float32 {
	if c.kind.category != catTense {
		return 0
	}
	isPast := func(id int32) bool {
		return w.Lexicon.Entry(id).Is(lexicon.Past) || w.word(id) == "would" || w.word(id) == "could"
	}
	return boost.Flag(slices.ContainsFunc(c.with(), isPast)) - boost.Flag(slices.ContainsFunc(w.tokens[c.from:c.to], isPast))
}

// pastnessAt is above zero when the words of time near a place speak of the past, and below for the present or a habit.
func (w *workspace) pastnessAt(at int) (pastness float32) {
	const reach = 8
	for _, p := range w.places[max(0, at-reach):min(len(w.words), at+reach)] {
		pastness += boost.Flag(pastWords[w.word(p.id)]) - boost.Flag(habitWords[w.word(p.id)])
	}
	return pastness
}

// pastsAHabit tells whether a change puts "I walk there every day" in the past, with no story around it to say so.
func (w *workspace) pastsAHabit(c *candidate) bool {
	return w.towardsPast(c) > 0 && w.tally.past == 0 && w.near.past <= w.near.present && w.pastnessAt(c.from) < 0
}

func (w *workspace) describeTense(row *boost.Row, c *candidate) {
	if towards := w.towardsPast(c); towards != 0 {
		lean := func(t tally) float32 { return towards * (t.past - t.present) / (t.past + t.present + 1) }
		row[fTenseFit], row[fTenseFitNear], row[fTimeFit] = lean(w.tally), lean(w.near), towards*w.pastnessAt(c.from)
	}
}
