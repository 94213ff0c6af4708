package grammar

import (
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
)

func TestAClauseDoesNotGetItsVerbTwice(t *testing.T) {
	const text = "er hat gelesen"
	for _, c := range []struct {
		inserted      string
		moved, stands bool
	}{{" hat", false, false}, {" hat", true, true}, {" haben", false, true}} {
		s := essay.Sentence{
			Tokens: []essay.Span{{Start: 0, End: 2}, {Start: 3, End: 6}, {Start: 7, End: 14}},
			Words: []essay.Word{
				{Norm: "er"},
				{First: 1, Last: 1, Norm: "hat", UPOS: "AUX", Feats: "VerbForm=Fin"},
				{First: 2, Last: 2, Norm: "gelesen"},
			},
			Edits: []essay.Edit{
				{Span: essay.Span{Start: 3, End: 7}, Type: "U:VERB", Applied: c.moved},
				{Span: essay.Span{Start: 14, End: 14}, Replacement: c.inserted, Type: "M:VERB", Applied: true},
			},
		}
		if KeepFiniteVerbs(text, &s); s.Edits[1].Applied != c.stands || s.Edits[0].Applied != c.moved {
			t.Errorf("%+v: got %+v", c, s.Edits)
		}
	}
}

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

func TestHalfOfAWordWrittenApartIsNotDeleted(t *testing.T) {
	const text = "ta võib olla ei ei tule"
	edit := func(start, end int32, to, kind string) essay.Edit {
		return essay.Edit{Span: essay.Span{Start: start, End: end}, Replacement: to, Type: kind}
	}
	s := essay.Sentence{Edits: []essay.Edit{
		edit(0, 3, "", "U:PRON"), edit(3, 9, "", "U:VERB"), edit(3, 13, "võib-olla", "R:ORTH"), edit(9, 13, "oli", "R:VERB"),
		edit(14, 19, "ei", "U:ADV"),
	}}
	PreferJoins(text, &s)
	var kinds []string
	for _, e := range s.Edits {
		kinds = append(kinds, e.Type)
	}
	if want := []string{"U:PRON", "R:ORTH", "R:VERB", "U:ADV"}; !slices.Equal(kinds, want) {
		t.Errorf("got %v, want %v", kinds, want)
	}
}
