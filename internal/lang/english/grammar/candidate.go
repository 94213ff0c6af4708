package grammar

import "github.com/emend-nlp/emend/internal/core/essay"

// source is a bit for each proposer. Stored rankers depend on the order.
type source uint16

const (
	fromLabels source = 1 << iota
	fromPairs
	fromPatterns
	fromFamilies
	fromOrder
	fromRules
	fromSound
	fromEncoder
	fromConstructions

	// standardSources are those that the standard ranker knows.
	standardSources = fromSound<<1 - 1
	// unscreened are the sources whose candidates always reach the ranker.
	unscreened = fromRules | fromSound | fromEncoder | fromConstructions
)

// candidate is a change with what is known of it.
type candidate struct {
	change
	sources source
	// hits and rate come from the most telling pattern that offers the change.
	hits, rate float32
	kind       errorKind
	// entailed is the confidence of a respelling that this change follows from.
	entailed float32
	// confirmed is how often correctors made the cure of the rule of construction that offers the change.
	confirmed float32
	// low, high and gap are the networkWitness's notes.
	low, high float32
	gap       int
	// evidence is kept only for explanations.
	evidence    []essay.Evidence
	probability float32
	// general is the probability without the user's profile.
	general float32
}

// slate holds the candidates of one sentence.
type slate struct {
	*sentence
	candidates []candidate
}

// offer adds a change unless it is unsafe. It returns the candidate, or nil.
func (s *slate) offer(c change, by source) *candidate {
	if g := (guard{s.sentence}); !g.agreeArticles(&c) || !g.isSafe(&c) {
		return nil
	}
	// The proposers go through the sentence in order, so a twin is usually near the end.
	for i := len(s.candidates) - 1; i >= 0; i-- {
		if known := &s.candidates[i]; known.from == c.from && known.change == c {
			known.sources |= by
			return known
		}
	}
	s.candidates = append(s.candidates, candidate{change: c, sources: by})
	return &s.candidates[len(s.candidates)-1]
}
