package grammar

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
)

// secondLook is a sentence with one likely edit assumed, to see what that edit hides.
// In "the car is red", "is" looks right until "car" becomes "cars".
type secondLook struct {
	sentence sentence
	// assumed is the probability of the edit, and at the word that it changed.
	assumed float32
	at      int
}

// planSecondLook assumes the likeliest edit that would set a word against its determiner, subject or verb.
func (d *inspection) planSecondLook() (look secondLook, needed bool) {
	for i := range d.candidates {
		c := &d.candidates[i]
		if float64(c.probability) < max(d.options.MinConfidence, minStored) {
			break
		}
		number, sets := d.numbersOf(c)
		if !sets || c.size != 1 || c.to-c.from != 1 {
			continue
		}
		if _, made, _ := agreementOf(d.links, number); made == 0 {
			continue
		}
		words := slices.Clone(d.words)
		words[c.from].Norm, words[c.from].Protected = renderer{d.sentence}.phraseOf(&c.change).words[0], true
		analyser := d.model.Syntax.Analyser()
		analyser.Tag(words)
		analyser.Parse(words)
		analyser.Release()
		look = secondLook{newSentence(d.vocabulary, d.essay, d.number, words, d.mentions), c.probability, c.from}
		look.sentence.near, look.sentence.places[c.from].respelt = d.near, d.places[c.from].respelt
		return look, true
	}
	return look, false
}

// lookAgain adds, or strengthens, the edits that restore agreement with the assumed ones.
func (d *inspection) lookAgain(looks []secondLook) {
	if len(looks) == 0 {
		return
	}
	sentences := make([]sentence, len(looks))
	for i, look := range looks {
		sentences[i] = look.sentence
	}
	d.network.read(sentences)
	for i, look := range looks {
		d.rank(&sentences[i])
		d.prune()
		for _, edit := range d.appendEdits(nil) {
			if len(edit.Numbers) == 0 {
				continue
			}
			if mended, _, _ := agreementOf(d.links, edit.Numbers[0]); mended == 0 || !d.isLinked(edit.Numbers[0].Word, look.at) {
				continue
			}
			edit.Confidence *= look.assumed
			known := slices.IndexFunc(d.Edits, func(e essay.Edit) bool {
				return e.Span == edit.Span && e.Replacement == edit.Replacement
			})
			if known >= 0 {
				d.Edits[known].Confidence = edit.Confidence + (1-look.assumed)*d.Edits[known].Confidence
			} else if edit.Confidence >= minStored {
				d.Edits = append(d.Edits, edit)
			}
		}
	}
}

// isLinked tells whether a word or determiner must agree with the word at a place,
// or with the noun that this word determines.
func (d *inspection) isLinked(word int32, at int) bool {
	for _, link := range d.links {
		for side := range link {
			if link[side].Word != word {
				continue
			}
			if other := link[1-side].Word; other == int32(at) || other < 0 && other == determinerOf(headFrom(d.words, at+1)) {
				return true
			}
		}
	}
	return false
}
