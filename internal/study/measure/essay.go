package measure

import (
	"maps"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// Essay holds all that is counted in one essay.
type Essay struct {
	document         *output.Document
	words, sentences int
	vocabulary       vocabulary
	// units is nil without a parse.
	units *units
	found map[string]int
	// A sentence or T-unit is unedited if it has no applied edit. The error-free ones are a sum of probabilities.
	uneditedSentences, uneditedTUnits   int
	errorFreeSentences, errorFreeTUnits float64
}

// Estimated returns the number of edits that a corrector would make in an essay, if the model could say.
func Estimated(d *schemas.Document) (total float64, known bool) {
	for _, name := range slices.Sorted(maps.Keys(d.EstimatedByType)) { // the order of a sum shows in its last digit
		total += d.EstimatedByType[name]
	}
	return total, len(d.EstimatedByType) > 0
}

// Count measures a document. The list may be nil.
func Count(d *output.Document, list WordList) *Essay {
	e := &Essay{document: d, vocabulary: vocabularyOf(d.Tokens, list), found: map[string]int{}}
	edited := map[int32]bool{}
	for i := range d.Edits {
		if edit := &d.Edits[i]; edit.Applied {
			e.found[edit.Type]++
			edited[edit.Sentence] = true
		}
	}
	if hasSyntax(d.Tokens) {
		e.units = &units{}
	}
	rest := d.Tokens
	for i := range d.Sentences {
		s, length, words := &d.Sentences[i], 0, 0
		for ; length < len(rest) && rest[length].Sentence == s.Sentence; length++ {
			words += count(IsWord(&rest[length]))
		}
		if words > 0 { // a row of dashes is no sentence
			e.words, e.sentences = e.words+words, e.sentences+1
			e.uneditedSentences += count(!edited[s.Sentence])
			e.addSentence(s, rest[:length])
		}
		rest = rest[length:]
	}
	return e
}

func (e *Essay) addSentence(s *schemas.Sentence, tokens []schemas.Token) {
	untouched := chancesOfNoEdit(s, tokens)
	whole := 1.0
	for _, chance := range untouched {
		whole *= chance
	}
	if e.errorFreeSentences += whole; e.units == nil {
		return
	}
	tUnits := e.units.add(tokens)
	errorFree, edited := slices.Repeat([]float64{1}, len(tokens)), make([]bool, len(tokens))
	for i, head := range tUnits {
		errorFree[head] *= untouched[i]
		edited[head] = edited[head] || tokens[i].ErrorType != "" && tokens[i].ErrorType != essay.TypeUnknown
	}
	for i, head := range tUnits {
		if head == i {
			e.errorFreeTUnits, e.uneditedTUnits = e.errorFreeTUnits+errorFree[i], e.uneditedTUnits+count(!edited[i])
		}
	}
}

// chancesOfNoEdit shares a sentence's estimate among its tokens, by their error probabilities. Those alone would
// count an edit of three words three times.
func chancesOfNoEdit(s *schemas.Sentence, tokens []schemas.Token) []float64 {
	chances, sum := make([]float64, len(tokens)), 0.0
	for i := range tokens {
		if p := tokens[i].ErrorProbability; p != nil {
			chances[i], sum = *p, sum+*p
		}
	}
	for i, p := range chances {
		if chances[i] = 1; s.ErrorsEstimated != nil && sum > 0 {
			chances[i] = max(0, 1-p**s.ErrorsEstimated/sum)
		}
	}
	return chances
}
