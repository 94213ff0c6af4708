package grammar

import (
	"slices"

	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

var (
	pastWords  = orthography.Set("yesterday ago last once")
	habitWords = orthography.Set("every usually always often sometimes normally nowadays now today everyday generally tomorrow")
)

// towardsPast is 1 for a change into the past tense, -1 for one out of it, and otherwise 0.
func (s sentence) towardsPast(c *correct.Candidate) float32 {
	if c.Kind.Category != correct.OfTense {
		return 0
	}
	isPast := func(id int32) bool {
		return s.Lexicon.Entry(id).Is(lexicon.Past) || s.Word(id) == "would" || s.Word(id) == "could"
	}
	return boost.Flag(slices.ContainsFunc(c.With(), isPast)) - boost.Flag(slices.ContainsFunc(s.Tokens[c.From:c.To], isPast))
}

// pastnessAt is above zero when the words of time near a place speak of the past, and below for the present or a habit.
func (s sentence) pastnessAt(at int) (pastness float32) {
	const reach = 8 // words
	for _, p := range s.Places[max(0, at-reach):min(len(s.Words), at+reach)] {
		pastness += boost.Flag(pastWords[s.Word(p.ID)]) - boost.Flag(habitWords[s.Word(p.ID)])
	}
	return pastness
}

// pastsAHabit tells whether a change puts "I walk there every day" in the past, with no story around it to say so.
func (s sentence) pastsAHabit(c *correct.Candidate) bool {
	return s.towardsPast(c) > 0 && s.Tally.Past == 0 && s.Near.Past <= s.Near.Present && s.pastnessAt(c.From) < 0
}

// tenseWitness compares a change of tense with the verbs and the words of time around it.
type tenseWitness struct {
	correct.Unprepared
	*vocabulary
}

func (w tenseWitness) Describe(row *boost.Row, slate *correct.Slate, c *correct.Candidate) {
	s := w.of(slate.Sentence)
	if towards := s.towardsPast(c); towards != 0 {
		row[correct.FTenseFit], row[correct.FTenseFitNear] = towards*s.Tally.Pastness(), towards*s.Near.Pastness()
		row[correct.FTimeFit] = towards * s.pastnessAt(c.From)
	}
}
