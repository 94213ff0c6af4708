package correct

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// secondLook is a sentence with one likely edit assumed, to see what that edit hides.
// In "the car is red", "is" looks right until "car" becomes "cars".
type secondLook struct {
	sentence Sentence
	// assumed is the probability of the edit, and at the word that it changed.
	assumed float32
	at      int
}

// planSecondLook assumes the likeliest edit that would set a word against its determiner, subject or verb.
func (d *inspection) planSecondLook() (look secondLook, needed bool) {
	for i := range d.Candidates {
		c := &d.Candidates[i]
		if float64(c.Probability) < max(d.options.MinConfidence, minStored) {
			break
		}
		if c.Size != 1 || c.To-c.From != 1 {
			continue
		}
		if _, made, _ := d.AgreementOf(d.Concords(nil, d.Sentence, c)); made == 0 {
			continue
		}
		words := slices.Clone(d.Words)
		words[c.From].Norm, words[c.From].Protected = d.phraseOf(&c.Change).words[0], true
		d.Reanalyse(words)
		look = secondLook{NewSentence(d.language, d.Essay, d.Number, words, d.mentions), c.Probability, c.From}
		look.sentence.Near, look.sentence.Places[c.From].Respelt = d.Near, d.Places[c.From].Respelt
		return look, true
	}
	return look, false
}

// lookAgain adds, or strengthens, the edits that restore agreement with the assumed ones.
func (d *inspection) lookAgain(looks []secondLook) {
	if len(looks) == 0 {
		return
	}
	sentences := make([]Sentence, len(looks))
	for i, look := range looks {
		sentences[i] = look.sentence
	}
	d.network.read(sentences)
	for i, look := range looks {
		d.rank(&sentences[i])
		d.prune()
		for _, edit := range d.AppendEdits(nil) {
			mended, _, _ := d.AgreementOf(edit.Concords)
			if mended == 0 || !d.areLinked(edit.Concords, d.SlotsOf(d.Sentence, look.at)) {
				continue
			}
			edit.Confidence *= look.assumed
			known := slices.IndexFunc(d.Layers.Edits, func(e essay.Edit) bool {
				return e.Span == edit.Span && e.Replacement == edit.Replacement
			})
			if known >= 0 {
				d.Layers.Edits[known].Confidence = edit.Confidence + (1-look.assumed)*d.Layers.Edits[known].Confidence
			} else if edit.Confidence >= minStored {
				d.Layers.Edits = append(d.Layers.Edits, edit)
			}
		}
	}
}
