package grammar

import (
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/data/corrected"
)

func TestEditedTextIsDealtAmongTheCorporaInProportion(t *testing.T) {
	essays := []corrected.Essay{{Corpus: 0}, {Corpus: 1}, {Corpus: 1}}
	texts := append([]corrected.Essay{{Corpus: 1}}, slices.Repeat([]corrected.Essay{{Native: true}}, 6)...)
	dealNative(texts, essays)
	var corpora []int
	for _, text := range texts {
		corpora = append(corpora, text.Corpus)
	}
	if want := []int{1, 0, 0, 1, 1, 1, 1}; !slices.Equal(corpora, want) {
		t.Errorf("got %v, want %v", corpora, want)
	}
}
