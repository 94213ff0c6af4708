package grammar

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/letters"
)

const (
	// minJoined is the encoder's probability from which a step is joined with its neighbours.
	minJoined = 0.1
	// maxJoinedSteps is the most steps in one change, and maxLeap the most words that stay between two of them.
	maxJoinedSteps, maxLeap = 4, 3
)

// joinSteps adds the changes of several likely steps, so that edits which need each other are applied together or not at all.
func joinSteps(s *sentence) {
	var steps []option
	for _, options := range s.opinion.options {
		for _, gap := range [...]bool{true, false} {
			o := options.top(gap)
			if o != nil && o.likeliest() >= minJoined && o.recase == letters.NoLetters && !s.isOfMarks(&o.change) {
				steps = append(steps, *o)
			}
		}
	}
	for first := range steps {
		whole, parts := steps[first], steps[first:first+1]
		for _, next := range steps[first+1 : min(len(steps), first+maxJoinedSteps)] {
			words := slices.Concat(whole.with(), s.tokens[whole.to:max(whole.to, next.from)], next.with())
			if !belongTogether(s, &whole.change, &next.change) || max(len(words), next.to-whole.from) > maxPhrase {
				break
			}
			whole = option{
				change: replace(whole.from, next.to, words...), steps: whole.steps + 1,
				first: min(whole.first, next.first), again: min(whole.again, next.again),
				surest: max(whole.surest, whole.likeliest(), next.likeliest()),
			}
			parts = parts[:len(parts)+1]
			addPhrase(s, whole, parts)
		}
	}
}

// belongTogether is true of neighbours, of the two ends of a move, and of an auxiliary and a verb around a subject.
func belongTogether(s *sentence, a, b *change) bool {
	if b.from <= a.to {
		return b.from == a.to
	}
	isMark := func(id int32) bool { return s.classOf(id).isMark() }
	if b.from-a.to > maxLeap || slices.ContainsFunc(s.tokens[a.to:b.from], isMark) {
		return false
	}
	takes := func(c *change, id int32) bool { return slices.Contains(s.tokens[c.from:c.to], id) }
	moves := takes(a, b.first()) || takes(b, a.first())
	isHelper := func(id int32) bool { return s.classOf(id) == auxiliary || s.classOf(id) == modal }
	return moves || (isHelper(a.first()) || isHelper(s.old(a))) && b.to > b.from && isVerb(&s.words[b.from])
}

func addPhrase(s *sentence, whole option, parts []option) {
	for _, part := range parts {
		if known := s.opinion.options[part.from].find(&part.change); known != nil {
			known.partner = max(known.partner, whole.likeliest())
		}
	}
	// A deletion and an insertion may add up to a replacement that is known already.
	if known := s.opinion.options[whole.from].get(s, whole.change); whole.likeliest() > known.likeliest() {
		whole.change = known.change
		*known = whole
	}
}

// isOfMarks tells whether a change takes out or puts in a punctuation mark first.
func (s *sentence) isOfMarks(c *change) bool {
	return s.classOf(c.first()).isMark() || s.classOf(s.old(c)).isMark()
}
