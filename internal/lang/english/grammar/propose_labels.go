package grammar

// editScorer is a neural model that labels words with edits. One belongs to one goroutine, and has read the sentence.
type editScorer interface {
	// likely appends the changes, from a word or the gap before it, that are worth ranking.
	likely(changes []change, s *sentence, at int) []change
	// logOdds returns the lowest and the highest log-odds among the one-word steps of a change.
	logOdds(s *sentence, c *change) (low, high float32)
}

// labelProposer offers what an editScorer finds at all likely.
type labelProposer struct {
	scorer  editScorer
	source  source
	changes []change
}

func (l *labelProposer) propose(s *slate) {
	for at := range s.places {
		l.changes = l.scorer.likely(l.changes[:0], s.sentence, at)
		for _, c := range l.changes {
			s.offer(c, l.source)
		}
	}
}
