package grammar

import (
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// inflecting gives a word another form. The plural and the singular also stand for a verb's present forms.
func (s sentence) inflecting(i int, form lexicon.Form) (c correct.Change, possible bool) {
	forms := []lexicon.Form{form}
	if form <= lexicon.Plural {
		forms = []lexicon.Form{form, [...]lexicon.Form{lexicon.Base, lexicon.Third}[form]}
		if isVerb(&s.Words[i]) {
			forms[0], forms[1] = forms[1], forms[0]
		}
	}
	for _, form := range forms {
		if id := s.inflect(i, form); id != s.Places[i].ID && s.Lexicon.Entry(id).IsWord() {
			return correct.Replace(i, i+1, id), true
		}
	}
	return c, false
}

// inflect prefers the table of the tagger's lemma, so that "found" is not taken for the verb "to found".
func (s sentence) inflect(i int, form lexicon.Form) int32 {
	for _, a := range s.Lexicon.Analyses(s.Places[i].ID) {
		if id := s.Lexicon.Inflect(a, form); id >= 0 && s.Word(s.Lexicon.Inflect(a, form.Lemma())) == s.Words[i].Lemma {
			return id
		}
	}
	return s.Lexicon.Reinflect(s.Places[i].ID, form)
}
