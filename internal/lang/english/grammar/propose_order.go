package grammar

const (
	minOrderDoubt = 0.17 // at each end of the words that move
	minOrderGain  = 1.5
)

// proposeOrders moves a word past one or two others, where the network
// doubts them and the language model prefers the result: "I go always" to "I always go".
func (w *workspace) proposeOrders() {
	for i := 0; i+1 < len(w.words); i++ {
		if w.isEmbeddedQuestion(i) {
			w.offer(replace(i, i+2, w.tokens[i+1], w.tokens[i]), fromOrder|fromRules)
		}
		if w.places[i].doubt+w.places[i].gapDoubt < minOrderDoubt {
			continue
		}
		for end := i + 2; end <= min(i+maxSpan, len(w.words)); end++ {
			last := w.places[end-1]
			if w.classOf(last.id).isMark() || w.classOf(w.places[i].id).isMark() {
				break
			}
			if last.doubt+w.places[end].gapDoubt < minOrderDoubt {
				continue
			}
			ids := w.tokens[i:end]
			if len(ids) == 2 {
				w.offerOrder(replace(i, end, ids[1], ids[0]))
			} else {
				w.offerOrder(replace(i, end, ids[2], ids[0], ids[1]))
				w.offerOrder(replace(i, end, ids[1], ids[2], ids[0]))
			}
		}
	}
}

// isEmbeddedQuestion finds a verb before its subject where no question is asked: "tell me where is it".
func (w *workspace) isEmbeddedQuestion(i int) bool {
	class := w.classOf(w.places[i].id)
	return i >= 2 && (class == auxiliary || class == modal) && w.xpos(i+1) == "PRP" &&
		(w.xpos(i-1) == "WRB" || w.xpos(i-1) == "WP") && (isVerb(&w.words[i-2]) || w.xpos(i-2) == "PRP")
}

func (w *workspace) offerOrder(c change) {
	ids := c.with() // the books must know the moved words together, which is cheaper to ask
	if w.Fluency.Pair(ids[0], ids[1]) > 0 && w.Fluency.Pair(ids[len(ids)-1], w.tokens[c.to]) > 0 && w.native.Replace(c.from, c.to, ids).Gain > minOrderGain {
		w.offer(c, fromOrder)
	}
}
