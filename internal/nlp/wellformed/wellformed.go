// Package wellformed mends a parse where it breaks the rules of Universal Dependencies, as UD's validator checks them.
// It changes only heads and relations, and where it cannot tell the true relation it says "dep".
package wellformed

import (
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Component is the name of a language's Rules in a model folder.
const Component = "relations"

const version = 1

// Rules holds what one language adds to the universal rules.
type Rules struct {
	// Copulas lists the lemmas that may have the relation cop. When it is empty, any may.
	Copulas []string `json:"copulas"`
	// External lists the pairs of UPOS and ExtPos, such as "ADJ ADP", with which a fixed expression may start.
	External []string `json:"external"`
	// Plain lists the subtyped relations that UD does not permit in the language. Each loses its last subtype.
	Plain []string `json:"plain"`
}

// A lemma is a copula if it has one use of the relation in so many. Rarer ones are slips of the treebank.
const copulaPeriod = 50

// Train finds a language's copulas and kinds of fixed expression in its treebank.
func Train(treebank []conllu.Sentence, plain []string) *Rules {
	uses, total, external := map[string]int{}, 0, map[string]bool{}
	for _, s := range treebank {
		for _, w := range s.Words {
			if w.Deprel == "cop" && w.Lemma != "" {
				uses[w.Lemma]++
				total++
			}
			if pos := conllu.Value(w.Feats, "ExtPos"); pos != "" {
				external[w.UPOS+" "+pos] = true
			}
		}
	}
	maps.DeleteFunc(uses, func(_ string, count int) bool { return copulaPeriod*count < total })
	return &Rules{Copulas: slices.Sorted(maps.Keys(uses)), External: slices.Sorted(maps.Keys(external)), Plain: plain}
}

// Load reads the component. It returns nil for a folder that has none.
func Load(folder fs.FS) (*Rules, error) {
	if !modelfile.Exists(folder, Component) {
		return nil, nil
	}
	r, err := modelfile.Open(folder, Component, version)
	if err != nil {
		return nil, err
	}
	return Get(r), r.Err()
}

// Get returns the rules stored by Put. A failure is left in r.Err.
func Get(r *modelfile.Reader) *Rules {
	rules := new(Rules)
	r.JSON("rules", rules)
	return rules
}

// Put stores the rules in a component.
func (r *Rules) Put(w *modelfile.Writer) { w.PutJSON("rules", r) }

// Save writes the component into a model folder.
func (r *Rules) Save(dir string) error {
	w := modelfile.NewWriter(version)
	r.Put(w)
	return w.Save(dir, Component)
}

// universal returns a relation without its subtype.
func universal(relation string) string {
	name, _, _ := strings.Cut(relation, ":")
	return name
}

func among(name string, names ...string) bool { return slices.Contains(names, name) }

// suits tells whether a part of speech may bear a universal relation.
func suits(upos, relation string) bool {
	switch relation {
	case "det":
		return among(upos, "DET", "PRON")
	case "nummod":
		return among(upos, "NUM", "NOUN", "SYM")
	case "advmod":
		return among(upos, "ADV", "ADJ", "CCONJ", "DET", "PART", "SYM")
	case "expl":
		return among(upos, "PRON", "DET", "PART")
	case "aux":
		return upos == "AUX"
	case "cop":
		return among(upos, "AUX", "PRON", "DET", "SYM")
	case "case":
		return !among(upos, "PROPN", "ADJ", "PRON", "DET", "NUM", "AUX")
	case "mark":
		return !among(upos, "NOUN", "PROPN", "ADJ", "PRON", "DET", "NUM", "AUX", "INTJ")
	case "cc":
		return !among(upos, "NOUN", "PROPN", "ADJ", "PRON", "DET", "NUM", "VERB", "AUX", "INTJ")
	case "punct":
		return upos == "PUNCT"
	}
	return true
}

var usualPOS = map[string]string{"case": "ADP", "mark": "SCONJ", "advmod": "ADV", "cc": "CCONJ"}

// ExternalPOS returns the ExtPos that the first word of a fixed expression needs to bear its relation:
// ADP for the "due" of "due to". It is empty where the word's own part of speech will do.
func ExternalPOS(upos, relation string) string {
	if relation = universal(relation); suits(upos, relation) {
		return ""
	}
	return usualPOS[relation]
}

// mayGovern tells whether a word with one universal relation may have a dependent with another. Function words have few.
func mayGovern(head, dependent string) bool {
	switch head {
	case "case", "mark":
		return among(dependent, "advmod", "obl", "fixed", "reparandum", "conj", "cc", "punct")
	case "aux", "cop":
		return among(dependent, "fixed", "reparandum", "conj", "cc", "punct")
	case "det":
		return among(dependent, "det", "case", "advmod", "obl", "clf", "fixed", "flat", "compound", "reparandum", "discourse",
			"parataxis", "conj", "cc", "punct")
	case "clf":
		return among(dependent, "advmod", "obl", "fixed", "reparandum", "conj", "cc", "punct")
	case "cc":
		return among(dependent, "fixed", "reparandum", "conj", "punct")
	case "fixed":
		return among(dependent, "reparandum", "conj", "punct")
	case "punct":
		return false
	}
	return true
}
