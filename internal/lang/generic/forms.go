package generic

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/morph"
)

// Inflector is a Formation whose derived words end in no listed lemma.
type Inflector interface {
	// Inflect lists the forms that a lemma has if it is derived. Those that turn out to have another lemma are dropped.
	Inflect(lemma, upos string) []string
}

// minHeadLetters is the length of the shortest last part by which a built word is inflected.
const minHeadLetters = 2

// Readings lists what a lexicon, a rule or else the treebank says that a word is. It holds no guesses.
// Each Text is the word in the usual letter case of that reading.
func (m *Model) Readings(word string) []morph.Form {
	w := m.speller.Word(letters.Plain(word))
	if w.Origin == morph.Derived && m.Parts(word) != nil {
		return nil // it is several words
	}
	return m.known(w.Form, w.Readings)
}

func (m *Model) known(word string, readings []morph.Reading) (forms []morph.Form) {
	byRule := func(r morph.Reading) bool { return r.Origin <= morph.Uncapitalised && r.Origin != morph.Treebank }
	// A treebank has slips, so beside a lexicon it speaks only of the words that the lexicon lacks.
	ruled := m.Lexicon != nil && slices.ContainsFunc(readings, byRule)
	for _, r := range readings {
		if byRule(r) || r.Origin == morph.Treebank && !ruled {
			forms = append(forms, morph.Form{Text: usualCase(word, r.Lemma), Lemma: r.Lemma, Tag: m.tags.List[r.Tag]})
		}
	}
	return forms
}

func usualCase(word, lemma string) string {
	switch letters.CaseOf(lemma) {
	case letters.Lower:
		return strings.ToLower(word)
	case letters.Title:
		return letters.Capitalize(strings.ToLower(word))
	}
	if letters.StartsUpper(lemma) {
		return letters.Capitalize(word)
	}
	return word
}

// Inflect lists the forms of one reading's lemma and part of speech. isListed is set when the lexicon has that lemma, so that
// any reading of it gives the same. A compound is inflected by its last part. Without a lexicon, the forms are the treebank's.
func (m *Model) Inflect(r morph.Form) (forms []morph.Form, isListed bool) {
	if forms = m.listedForms(r.Lemma, r.Tag.UPOS); forms != nil {
		return forms, true
	}
	if forms = m.inflectLastPart(r); forms == nil {
		forms = m.unlistedForms(r)
	}
	return forms, false
}

// unlistedForms lists those that a rule of derivation or the treebank gives.
func (m *Model) unlistedForms(r morph.Form) []morph.Form {
	var texts []string
	if inflector, can := m.Formation.(Inflector); can {
		texts = inflector.Inflect(r.Lemma, r.Tag.UPOS)
	}
	texts = append(texts, m.seenParadigms()[r.Lemma]...)
	slices.Sort(texts)
	var forms []morph.Form
	for _, text := range slices.Compact(texts) {
		for _, form := range m.known(text, m.speller.Reader.Analyse(text).Readings) {
			if form.Lemma == r.Lemma && form.Tag.UPOS == r.Tag.UPOS {
				forms = append(forms, form)
			}
		}
	}
	return forms
}

func (m *Model) listedForms(lemma, upos string) (forms []morph.Form) {
	if m.Paradigms == nil {
		return nil
	}
	var texts []string
	for entry := range m.Paradigms.Entries(lemma) {
		texts = append(texts, entry.Lemma)
	}
	slices.Sort(texts)
	for _, text := range slices.Compact(texts) {
		for entry := range m.Lexicon.Entries(text) {
			if tag := m.tags.List[entry.Tag]; entry.Lemma == lemma && tag.UPOS == upos {
				if forms == nil {
					forms = make([]morph.Form, 0, len(texts))
				}
				forms = append(forms, morph.Form{Text: text, Lemma: lemma, Tag: tag})
			}
		}
	}
	return forms
}

// inflectLastPart finds the longest listed lemma that a built one ends in, and that has the reading's form and tag.
func (m *Model) inflectLastPart(r morph.Form) []morph.Form {
	for at := range r.Lemma {
		start, last := r.Lemma[:at], r.Lemma[at:]
		if at == 0 || utf8.RuneCountInString(last) < minHeadLetters {
			continue
		}
		for _, head := range slices.Compact([]string{last, letters.Capitalize(last)}) {
			forms, fits := m.listedForms(head, r.Tag.UPOS), false
			for i := range forms {
				form := &forms[i]
				if head != last {
					form.Text = letters.Uncapitalize(form.Text)
				}
				form.Text, form.Lemma = start+form.Text, r.Lemma
				fits = fits || form.Tag == r.Tag && strings.EqualFold(form.Text, r.Text)
			}
			if fits {
				return forms
			}
		}
	}
	return nil
}

// formsByLemma turns a small lexicon round.
func formsByLemma(lexicon *morph.Lexicon) map[string][]string {
	forms := map[string][]string{}
	for form := range lexicon.Forms() {
		for entry := range lexicon.Entries(form) {
			forms[entry.Lemma] = append(forms[entry.Lemma], form)
		}
	}
	return forms
}
