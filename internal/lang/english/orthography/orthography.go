// Package orthography holds the conventions of written English: where its words begin and end.
package orthography

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/tokenize"
)

// Rules follows the English Web Treebank of Universal Dependencies.
var Rules = &tokenize.Rules{
	Abbreviations: abbreviations(
		"mr mrs ms dr prof st sr jr vs e.g i.e eg ie cf approx dept mt gen col capt lt sgt rev sen gov vol pp p.s tel",
		"etc ect inc ltd corp co bros jan feb aug sept oct nov dec a.m p.m"),
	Clitics:       []string{"n't", "'s", "'m", "'re", "'ve", "'ll", "'d"},
	Cuts:          map[string]int{"cannot": 3, "gonna": 3, "wanna": 3, "gotta": 3},
	SplitHyphens:  true,
	BoundPrefixes: Set("e non pre re co anti multi mid ex sub semi un socio neo micro intra inter"),
	Units:         Set("am pm km kg cm mm ml mph min mins hrs lbs ft"),
}

// Set turns a list of words, with spaces between them, into a set.
func Set(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// IsClitic tells whether a folded word is written against the one before it.
func IsClitic(word string) bool {
	return word == "n't" || len(word) > 1 && word[0] == '\'' && word[1] != '\''
}

func abbreviations(neverFinal, sometimesFinal string) map[string]bool {
	all := map[string]bool{}
	for word := range strings.FieldsSeq(neverFinal) {
		all[word+"."] = false
	}
	for word := range strings.FieldsSeq(sometimesFinal) {
		all[word+"."] = true
	}
	return all
}
