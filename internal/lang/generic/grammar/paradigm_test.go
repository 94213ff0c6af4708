package grammar

import (
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/nlp/morph"
)

func TestAFormThatNoTableHasStaysOutOfTheSharedParadigm(t *testing.T) {
	l, _ := tinyLanguage(t)
	withClitic := l.entry(l.ID("hund")).Readings[0]
	withClitic.Text = "Hund's"
	own := l.paradigmsOf(&entry{Word: Word{Readings: []morph.Form{withClitic}}, inflected: 1})
	expect(t, own[0].texts, "hund", "hund's", "hunde", "hunden")

	shared := l.paradigmsOf(l.entry(l.ID("hunde")))
	expect(t, shared[0].texts, "hund", "hunde", "hunden")
	if !slices.Equal(shared, l.paradigmsOf(l.entry(l.ID("hunden")))) {
		t.Error("two forms of one lemma each have a paradigm")
	}
}

// plainWords notes what it is asked, and takes every real word for a plain one.
type plainWords struct {
	Analyser
	asked []string
}

func (p *plainWords) Describe(word string) Word {
	w := p.Analyser.Describe(word)
	p.asked, w.IsPlain = append(p.asked, word), w.IsReal
	return w
}

func TestAPlainWordIsNotAnalysedWithACapital(t *testing.T) {
	words := &plainWords{Analyser: newGerman(nil)}
	expect(t, []bool{describe(words, "heute").IsReal, describe(words, "zorro").IsReal}, true, false)
	expect(t, words.asked, "heute", "zorro", "Zorro")
}
