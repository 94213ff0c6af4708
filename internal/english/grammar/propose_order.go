package grammar

const (
	minOrderDoubt = 0.25 // summed over the words that move
	minOrderGain  = 1.5
)

// proposeOrders moves a word past one or two others, where the network
// doubts them and the language model prefers the result: "I go always" to "I always go".
func (w *workspace) proposeOrders() {
	for i := 0; i+1 < len(w.words); i++ {
		doubt := w.places[i].doubt + w.places[i].gapDoubt
		for end := i + 2; end <= min(i+maxSpan, len(w.words)); end++ {
			last := w.places[end-1]
			if w.classOf(last.id).isMark() || w.classOf(w.places[i].id).isMark() {
				break
			}
			if doubt += last.doubt; doubt+w.places[end].gapDoubt < minOrderDoubt || w.places[i].doubt+last.doubt < minOrderDoubt/2 {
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
	if w.native.Replace(c.from, c.to, c.with()).Gain > minOrderGain {
		w.offer(c, fromOrder)
	}
}
