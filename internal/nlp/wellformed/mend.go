package wellformed

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/nlp/parser"
)

const unspecified = "dep"

// tree is a sentence's words. Its methods count them from 0, with -1 above the root.
type tree []essay.Word

func (t tree) head(i int) int        { return int(t[i].Head) - 1 }
func (t tree) relation(i int) string { return universal(t[i].Deprel) }

func (t tree) governs(head int, relations ...string) bool {
	for i := range t {
		if t.head(i) == head && among(t.relation(i), relations...) {
			return true
		}
	}
	return false
}

// Mend makes each parsed sentence of an essay well-formed. Nil rules change nothing.
func (r *Rules) Mend(e *essay.Essay) {
	if r == nil {
		return
	}
	for _, s := range e.Sentences {
		t := tree(s.Words)
		if len(t) == 0 || t[0].Deprel == "" {
			continue
		}
		for again := true; again; again = t.liftFromFunctionWords() {
			for i := range t {
				if t.head(i) >= 0 {
					t[i].Deprel = r.permitted(t, i)
				}
			}
		}
		t.keepSoleRoles()
		t.keepObliquesInClauses()
		for range t { // moving one mark can make the next one cross
			if !t.uncrossPunctuation() {
				break
			}
		}
	}
}

// permitted returns a word's relation, or the nearest that its part of speech and its place allow.
func (r *Rules) permitted(t tree, i int) string {
	w, relation, head := &t[i], t.relation(i), t.head(i)
	switch {
	case w.UPOS == "PUNCT":
		return "punct"
	case relation == "goeswith", head > i && among(relation, "conj", "fixed", "flat", "appos"):
		return unspecified // the tables mark the pieces of a word themselves
	case relation == "fixed" && (w.UPOS == "PROPN" || t[head].UPOS == "PROPN"):
		return "flat"
	case relation == "cop" && w.UPOS == "AUX" && len(r.Copulas) > 0 && !among(w.Lemma, r.Copulas...):
		return "aux"
	case suits(w.UPOS, relation), t.governs(i, "fixed") && among(w.UPOS+" "+ExternalPOS(w.UPOS, relation), r.External...):
		return r.plain(w.Deprel)
	case relation == "advmod" && among(w.UPOS, "NOUN", "PROPN", "PRON", "NUM"):
		return "obl"
	}
	return unspecified
}

func (r *Rules) plain(relation string) string {
	for slices.Contains(r.Plain, relation) && strings.Contains(relation, ":") {
		relation = relation[:strings.LastIndexByte(relation, ':')]
	}
	return relation
}

// liftFromFunctionWords hands the dependents of a function word to its head, if it has one that it may not.
// They all move, so that no arcs cross, but for the rest of a fixed expression. It tells whether any moved.
func (t tree) liftFromFunctionWords() (lifted bool) {
	for i := range t {
		head := t.head(i)
		if head < 0 || t.head(head) < 0 || mayGovern(t.relation(head), t.relation(i)) || t.isNegation(i) {
			continue
		}
		staysUpTo := head
		for t.relation(head) != "fixed" && t.relation(head) != "punct" && staysUpTo+1 < len(t) &&
			t.head(staysUpTo+1) == head && t.relation(staysUpTo+1) == "fixed" {
			staysUpTo++
		}
		for j := range t {
			if t.head(j) == head && (j < head || j > staysUpTo) {
				if t[j].Head = t[head].Head; t.relation(j) == "fixed" && t.relation(head) != "fixed" {
					t[j].Deprel = unspecified
				}
			}
		}
		lifted = true
	}
	return lifted
}

// isNegation tells whether a word is the "not" that any function word may have.
func (t tree) isNegation(i int) bool {
	return t.relation(i) == "advmod" && t.relation(t.head(i)) != "punct" && among(t[i].UPOS, "PART", "ADV") &&
		strings.Contains(t[i].Feats, "Polarity=Neg")
}

// keepSoleRoles leaves each head only its nearest subject and its nearest object.
func (t tree) keepSoleRoles() {
	distance := func(i int) int { return max(i-t.head(i), t.head(i)-i) }
	for i := range t {
		role := parser.SoleRole(t[i].Deprel)
		for j := i + 1; role != 0 && j < len(t); j++ {
			if t[j].Head != t[i].Head || parser.SoleRole(t[j].Deprel) != role {
				continue
			}
			if distance(j) < distance(i) {
				t[i].Deprel = unspecified
				break
			}
			t[j].Deprel = unspecified
		}
	}
}

// keepObliquesInClauses renames the obliques of a noun that heads no clause.
func (t tree) keepObliquesInClauses() {
	for i := range t {
		head := t.head(i)
		if t.relation(i) == "obl" && head >= 0 && among(t[head].UPOS, "NOUN", "PROPN", "PRON") &&
			among(t.relation(head), "nsubj", "obj", "iobj", "obl", "vocative", "dislocated", "expl", "nmod") &&
			!t.governs(head, "cop", "nsubj", "csubj") {
			t[i].Deprel = "nmod"
		}
	}
}

// uncrossPunctuation hangs each mark whose arc crosses another from the word beside it. It tells whether any moved.
func (t tree) uncrossPunctuation() (moved bool) {
	for i := range t {
		if t[i].Deprel != "punct" || !t.crosses(i) {
			continue
		}
		neighbour := i
		for neighbour >= 0 && t[neighbour].Deprel == "punct" {
			neighbour--
		}
		if neighbour < 0 {
			neighbour = slices.IndexFunc(t, func(w essay.Word) bool { return w.Deprel != "punct" })
		}
		moved = moved || t.head(i) != neighbour
		t[i].Head = int32(neighbour + 1)
	}
	return moved
}

func (t tree) crosses(i int) bool {
	from, to := min(i, t.head(i)), max(i, t.head(i))
	for j := range t {
		if start, end := min(j, t.head(j)), max(j, t.head(j)); start < from && from < end && end < to ||
			from < start && start < to && to < end {
			return true
		}
	}
	return false
}
