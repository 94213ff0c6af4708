package correct

import "github.com/emend-nlp/emend/internal/core/essay"

// Source is a bit for each proposer. Stored rankers depend on the order.
type Source uint16

// The proposers. FromSound suits a word to the sound after it.
const (
	FromLabels Source = 1 << iota
	FromPairs
	FromPatterns
	FromFamilies
	FromOrder
	FromRules
	FromSound
	FromEncoder
	FromConstructions

	// standardSources are those that the standard ranker knows.
	standardSources = FromSound<<1 - 1
	// unscreened are the sources whose candidates always reach the ranker.
	unscreened = FromRules | FromSound | FromEncoder | FromConstructions
)

// Candidate is a change with what is known of it.
type Candidate struct {
	Change
	Sources Source
	// hits and rate come from the most telling pattern that offers the change.
	hits, rate float32
	Kind       Kind
	// Entailed is the confidence of a respelling that this change follows from.
	Entailed float32
	// Confirmed is how often correctors made the cure of the rule of construction that offers the change.
	Confirmed float32
	// low, high and gap are the networkWitness's notes.
	low, high float32
	gap       int
	// evidence is kept only for explanations.
	evidence    []essay.Evidence
	Probability float32
	// general is the probability without the user's profile.
	general float32
}

// Slate holds the candidates of one sentence.
type Slate struct {
	*Sentence
	Candidates []Candidate
	// passed lists the candidates that have passed the screen.
	passed []int
	// offered lends the language a change, which would otherwise go to the heap.
	offered Change
	// Native is the sentence as the native language model scores it.
	Native *Fluency
}

// Offer adds a change unless it is unsafe. It returns the candidate, or nil.
func (s *Slate) Offer(c Change, by Source) *Candidate {
	s.offered = c
	if !s.Amend(s.Sentence, &s.offered) || !s.isSafe(&s.offered) {
		return nil
	}
	c = s.offered
	// The proposers go through the sentence in order, so a twin is usually near the end.
	for i := len(s.Candidates) - 1; i >= 0; i-- {
		if known := &s.Candidates[i]; known.From == c.From && known.Change == c {
			known.Sources |= by
			return known
		}
	}
	s.Candidates = append(s.Candidates, Candidate{Change: c, Sources: by})
	return &s.Candidates[len(s.Candidates)-1]
}

// OfferFluent offers those changes that gain more than so many nats in the native language model.
func (s *Slate) OfferFluent(changes []Change, minGain float32, by Source) {
	for i := range changes {
		s.Native.Expect(&changes[i])
	}
	for i := range changes {
		if s.Native.Of(&changes[i]).Gain > minGain {
			s.Offer(changes[i], by)
		}
	}
}

// redirect replaces the cures that would hide the real error. The models are good at finding a fault, and then
// take its commonest cure, so the better one keeps their probability.
func (s *Slate) redirect() {
	for i := range s.Candidates {
		c := &s.Candidates[i]
		better, found := s.Redirect(s, &c.Change)
		if !found || !s.isSafe(&better) {
			continue
		}
		for j := range s.Candidates { // another proposer may have offered that cure too
			if twin := &s.Candidates[j]; twin.Change == better {
				c.Probability, twin.Probability = max(c.Probability, twin.Probability), 0
			}
		}
		c.Change, c.Kind = better, s.Classify(s.Sentence, &better)
	}
}
