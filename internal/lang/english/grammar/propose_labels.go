package grammar

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/edittagger"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/matrix"
)

// proposeFromLabels offers the one-word edits that the network finds at all likely: articles,
// prepositions, auxiliaries, marks, capitals and inflections. It never asks the tagger whether
// a word is a noun or a verb, so its candidates survive the tagger's mistakes.
func (w *workspace) proposeFromLabels() {
	for i, p := range w.places {
		replacements, insertions := w.reading.Labels(w.row, i)
		if p.gapDoubt > 0.02 {
			for label := range matrix.Above(insertions, insertions[edittagger.Keep]+minLabelOdds) {
				if w.Reader.Inserting(label) >= 0 {
					w.offer(replace(i, i, w.Reader.Inserting(label)), fromLabels)
				}
			}
		}
		if p.doubt > 0.02 && !p.locked {
			for label := range matrix.Above(replacements, replacements[edittagger.Keep]+minLabelOdds) {
				w.offerLabel(i, int16(label))
			}
		}
	}
}

func (w *workspace) offerLabel(i int, label int16) {
	p := w.places[i]
	switch {
	case label == edittagger.Delete:
		w.offer(replace(i, i+1), fromLabels)
	case label == edittagger.Capitalize && p.capitals == letters.Lower:
		w.offer(w.recased(i, letters.Title), fromLabels)
	case label == edittagger.Uncapitalize && p.capitals == letters.Title && i > 0 && w.Lexicon.Entry(p.id).IsWord() && !w.Lexicon.Entry(p.id).IsName():
		w.offer(w.recased(i, letters.Lower), fromLabels)
	case w.Reader.Replacing(int(label)) >= 0:
		w.offer(replace(i, i+1, w.Reader.Replacing(int(label))), fromLabels)
	case edittagger.FormLabel(lexicon.Singular) <= label && label <= edittagger.FormLabel(lexicon.Superlative):
		w.offerForm(i, lexicon.Form(label-edittagger.FormLabel(lexicon.Singular)))
	}
}

func (w *workspace) recased(i int, to letters.Case) change {
	c := replace(i, i+1, w.tokens[i])
	c.recase = to
	return c
}

// offerForm offers another form of a word. The labels for the plural and the singular also stand for a verb's present forms.
func (w *workspace) offerForm(i int, form lexicon.Form) {
	forms := []lexicon.Form{form}
	if form <= lexicon.Plural {
		forms = []lexicon.Form{form, [...]lexicon.Form{lexicon.Base, lexicon.Third}[form]}
		if isVerb(&w.words[i]) {
			forms[0], forms[1] = forms[1], forms[0]
		}
	}
	for _, form := range forms {
		if id := w.inflect(i, form); id != w.places[i].id && w.Lexicon.Entry(id).IsWord() {
			w.offer(replace(i, i+1, id), fromLabels)
			return
		}
	}
}

// inflect prefers the table of the tagger's lemma, so that "found" is not taken for the verb "to found".
func (w *workspace) inflect(i int, form lexicon.Form) int32 {
	for _, a := range w.Lexicon.Analyses(w.places[i].id) {
		if id := w.Lexicon.Inflect(a, form); id >= 0 && w.word(w.Lexicon.Inflect(a, form.Lemma())) == w.words[i].Lemma {
			return id
		}
	}
	return w.Lexicon.Reinflect(w.places[i].id, form)
}
