package grammar

import (
	"cmp"
	"slices"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

// noForm is the form of an inflection that has no label.
const noForm = -1

// relative is another form of a word's lemma, or a word that differs from it only by accents.
type relative struct {
	text, upos string
	// change names only the features that differ, as in "plural". whole names all that vary among the lemma's forms,
	// as in "dative plural". Each suits some languages better.
	change, whole inflection
	form          int
}

// relativesOf lists them, those with the commonest labels first.
func (v *vocabulary) relativesOf(id int32) []relative {
	if id < token.FirstWord {
		return nil
	}
	e := v.entry(id)
	if e.hasRelatives {
		return e.relatives
	}
	e.relatives, e.hasRelatives = append(v.otherForms(e), v.accentTwins(e.text)...), true
	for i := range e.relatives {
		r := &e.relatives[i]
		r.form = slices.IndexFunc(v.Forms, func(f inflection) bool { return f == r.change || f == r.whole })
	}
	slices.SortStableFunc(e.relatives, func(a, b relative) int { return cmp.Compare(uint(a.form), uint(b.form)) })
	return e.relatives
}

// relation returns nil for two words that are not related.
func (v *vocabulary) relation(from, to int32) *relative {
	if to < token.FirstWord {
		return nil
	}
	relatives, text := v.relativesOf(from), v.Word(to)
	if at := slices.IndexFunc(relatives, func(r relative) bool { return r.text == text }); at >= 0 {
		return &relatives[at]
	}
	return nil
}

func (v *vocabulary) otherForms(e *entry) (relatives []relative) {
	for _, p := range v.paradigmsOf(e) {
		at, found := slices.BinarySearch(p.texts, e.text)
		if !found {
			continue
		}
		var varying bundle
		for _, other := range p.bundles {
			varying |= other ^ p.bundles[at]
		}
		varying, relatives = v.differing(varying, 0), slices.Grow(relatives, len(p.bundles))
		for i, other := range p.bundles {
			// A variant of the same form is the writer's own choice.
			if mask := v.differing(other, p.bundles[at]); mask != 0 {
				relatives = append(relatives, relative{
					text: p.texts[i], upos: p.upos, change: inflection{mask, other & mask},
					whole: inflection{varying, other & varying},
				})
			}
		}
	}
	return relatives
}

func (v *vocabulary) accentTwins(text string) (relatives []relative) {
	if v.twins == nil {
		v.twins = map[string][]string{}
		for id := token.FirstWord; int(id) < v.words.Len(); id++ {
			if word := v.words.At(id); letters.Unaccented(word) != word {
				v.twins[letters.Unaccented(word)] = append(v.twins[letters.Unaccented(word)], word)
			}
		}
	}
	bare := letters.Unaccented(text)
	for _, twin := range slices.Concat([]string{bare}, v.twins[bare]) {
		if twin != text && len(v.entry(v.ID(twin)).Readings) > 0 {
			relatives = append(relatives, relative{text: twin})
		}
	}
	return relatives
}
