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
func (s *sentence) towardsPast(c *candidate) float32 {
	if c.kind.category != catTense {
		return 0
	}
	isPast := func(id int32) bool {
		return s.Lexicon.Entry(id).Is(lexicon.Past) || s.word(id) == "would" || s.word(id) == "could"
	}
	return boost.Flag(slices.ContainsFunc(c.with(), isPast)) - boost.Flag(slices.ContainsFunc(s.tokens[c.from:c.to], isPast))
}

// pastnessAt is above zero when the words of time near a place speak of the past, and below for the present or a habit.
func (s *sentence) pastnessAt(at int) (pastness float32) {
	const reach = 8 // words
	for _, p := range s.places[max(0, at-reach):min(len(s.words), at+reach)] {
		pastness += boost.Flag(pastWords[s.word(p.id)]) - boost.Flag(habitWords[s.word(p.id)])
	}
	return pastness
}

// pastsAHabit tells whether a change puts "I walk there every day" in the past, with no story around it to say so.
func (s *sentence) pastsAHabit(c *candidate) bool {
	return s.towardsPast(c) > 0 && s.tally.past == 0 && s.near.past <= s.near.present && s.pastnessAt(c.from) < 0
}

// tenseWitness compares a change of tense with the verbs and the words of time around it.
type tenseWitness struct{ unprepared }

func (tenseWitness) describe(row *boost.Row, s *slate, c *candidate) {
	if towards := s.towardsPast(c); towards != 0 {
		lean := func(t tally) float32 { return towards * (t.past - t.present) / (t.past + t.present + 1) }
		row[fTenseFit], row[fTenseFitNear], row[fTimeFit] = lean(s.tally), lean(s.near), towards*s.pastnessAt(c.from)
	}
}
