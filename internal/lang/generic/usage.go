package generic

import (
	"cmp"
	"io/fs"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/ngram"
	"github.com/emend-nlp/emend/internal/nlp/morph"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

// Word describes a word as the speller sees it: among much else, its id in Ngrams. The result is shared, and must not be changed.
func (m *Model) Word(word string) *respell.Word { return m.speller.Word(letters.Plain(word)) }

// IsWord tells whether the speller takes a token as rightly spelt. A mark or a number is.
func (m *Model) IsWord(word string) bool { return !m.Word(word).NonWord() }

// Ngrams returns the trigram model of the native text. It has marks too, and all its words are in lower case.
func (m *Model) Ngrams() *ngram.OpenVocabulary { return m.text }

// Count is how often the native text has a word in any letter case, to within a fifth. A single use counts as none.
func (m *Model) Count(word string) float64 {
	return morph.Count(m.counts.Level(morph.OfForm.Key(letters.Fold(word))))
}

// CapitalShare is the share of a word's uses inside a sentence of the native text that have a capital.
func (m *Model) CapitalShare(word string) float64 {
	count := func(kind morph.Kind) float64 { return morph.Count(m.counts.Level(kind.Key(letters.Fold(word)))) }
	capital, small := count(morph.OfName), count(morph.OfSmall)
	switch {
	case capital == 0:
		return 0
	case small == 0: // it has no small uses, or the model is of an age that did not count them
		return min(capital/count(morph.OfForm), 1)
	}
	return capital / (capital + small)
}

// Parts returns the words of a fused token, such as "zu" and "dem" for "zum", or nil.
func (m *Model) Parts(token string) []string { return m.split(m.Word(token).Word, false) }

// CommonWords loads as little of a model as Model.CommonWords needs, and calls that.
func CommonWords(folder fs.FS, knowledge Knowledge, most int) ([]string, error) {
	m, err := Load(folder, knowledge, essay.Options{NoParse: true, Correct: []string{essay.ModuleSpelling}})
	if err != nil {
		return nil, err
	}
	return m.CommonWords(most), nil
}

// CommonWords lists at most so many lower-case words of the native text, the commonest first. It has no names or marks.
func (m *Model) CommonWords(most int) (common []string) {
	type counted struct {
		word     string
		logCount float32
	}
	var all []counted
	for id := range int32(m.textWords.Len()) {
		if word := m.textWords.At(id); letters.CaseOf(word) == letters.Lower && word[0] != ' ' { // a class starts with a space
			all = append(all, counted{word, m.text.LogCount(id)})
		}
	}
	slices.SortStableFunc(all, func(a, b counted) int { return cmp.Compare(b.logCount, a.logCount) })
	for _, c := range all {
		if len(common) == most {
			break
		}
		if !m.isName(c.word) {
			common = append(common, c.word)
		}
	}
	return common
}

func (m *Model) isName(lower string) bool {
	if m.CapitalShare(lower) <= nameShare {
		return false
	}
	w := m.speller.Word(letters.Capitalize(lower))
	return !m.capitalNouns() || !w.Known() || m.tags.List[w.Likeliest().Tag].UPOS == "PROPN"
}
