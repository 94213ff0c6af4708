package correct

// EditScorer is a neural model that labels words with edits. One belongs to one goroutine, and has read the sentence.
type EditScorer interface {
	// Likely appends the changes, from a word or the gap before it, that are worth ranking.
	Likely(changes []Change, s *Sentence, at int) []Change
	// LogOdds returns the lowest and the highest log-odds among the one-word steps of a change.
	LogOdds(s *Sentence, c *Change) (low, high float32)
}

// labelProposer offers what an EditScorer finds at all likely.
type labelProposer struct {
	scorer  EditScorer
	source  Source
	changes []Change
}

func (l *labelProposer) Propose(s *Slate) {
	for at := range s.Places {
		l.changes = l.scorer.Likely(l.changes[:0], s.Sentence, at)
		for _, c := range l.changes {
			s.Offer(c, l.source)
		}
	}
}
