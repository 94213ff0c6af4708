package measure

import (
	"strconv"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/schemas"
)

// parsed reads words written FORM/UPOS/HEAD/RELATION. A + after a tag marks a finite verb.
func parsed(sentence string) (tokens []schemas.Token) {
	for i, word := range strings.Fields(sentence) {
		parts := strings.Split(word, "/")
		head, _ := strconv.Atoi(parts[2])
		t := schemas.Token{Sentence: 1, Token: int32(i + 1), Form: parts[0], Head: new(int32(head)), Deprel: parts[3]}
		var finite bool
		if t.UPOS, finite = strings.CutSuffix(parts[1], "+"); finite {
			t.Feats = "VerbForm=Fin"
		}
		tokens = append(tokens, t)
	}
	return tokens
}

func TestUnits(t *testing.T) {
	for sentence, want := range map[string]units{
		"Dear/ADJ/2/amod Kim/PROPN/0/root": {clauses: 1, tUnits: 1, complexNominals: 1},
		"I/PRON/2/nsubj came/VERB+/0/root and/CCONJ/4/cc sat/VERB+/2/conj": {
			clauses: 1, tUnits: 1, verbPhrases: 1, coordinatePhrases: 1,
		},
		"I/PRON/2/nsubj came/VERB+/0/root and/CCONJ/6/cc she/PRON/6/nsubj was/AUX+/6/cop glad/ADJ/2/conj": {
			clauses: 2, tUnits: 2, verbPhrases: 2,
		},
		"I/PRON/2/nsubj want/VERB+/0/root to/PART/4/mark go/VERB/2/xcomp": {clauses: 1, tUnits: 1, verbPhrases: 2},
		"I/PRON/2/nsubj know/VERB+/0/root he/PRON/4/nsubj came/VERB+/2/ccomp " +
			"and/CCONJ/7/cc we/PRON/7/nsubj left/VERB+/4/conj": {
			clauses: 3, dependentClauses: 2, tUnits: 1, complexTUnits: 1, verbPhrases: 3, complexNominals: 1,
		},
		"Men/NOUN/5/nsubj who/PRON/3/nsubj swim/VERB+/1/acl:relcl can/AUX+/5/aux eat/VERB/0/root " +
			"figs/NOUN/5/obj and/CCONJ/8/cc nuts/NOUN/6/conj": {
			clauses: 2, dependentClauses: 1, tUnits: 1, complexTUnits: 1, verbPhrases: 2,
			coordinatePhrases: 1, complexNominals: 1,
		},
		"Swimming/VERB/3/csubj is/AUX+/3/cop fun/ADJ/0/root": {clauses: 1, tUnits: 1, verbPhrases: 2, complexNominals: 1},
	} {
		var got units
		if got.add(parsed(sentence)); got != want {
			t.Errorf("%s: got %+v", sentence, got)
		}
	}
}

func TestAModelThatMarksNoFiniteVerbsGivesNoSyntax(t *testing.T) {
	if hasSyntax(parsed("I/PRON/2/nsubj came/VERB/0/root")) || hasSyntax([]schemas.Token{{UPOS: "NOUN"}}) {
		t.Error("clauses were counted without finite verbs, or without a parse")
	}
}
