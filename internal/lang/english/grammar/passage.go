package grammar

import (
	"iter"

	"github.com/emend-nlp/emend/internal/core/essay"
)

const (
	// A long essay is read in passages of about this many words, which bounds memory.
	passageWords = 6000
	// So many sentences on each side show how error-prone the writer is.
	nearSentences = 8
)

// passages yields an essay's sentences, a passage at a time, once the network has read them.
func passages(v *vocabulary, e *essay.Essay, n *network) iter.Seq[[]sentence] {
	return func(yield func([]sentence) bool) {
		mentions := map[string]int{}
		for number := 0; number < len(e.Sentences); {
			passage := make([]sentence, 0, min(len(e.Sentences)-number, passageWords))
			for size := 0; number < len(e.Sentences) && size < passageWords; number++ {
				passage = append(passage, newSentence(v, e, number, e.Sentences[number].Words, mentions))
				size += len(e.Sentences[number].Words)
			}
			n.read(passage)
			for i := range passage {
				for j := max(0, i-nearSentences); j < min(len(passage), i+nearSentences+1); j++ {
					if j != i {
						passage[i].near.add(passage[j].tally)
					}
				}
			}
			if !yield(passage) {
				return
			}
		}
	}
}
