package corrected

import (
	"fmt"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
)

// maxAligned is the most tokens in a text that FromTexts takes. Its work grows with their square.
const maxAligned = 4000

// FromTexts finds the edits that turn a text into its corrected version.
func FromTexts(written, corrected string, rules *tokenize.Rules) (Essay, error) {
	var e Essay
	var from []string
	var starts []int
	for _, sentence := range rules.Split(written) {
		tokens := plainTokens(written, sentence.Tokens)
		e.Sentences = append(e.Sentences, Sentence{Tokens: tokens})
		starts, from = append(starts, len(from)), append(from, tokens...)
	}
	to := plainTokens(corrected, rules.Tokens(corrected))
	if max(len(from), len(to)) > maxAligned {
		return e, fmt.Errorf("the essay has more than %d words; cut it into several rows", maxAligned)
	}
	if len(from) == 0 {
		return e, nil
	}
	at := 0
	for _, step := range align.Steps(from, to, substitutionCost) {
		if step.Same {
			continue
		}
		// A word inserted between two sentences opens the second, and a mark closes the first.
		closes := step.From == step.FromEnd && letters.CaseOf(to[step.To]) == letters.NoLetters
		for at+1 < len(starts) && (starts[at+1] < step.From || starts[at+1] == step.From && !closes) {
			at++
		}
		if s := &e.Sentences[at]; step.FromEnd-starts[at] <= len(s.Tokens) {
			s.add(Edit{Start: step.From - starts[at], End: step.FromEnd - starts[at], To: to[step.To:step.ToEnd]})
		}
	}
	return e, nil
}
