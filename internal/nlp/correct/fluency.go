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

// Of scores the sentence with a change made.
func (f *Fluency) Of(c *Change) ngram.Change {
	var items [MaxPhrase]int32
	var shares float32
	for i, id := range c.With() {
		item, share := f.of.Item(id)
		items[i], shares = item, shares+share
	}
	for _, p := range f.of.Places[c.From:c.To] {
		shares -= p.logShare
	}
	change := f.Replace(c.From, c.To, items[:c.Size])
	change.Gain += shares
	return change
}
