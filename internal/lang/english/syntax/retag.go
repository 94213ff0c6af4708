package syntax

import (
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/nlp/feats"
	"github.com/emend-nlp/emend/internal/nlp/tagger"
)

// FindTag returns the number by which the model knows a tag.
func (m *Model) FindTag(tag tagger.Tag) (number uint16, found bool) {
	at := slices.Index(m.tags, tag)
	return uint16(at), at >= 0
}

// Retag is Tag with tags that were chosen elsewhere.
func (a *Analyser) Retag(words []essay.Word, tagged []tagger.Tagged) {
	a.plain = a.plain[:0]
	for i := range words {
		a.plain = append(a.plain, feats.Word{Form: a.recall(words[i].Norm).plain})
	}
	a.fill(words, tagged)
}
