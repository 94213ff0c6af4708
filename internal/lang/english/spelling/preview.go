package spelling

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
)

// maxPreviewedShare is the share of non-words above which an essay may be in another language, and so need no readings.
const maxPreviewedShare = 0.2

// Preview only fills the cache with most of the readings that an essay will need.
// Searching for them between sentences would push the tagger's tables out of the processor's cache.
func (s *Speller) Preview(e *essay.Essay) {
	if e.Foreign || s.options.Decoder == NoCorrection {
		return
	}
	m, tokens := s.model, 0
	var nonWords []string
	for i := range e.Sentences {
		tokens += len(e.Sentences[i].Tokens)
		for _, span := range e.Sentences[i].Tokens {
			text := span.In(e.Text)
			id := m.words.ID(text)
			if isCached := id >= 0 && m.cache.byID[id].Load() != nil; isCached || !isSpellable(text) {
				continue
			}
			if m.words.Entry(id).IsWord() {
				m.forWord(id)
			} else if letters.CaseOf(text) == letters.Lower {
				nonWords = append(nonWords, text)
			}
		}
	}
	if float32(len(nonWords)) <= maxPreviewedShare*float32(tokens) {
		for _, text := range nonWords {
			m.forText(letters.Fold(text))
		}
	}
}
