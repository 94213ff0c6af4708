package correct

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

const (
	// minAssumed is the encoder's probability from which a change is made for the second reading.
	minAssumed = 0.4
	// That reading speaks for the places so many words from a changed word, and is shown so many more on each side.
	rereadReach, rereadMargin = 5, 3
)

// draft is a stretch of a sentence with the encoder's sure changes made. Reading it shows whether they were
// right, and what they hid: in "the car is red", "is" looks right until "car" becomes "cars".
type draft struct {
	*Sentence
	// first and last are the places that it speaks for.
	first, last int
	edited      []essay.Word
	// moved gives, for each of those places, where its word went, or else the word after it.
	moved []int
}

// newDrafts leaves out the stretches where only marks and capitals would change, which seldom hide anything.
func newDrafts(s *Sentence) (drafts []*draft) {
	sure := sureOptions(s)
	for _, o := range sure {
		if o.Recase != letters.NoLetters || s.isOfMarks(&o.Change) {
			continue
		}
		first, last := o.From-rereadReach, o.To+rereadReach
		if len(drafts) == 0 || first-drafts[len(drafts)-1].last > 2*rereadMargin+1 {
			drafts = append(drafts, &draft{Sentence: s, first: first})
		}
		drafts[len(drafts)-1].last = last
	}
	return slices.DeleteFunc(drafts, func(d *draft) bool { return !d.assume(sure) })
}

// assume makes those of the changes that lie in the stretch, and reports whether any word is left to read.
func (d *draft) assume(sure []*option) bool {
	// A margin that takes in an end of the sentence is as well read as the rest.
	if d.first <= rereadMargin {
		d.first = 0
	}
	if d.last >= len(d.Words)-rereadMargin {
		d.last = len(d.Words)
	}
	sure = slices.DeleteFunc(slices.Clone(sure), func(o *option) bool { return o.From < d.first || o.To > d.last })
	rest, waiting := slices.Clone(d.Words), sure
	d.edited = slices.Clone(rest[max(d.first-rereadMargin, 0):d.first])
	for i := d.first; i <= d.last; i++ {
		for ; len(waiting) > 0 && waiting[0].From == i; waiting = waiting[1:] {
			o := waiting[0]
			worded := d.phraseOf(&o.Change)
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
		if d.moved = append(d.moved, len(d.edited)); i < len(rest) {
			d.edited = append(d.edited, rest[i])
		}
	}
	if d.last < len(rest) {
		d.edited = append(d.edited, rest[d.last+1:][:rereadMargin]...)
	}
	for _, o := range sure {
		o.assumed = len(d.edited) > 0
	}
	return len(d.edited) > 0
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
	o.reread, o.again = true, slices.Clone(o.again)
	changedTo, deleted := 0, false
	for n, at := range d.moved {
		i := d.first + n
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
