package grammar

import (
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
)

func TestAClauseKeepsAFiniteVerb(t *testing.T) {
	tags := map[string]string{"weil": "SCONJ", "und": "CCONJ", ",": "PUNCT", "kann": "AUX", "ist": "AUX", "war": "AUX"}
	for _, c := range []struct {
		text, deleted string
		// inserted is the text after which a verb goes in.
		inserted string
		stands   bool
	}{
		{"weil er kann gut lesen", "kann ", "", false},
		{"weil er kann gut lesen", "kann ", "lesen", true},
		{"weil er kann gut lesen , sie froh", "kann ", "lesen ", true},
		{"weil er kann gut lesen , sie froh", "kann ", "froh", false},
		{"er ist froh , weil er kann lesen", "kann ", "", false},
		{"er ist froh und sie kann lesen", "kann ", "", false},
		{"er ist war froh", "ist ", "", true},
		{"ist war er froh", "ist war", "", true},
	} {
		var s essay.Sentence
		spanOf := func(part string, from int) essay.Span {
			start := from + strings.Index(c.text[from:], part)
			return essay.Span{Start: int32(start), End: int32(start + len(part))}
		}
		at := 0
		for i, word := range strings.Fields(c.text) {
			s.Tokens, at = append(s.Tokens, spanOf(word, at)), at+len(word)+1
			s.Words = append(s.Words, essay.Word{First: int32(i), Last: int32(i), UPOS: tags[word], Feats: "VerbForm=Fin"})
		}
		s.Edits = []essay.Edit{{Span: spanOf(c.deleted, 0), Type: "U:VERB", Applied: true}}
		if c.inserted != "" {
			end := spanOf(c.inserted, 0).End
			s.Edits = append(s.Edits, essay.Edit{Span: essay.Span{Start: end, End: end}, Type: "M:VERB", Applied: true})
		}
		if KeepFiniteVerbs(c.text, &s); s.Edits[0].Applied != c.stands {
			t.Errorf("%+v: the deletion is applied: %v", c, s.Edits[0].Applied)
		}
	}
}
