package correct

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
func joinSteps(s *Sentence) {
	var steps []option
	for _, options := range s.opinion.options {
		for _, gap := range [...]bool{true, false} {
			o := options.top(gap)
			if o != nil && o.likeliest() >= minJoined && o.Recase == letters.NoLetters && !s.isOfMarks(&o.Change) {
				steps = append(steps, *o)
			}
		}
	}
	for first := range steps {
		whole, parts := steps[first], steps[first:first+1]
		for _, next := range steps[first+1 : min(len(steps), first+maxJoinedSteps)] {
			words := slices.Concat(whole.With(), s.Tokens[whole.To:max(whole.To, next.From)], next.With())
			if !belongTogether(s, &whole.Change, &next.Change) || max(len(words), next.To-whole.From) > MaxPhrase {
				break
			}
			whole = option{
				Change: Replace(whole.From, next.To, words...), steps: whole.steps + 1,
				first: min(whole.first, next.first), again: min(whole.again, next.again),
				surest: max(whole.surest, whole.likeliest(), next.likeliest()),
			}
			parts = parts[:len(parts)+1]
			addPhrase(s, whole, parts)
		}
	}
}

// belongTogether is true of neighbours, of the two ends of a move, and of an auxiliary and a verb around a subject.
func belongTogether(s *Sentence, a, b *Change) bool {
	if b.From <= a.To {
		return b.From == a.To
	}
	isMark := func(id int32) bool { return s.ClassOf(id).IsMark() }
	if b.From-a.To > maxLeap || slices.ContainsFunc(s.Tokens[a.To:b.From], isMark) {
		return false
	}
	takes := func(c *Change, id int32) bool { return slices.Contains(s.Tokens[c.From:c.To], id) }
	moves := takes(a, b.First()) || takes(b, a.First())
	isHelper := func(id int32) bool { return s.ClassOf(id) == Auxiliary || s.ClassOf(id) == Modal }
	return moves || (isHelper(a.First()) || isHelper(s.Old(a))) && b.To > b.From && s.Places[b.From].IsVerb
}

func addPhrase(s *Sentence, whole option, parts []option) {
	for _, part := range parts {
		if known := s.opinion.options[part.From].find(&part.Change); known != nil {
			known.partner = max(known.partner, whole.likeliest())
		}
	}
	// A deletion and an insertion may add up to a replacement that is known already.
	if known := s.opinion.options[whole.From].get(s, whole.Change); whole.likeliest() > known.likeliest() {
		whole.Change = known.Change
		*known = whole
	}
}

// isOfMarks tells whether a change takes out or puts in a punctuation mark first.
func (s *Sentence) isOfMarks(c *Change) bool {
	return s.ClassOf(c.First()).IsMark() || s.ClassOf(s.Old(c)).IsMark()
}
