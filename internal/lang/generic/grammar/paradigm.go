package grammar

import (
	"cmp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/nlp/morph"
)

type lexeme struct{ lemma, upos string }

// paradigm holds the forms of a lexeme in order and in lower case, each with the values of all its readings.
type paradigm struct {
	lexeme
	texts   []string
	bundles []bundle
}

// paradigmsOf lists those of all that a word can be, by lemma. They may be shared, and must not be changed.
func (v *vocabulary) paradigmsOf(e *entry) (all []*paradigm) {
	for _, r := range e.Readings[:e.inflected] {
		at := slices.IndexFunc(all, func(p *paradigm) bool { return p.lexeme == lexeme{r.Lemma, r.Tag.UPOS} })
		if at < 0 {
			at, all = len(all), append(all, v.paradigmOf(r))
		}
		// A word with a clitic, say, is in no table.
		if p, text, values := all[at], strings.ToLower(r.Text), v.bundle(r.Tag); !p.has(text, values) {
			all[at] = &paradigm{p.lexeme, slices.Clone(p.texts), slices.Clone(p.bundles)}
			all[at].add(text, values)
		}
	}
	slices.SortFunc(all, func(a, b *paradigm) int {
		return cmp.Or(strings.Compare(a.lemma, b.lemma), strings.Compare(a.texts[0], b.texts[0]), strings.Compare(a.upos, b.upos))
	})
	return all
}

func (v *vocabulary) paradigmOf(reading morph.Form) *paradigm {
	key := lexeme{reading.Lemma, reading.Tag.UPOS}
	if p, met := v.paradigms[key]; met {
		return p
	}
	forms, isListed := v.analyser.Inflect(reading)
	p := &paradigm{key, make([]string, 0, len(forms)), make([]bundle, 0, len(forms))}
	for _, form := range forms {
		p.add(strings.ToLower(form.Text), v.bundle(form.Tag))
	}
	if isListed {
		v.paradigms[key] = p
	}
	return p
}

func (p *paradigm) has(text string, values bundle) bool {
	at, found := slices.BinarySearch(p.texts, text)
	return found && p.bundles[at]&values == values
}

func (p *paradigm) add(text string, values bundle) {
	at, found := slices.BinarySearch(p.texts, text)
	if !found {
		p.texts, p.bundles = slices.Insert(p.texts, at, text), slices.Insert(p.bundles, at, 0)
	}
	p.bundles[at] |= values
}
