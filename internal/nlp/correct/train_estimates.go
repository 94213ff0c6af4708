package correct

import (
	"cmp"
	"slices"
	"sort"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/errortype"
)

// unnamedCorrectors stands in for a recipe's own words.
const unnamedCorrectors = "the correctors of the model's training essays"

var estimatorParams = boost.Params{Trees: 64, Depth: 4, Rate: 0.12, Shrink: 40}

// startingEdits returns, for each word and for the end, what is known of the types of the corrector's edits that start there.
func startingEdits(s *corrected.Sentence, words []essay.Word) [][]errortype.Case {
	cases, at := make([][]errortype.Case, len(words)+1), 0
	for _, edit := range s.Edits {
		for at < len(words) && int(words[at].Last) < edit.Start {
			at++
		}
		known := errortype.Case{Type: edit.Type}
		if edit.Type == "" {
			known = roughType(s.Tokens[edit.Start:edit.End], edit.To)
		}
		cases[at] = append(cases[at], known)
	}
	return cases
}

// retyped gives a corrector's edits the types that the same candidates would have. It leaves that of a rewriting empty.
func (s *Sentence) retyped(mended *corrected.Sentence) *corrected.Sentence {
	typed := &corrected.Sentence{Tokens: mended.Tokens, Edits: slices.Clone(mended.Edits)}
	for i := range typed.Edits {
		if edit := &typed.Edits[i]; edit.Type != essay.TypeUnknown {
			edit.Type = s.typeOf(edit, mended.Tokens[edit.Start:edit.End])
		}
	}
	return typed
}

func (s *Sentence) typeOf(edit *corrected.Edit, written []string) string {
	wordOf := func(at int) int {
		return sort.Search(len(s.Words), func(i int) bool { return int(s.Words[i].Last) >= at })
	}
	c := Change{From: wordOf(edit.Start), To: wordOf(edit.End), Size: len(edit.To)}
	switch {
	case strings.EqualFold(strings.Join(written, ""), strings.Join(edit.To, "")):
		return essay.TypeOrthography
	case len(written) == 1 && c.Size == 1 && c.To > c.From && (s.Places[c.From].Respelt || s.Words[c.From].Unknown):
		return essay.TypeSpelling
	case c.Size > MaxPhrase || c.Size == 0 && c.From == c.To:
		return ""
	}
	for i, word := range edit.To {
		c.IDs[i] = s.ID(word)
	}
	return s.Classify(s, &c).String()
}

// roughType reads off an edit what ERRANT would call it: exactly for marks and capitals, and otherwise only its operation.
func roughType(from, to []string) errortype.Case {
	isMark := func(token string) bool {
		return !strings.ContainsFunc(token, func(r rune) bool { return unicode.In(r, unicode.L, unicode.N) })
	}
	wordsOf := func(tokens []string) []string { return slices.DeleteFunc(slices.Clone(tokens), isMark) }
	operation := func(before, after int) string {
		switch {
		case before == 0:
			return "M:"
		case after == 0:
			return "U:"
		}
		return "R:"
	}
	before, after := wordsOf(from), wordsOf(to)
	switch marksBefore, marksAfter := len(from)-len(before), len(to)-len(after); {
	case letters.Fold(strings.Join(before, "")) != letters.Fold(strings.Join(after, "")):
		prefix := operation(len(from), len(to))
		return errortype.Case{Fits: func(name string) bool {
			return strings.HasPrefix(name, prefix) && name != prefix+"PUNCT" && name != essay.TypeOrthography
		}}
	case marksBefore+marksAfter > 0:
		return errortype.Case{Type: operation(marksBefore, marksAfter) + "PUNCT"}
	}
	return errortype.Case{Type: essay.TypeOrthography}
}

// trainEstimator writes one quality's estimates. slopes are the features that are already log-odds.
func (h *HeldOut) trainEstimator(component string, m *Model, sentences []judged, slopes []int) error {
	starts := boost.NewData(estimateFeatureNames)
	var cases []errortype.Case
	var places float32
	var rows []boost.Row
	for len(sentences) > 0 {
		var passage []surveyed
		for i := 0; i < len(sentences) && sentences[i].Essay == sentences[0].Essay; i++ {
			passage = append(passage, sentences[i].surveyed)
		}
		rows = describePassage(passage, generalChance, rows)
		rest := rows
		for _, s := range sentences[:len(passage)] {
			for i, starting := range s.starting {
				starts.Add(&rest[i], len(starting) > 0)
				places += boost.Flag(len(starting) > 0)
				for _, c := range starting {
					s.describeForTyping(&c.Place, i, &rest[i], m.encoder)
					cases = append(cases, c)
				}
			}
			rest = rest[len(s.Places):]
		}
		sentences = sentences[len(passage):]
	}
	h.Job.Logf("%s: fitting to %d edits", component, len(cases))
	w := modelfile.NewWriter(version)
	boost.TrainBlend(starts, slopes, estimatorParams).Put(w, "starts")
	errortype.Train(cases).Put(w, "types")
	w.PutJSON("edits-per-start", float32(len(cases))/max(places, 1))
	modelfile.Put(w, "correctors", []byte(cmp.Or(h.Correctors, unnamedCorrectors)))
	return w.Save(h.Job.Out, component)
}
