package training

import (
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/lang/english/artificial"
)

const (
	// Sentences of these lengths, in tokens, are spoilt. A long one costs more and teaches no more.
	minSpoiltTokens, maxSpoiltTokens = 4, 22
	// Only the native sources of at least this weight are plain enough.
	// Each gives at most so many tokens for each unit of it.
	minSpoiltWeight, spoiltTokens = 6, 120_000
)

// artificialEssays spoils the corrected side of some essays, and native text.
// It makes about perKind sentences of each kind of error, with the wrong words that learners wrote in the essays seen.
func (r *run) artificialEssays(essays, seen []corrected.Essay, perKind int) ([]corrected.Essay, error) {
	parts, speller, err := r.loadAnalysers()
	if err != nil {
		return nil, err
	}
	native, err := r.nativeEssays(edited.Train, 1, func(s edited.Source) int {
		if s.Weight < minSpoiltWeight {
			return 0
		}
		return int(s.Weight * spoiltTokens)
	})
	if err != nil {
		return nil, err
	}
	analyser := parts.Syntax.Analyser()
	defer analyser.Release()
	var right [][]essay.Word
	for _, e := range slices.Concat(essays, native) {
		for _, s := range e.Sentences {
			if tokens := s.Corrected(); isWholeAndShort(tokens) {
				words := make([]essay.Word, len(tokens))
				for i, token := range tokens {
					words[i].Norm = token
				}
				analyser.Tag(words)
				analyser.Parse(words)
				right = append(right, words)
			}
		}
	}
	lookalikes := map[string][]string{}
	maker := artificial.New(r.words, parts.Fluency, func(meant string) []string {
		if _, known := lookalikes[meant]; !known {
			lookalikes[meant] = speller.Lookalikes(meant)
		}
		return lookalikes[meant]
	}, seen)
	return maker.Spoil(right, perKind, rand.New(rand.NewPCG(4, 4))), nil
}

func isWholeAndShort(tokens []string) bool {
	return minSpoiltTokens <= len(tokens) && len(tokens) <= maxSpoiltTokens && letters.StartsUpper(tokens[0]) &&
		slices.Contains([]string{".", "?", "!"}, tokens[len(tokens)-1]) && !slices.Contains(tokens, `"`)
}
