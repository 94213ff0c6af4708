package correct

const (
	minOrderDoubt = 0.17 // at each end of the words that move
	minOrderGain  = 1.5  // nats
)

// orderProposer moves a word past one or two others, where the network
// doubts them and the language model prefers the result: "I go always" to "I always go".
type orderProposer struct{ moves []Change }

func (o *orderProposer) Propose(s *Slate) {
	o.moves = o.moves[:0]
	for i := 0; i+1 < len(s.Words); i++ {
		if s.Places[i].Doubt+s.Places[i].GapDoubt < minOrderDoubt {
			continue
		}
		for end := i + 2; end <= min(i+MaxSpan, len(s.Words)); end++ {
			last := s.Places[end-1]
			if s.ClassOf(last.ID).IsMark() || s.ClassAt(i).IsMark() {
				break
			}
			if last.Doubt+s.Places[end].GapDoubt < minOrderDoubt {
				continue
			}
			ids := s.Tokens[i:end]
			if len(ids) == 2 {
				o.try(s, Replace(i, end, ids[1], ids[0]))
			} else {
				o.try(s, Replace(i, end, ids[2], ids[0], ids[1]))
				o.try(s, Replace(i, end, ids[1], ids[2], ids[0]))
			}
		}
	}
	s.OfferFluent(o.moves, minOrderGain, FromOrder)
}

func (o *orderProposer) try(s *Slate, c Change) {
	ids := c.With() // the moved words must be known together, which is cheaper to ask
	if s.Pair(ids[0], ids[1]) > 0 && s.Pair(ids[len(ids)-1], s.Tokens[c.To]) > 0 {
		o.moves = append(o.moves, c)
	}
}
