package correct

import "github.com/emend-nlp/emend/internal/ml/ngram"

// Fluency is a sentence scored by a language model, so that changes to it can be scored cheaply.
type Fluency struct {
	ngram.Sentence
	of *Sentence
}

// Score prepares f for a sentence.
func (f *Fluency) Score(model *ngram.Model, s *Sentence) {
	f.of = s
	f.Sentence.Score(model, s.items)
}

// Expect starts to fetch what Of will read.
func (f *Fluency) Expect(c *Change) {
	items, _ := f.itemsOf(c)
	f.Sentence.Expect(c.From, c.To, items[:c.Size])
}

func (f *Fluency) itemsOf(c *Change) (items [MaxPhrase]int32, shares float32) {
	for i, id := range c.With() {
		item, share := f.of.Item(id)
		items[i], shares = item, shares+share
	}
	return items, shares
}

// Of scores the sentence with a change made.
func (f *Fluency) Of(c *Change) ngram.Change {
	items, shares := f.itemsOf(c)
	for _, p := range f.of.Places[c.From:c.To] {
		shares -= p.logShare
	}
	change := f.Replace(c.From, c.To, items[:c.Size])
	change.Gain += shares
	return change
}
