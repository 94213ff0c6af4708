package grammar

import "github.com/emend-nlp/emend/internal/lang/english/fluency"

const (
	minOrderDoubt = 0.17 // at each end of the words that move
	minOrderGain  = 1.5  // nats
)

// orderProposer moves a word past one or two others, where the network
// doubts them and the language model prefers the result: "I go always" to "I always go".
type orderProposer struct {
	books  *fluency.Model
	native *fluency.Sentence
}

func (o orderProposer) propose(s *slate) {
	for i := 0; i+1 < len(s.words); i++ {
		if isEmbeddedQuestion(s.sentence, i) {
			s.offer(replace(i, i+2, s.tokens[i+1], s.tokens[i]), fromOrder|fromRules)
		}
		if s.places[i].doubt+s.places[i].gapDoubt < minOrderDoubt {
			continue
		}
		for end := i + 2; end <= min(i+maxSpan, len(s.words)); end++ {
			last := s.places[end-1]
			if s.classOf(last.id).isMark() || s.classAt(i).isMark() {
				break
			}
			if last.doubt+s.places[end].gapDoubt < minOrderDoubt {
				continue
			}
			ids := s.tokens[i:end]
			if len(ids) == 2 {
				o.offer(s, replace(i, end, ids[1], ids[0]))
			} else {
				o.offer(s, replace(i, end, ids[2], ids[0], ids[1]))
				o.offer(s, replace(i, end, ids[1], ids[2], ids[0]))
			}
		}
	}
}

// isEmbeddedQuestion finds a verb before its subject where no question is asked: "tell me where is it".
func isEmbeddedQuestion(s *sentence, i int) bool {
	class := s.classAt(i)
	return i >= 2 && (class == auxiliary || class == modal) && s.xpos(i+1) == "PRP" &&
		(s.xpos(i-1) == "WRB" || s.xpos(i-1) == "WP") && (isVerb(&s.words[i-2]) || s.xpos(i-2) == "PRP")
}

func (o orderProposer) offer(s *slate, c change) {
	ids := c.with() // the books must know the moved words together, which is cheaper to ask
	if o.books.Pair(ids[0], ids[1]) > 0 && o.books.Pair(ids[len(ids)-1], s.tokens[c.to]) > 0 &&
		o.native.Replace(c.from, c.to, ids).Gain > minOrderGain {
		s.offer(c, fromOrder)
	}
}
