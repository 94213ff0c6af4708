package spelling

import (
	"maps"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
)

func TestPreviewSearchesForMisspellingsButNotForAnotherLanguage(t *testing.T) {
	for text, want := range map[string][]string{
		"we hear it in our watter with Zork": {"watter"}, "wir hoeren es im wasser": nil,
	} {
		m := tiny(t)
		NewSpeller(m, essay.Options{}).Preview(&essay.Essay{Text: text, Sentences: orthography.Rules.Split(text)})
		if got := slices.Sorted(maps.Keys(m.cache.byText)); !slices.Equal(got, want) {
			t.Errorf("%q: searched for %q, want %q", text, got, want)
		}
	}
}

func TestTheFilterHoldsWhatWasAddedAndLittleElse(t *testing.T) {
	var f filter
	for hash := range uint64(100) {
		f.add(hash)
	}
	for hash := range uint64(1000) {
		if f.mayHold(hash) != (hash < 100) {
			t.Errorf("it may hold %d: %v", hash, f.mayHold(hash))
		}
	}
}
