package correct

import (
	"iter"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

const (
	// A long essay is read in passages of about this many words, which bounds memory.
	passageWords = 6000
	// So many sentences on each side show how error-prone the writer is.
	nearSentences = 8
)

// passages yields an essay's sentences, a passage at a time, once the neural models have read them.
// readings holds the encoder's first reading of each sentence, or is nil.
func (x *examiner) passages(e *essay.Essay, readings []encoder.Sentence) iter.Seq[[]Sentence] {
	return func(yield func([]Sentence) bool) {
		mentions := map[string]int{}
		for number := 0; number < len(e.Sentences); {
			passage := make([]Sentence, 0, min(len(e.Sentences)-number, passageWords))
			for size := 0; number < len(e.Sentences) && size < passageWords; number++ {
				words := x.language.Units(e.Text, &e.Sentences[number])
				passage = append(passage, NewSentence(x.language, e, number, words, mentions))
				size += len(e.Sentences[number].Words)
			}
			x.network.read(passage)
			if x.model.encoder != nil {
				x.model.encoder.read(passage, readings)
			}
			for i := range passage {
				for j := max(0, i-nearSentences); j < min(len(passage), i+nearSentences+1); j++ {
					if j != i {
						passage[i].Near.add(passage[j].Tally)
					}
				}
			}
			if !yield(passage) {
				return
			}
		}
	}
}
