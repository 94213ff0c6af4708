package grammar

const (
	minOrderDoubt = 0.17 // at each end of the words that move
	minOrderGain  = 1.5
)

// proposeOrders moves a word past one or two others, where the network
// doubts them and the language model prefers the result: "I go always" to "I always go".
func (w *workspace) proposeOrders() {
	for i := 0; i+1 < len(w.words); i++ {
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

func (w *workspace) offerOrder(c change) {
	ids := c.with() // the books must know the moved words together, which is cheaper to ask
	if w.Fluency.Pair(ids[0], ids[1]) > 0 && w.Fluency.Pair(ids[len(ids)-1], w.tokens[c.to]) > 0 && w.native.Replace(c.from, c.to, ids).Gain > minOrderGain {
		w.offer(c, fromOrder)
	}
}
