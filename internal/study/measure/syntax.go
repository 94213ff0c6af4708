package measure

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/schemas"
)

// units counts the structures of Lu's L2 Syntactic Complexity Analyzer. He finds them in phrase-structure
// trees of English, and these are their counterparts in Universal Dependencies.
type units struct {
	clauses, dependentClauses, tUnits, complexTUnits int
	verbPhrases, coordinatePhrases, complexNominals  int
}

// hasSyntax tells whether an essay was parsed, by a model that marks finite verbs.
func hasSyntax(tokens []schemas.Token) bool {
	verbs, marked := false, false
	for i := range tokens {
		t := &tokens[i]
		if t.Head == nil {
			return false
		}
		if t.UPOS == "VERB" || t.UPOS == "AUX" {
			verbs, marked = true, marked || strings.Contains(t.Feats, "VerbForm=") || strings.Contains(t.Feats, "Mood=")
		}
	}
	return len(tokens) > 0 && (marked || !verbs)
}

// node is a word with what its dependents say of it.
type node struct {
	// head is an index, or -1 for the root. relation lacks its subtype.
	head                          int
	relation                      string
	finite, verbal, hasSubject    bool
	isJoined, isModified, hasPeer bool
	// main marks the head of a main clause, and so of a T-unit.
	clause, main, hasDependentClause bool
}

var (
	helperRelations   = []string{"aux", "cop"}
	subjectRelations  = []string{"nsubj", "csubj", "expl"}
	clausalRelations  = []string{"root", "ccomp", "xcomp", "advcl", "acl", "csubj", "parataxis", "conj"}
	modifierRelations = []string{"amod", "nmod", "acl", "appos"}
	phraseTags        = []string{"NOUN", "PROPN", "PRON", "NUM", "ADJ", "ADV", "VERB"}
)

func nodesOf(sentence []schemas.Token) []node {
	nodes := make([]node, len(sentence))
	for i := range sentence {
		t, n := &sentence[i], &nodes[i]
		if n.head = int(*t.Head) - 1; n.head >= len(nodes) {
			n.head = -1
		}
		n.relation, _, _ = strings.Cut(t.Deprel, ":")
		predicate := n
		if n.head >= 0 {
			head := &nodes[n.head]
			head.hasSubject = head.hasSubject || slices.Contains(subjectRelations, n.relation)
			head.isModified = head.isModified || slices.Contains(modifierRelations, n.relation)
			head.isJoined = head.isJoined || n.relation == "cc"
			if slices.Contains(helperRelations, n.relation) {
				predicate = head
			}
		}
		if t.UPOS == "VERB" || t.UPOS == "AUX" {
			predicate.verbal = true
			predicate.finite = predicate.finite || strings.Contains(t.Feats, "VerbForm=Fin") || strings.Contains(t.Feats, "Mood=")
		}
	}
	return nodes
}

// tUnitOf returns the head of the main clause that a word belongs to.
func tUnitOf(nodes []node, i int) int {
	for steps := 0; !nodes[i].main && nodes[i].head >= 0 && steps < len(nodes); steps++ {
		i = nodes[i].head
	}
	return i
}

// standsBesideRoot tells whether only coordination and parataxis lead from a word to the root.
func standsBesideRoot(nodes []node, i int) bool {
	for steps := 0; nodes[i].head >= 0; steps++ {
		if nodes[i].relation != "conj" && nodes[i].relation != "parataxis" || steps == len(nodes) {
			return false
		}
		i = nodes[i].head
	}
	return true
}

// add counts a sentence, and returns for each of its tokens the index of the head of its T-unit.
func (u *units) add(sentence []schemas.Token) (tUnits []int) {
	nodes := nodesOf(sentence)
	for i := range nodes {
		n := &nodes[i]
		// A second verb with no subject of its own shares the first one's clause. As in Lu's rules, a fragment is a clause.
		ownClause := n.hasSubject || n.relation != "conj" && slices.Contains(clausalRelations, n.relation)
		n.clause = n.head < 0 || n.finite && ownClause
		n.main = n.clause && standsBesideRoot(nodes, i)
	}
	tUnits = make([]int, len(nodes))
	for i := range nodes {
		n := &nodes[i]
		if tUnits[i] = tUnitOf(nodes, i); n.clause && !n.main {
			nodes[tUnits[i]].hasDependentClause = true
		}
		if n.relation == "conj" && n.head >= 0 && !n.clause && n.isJoined && slices.Contains(phraseTags, sentence[i].UPOS) {
			nodes[n.head].hasPeer = true
		}
	}
	for i := range nodes {
		n := &nodes[i]
		isNoun := sentence[i].UPOS == "NOUN" || sentence[i].UPOS == "PROPN"
		u.clauses += count(n.clause)
		u.dependentClauses += count(n.clause && !n.main)
		u.tUnits += count(n.main)
		u.complexTUnits += count(n.hasDependentClause)
		u.verbPhrases += count(n.verbal && (n.clause || n.relation != "conj" && slices.Contains(clausalRelations, n.relation)))
		u.coordinatePhrases += count(n.hasPeer)
		u.complexNominals += count(isNoun && n.isModified) + count(n.relation == "csubj" || n.relation == "ccomp" && n.clause)
	}
	return tUnits
}

func count(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
