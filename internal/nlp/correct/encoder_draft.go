package correct

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// minAssumed is the encoder's probability from which a change is made for the second reading.
const minAssumed = 0.4

// draft is a sentence with the encoder's sure changes made. Reading it shows whether they were
// right, and what they hid: in "the car is red", "is" looks right until "car" becomes "cars".
type draft struct {
	*Sentence
	edited []essay.Word
	// moved gives, for each place, where its word went, or else the word after it.
	moved []int
}

// newDraft returns nil when only marks and capitals would change, which seldom hide anything.
func newDraft(s *Sentence) *draft {
	sure := sureOptions(s)
	changesWords := func(o *option) bool { return o.Recase == letters.NoLetters && !s.isOfMarks(&o.Change) }
	if !slices.ContainsFunc(sure, changesWords) {
		return nil
	}
	d, rest := &draft{Sentence: s}, slices.Clone(s.Words)
	for i := 0; i <= len(s.Words); i++ {
		for ; len(sure) > 0 && sure[0].From == i; sure = sure[1:] {
			o := sure[0]
			worded := s.phraseOf(&o.Change)
			if worded.to > o.To {
				rest[o.To].Norm = worded.words[o.Size]
			}
			for ; i < o.To; i++ {
				d.moved = append(d.moved, len(d.edited)+i-o.From)
			}
			for _, word := range worded.words[:o.Size] {
				d.edited = append(d.edited, essay.Word{Norm: word})
			}
		}
		if d.moved = append(d.moved, len(d.edited)); i < len(s.Words) {
			d.edited = append(d.edited, rest[i])
		}
	}
	if len(d.edited) == 0 {
		return nil
	}
	for _, o := range sureOptions(s) {
		o.assumed = true
	}
	return d
}

// sureOptions returns the safe options that reach minAssumed, in order and without overlaps.
func sureOptions(s *Sentence) (sure []*option) {
	for i, done := 0, 0; i < len(s.Places); i++ {
		for _, gap := range [...]bool{true, false} {
			o := s.opinion.options[i].top(gap)
			if o != nil && i >= done && o.first >= minAssumed && s.isSafe(&o.Change) {
				sure, done = append(sure, o), o.To
			}
		}
	}
	return sure
}

func (d *draft) text() []string { return Spaced(d.Language, d.edited) }

// learnFrom sets the sentence's second opinion from the draft's places.
func (d *draft) learnFrom(t translator, read []encoder.Place) {
	o := d.opinion
	o.reread, o.again = true, slices.Clone(o.first)
	changedTo, deleted := 0, false
	for i, at := range d.moved {
		if i < changedTo { // a later word of a move
			continue
		}
		inserted, changed := o.options[i].assumed(true), o.options[i].assumed(false)
		if changed == nil || changed.Size > 0 { // after a deletion, the next place speaks for the gap
			d.learnGap(t, i, read, at, inserted, deleted)
		}
		if deleted = changed != nil && changed.Size == 0; changed == nil {
			d.learnWord(t, i, &read[at])
			continue
		}
		// The change stands as far as the second reading leaves its result alone.
		left := read[at].Missing
		if !deleted {
			left = read[at].Doubt()
		}
		assumed := o.options[i].assumed(false) // the list may have grown
		assumed.again, o.again[i].word, changedTo = assumed.first*(1-left), left, assumed.To
	}
}

func (o optionsAt) assumed(gap bool) *option {
	if at := slices.IndexFunc(o, func(known option) bool { return known.assumed && known.isGap() == gap }); at >= 0 {
		return &o[at]
	}
	return nil
}

func (d *draft) learnGap(t translator, i int, read []encoder.Place, at int, inserted *option, afterDeletion bool) {
	options, place := &d.opinion.options[i], &read[at]
	d.opinion.again[i].gap = place.Missing
	switch {
	case inserted != nil:
		stands, word := inserted.first*(1-read[at-1].Doubt()), inserted.IDs[0]
		inserted.again = stands * (1 - place.Missing)
		t.insertions(d.Sentence, place, func(id int32, probability float32) {
			options.addAgain(d.Sentence, Replace(i, i, word, id), stands*probability)
		})
	case !afterDeletion: // what is missing after a deletion is a replacement, which the first reading has weighed
		options.forget(true)
		t.insertions(d.Sentence, place, func(id int32, probability float32) {
			options.addAgain(d.Sentence, Replace(i, i, id), probability)
		})
	}
}

func (d *draft) learnWord(t translator, i int, place *encoder.Place) {
	options := &d.opinion.options[i]
	d.opinion.again[i].word = place.Doubt()
	options.forget(false)
	t.wordChanges(d.Sentence, i, place, func(c Change, probability float32) { options.addAgain(d.Sentence, c, probability) })
}

// forget clears the second opinion of the gap or of the word.
func (o optionsAt) forget(gap bool) {
	for i := range o {
		if o[i].isGap() == gap {
			o[i].again = 0
		}
	}
}

func (o *optionsAt) addAgain(s *Sentence, c Change, probability float32) {
	if probability >= minOption {
		o.get(s, c).again += probability
	}
}
