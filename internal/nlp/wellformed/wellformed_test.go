package wellformed

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/nlp/parser"
)

var testRules = &Rules{Copulas: []string{"be"}, External: []string{"ADJ ADP"}, Plain: []string{"obl:mode", "obl:mode:tmod"}}

// mended takes words written as "lemma UPOS head relation", and returns their heads and relations.
func mended(r *Rules, sentence string) string {
	var words []essay.Word
	for word := range strings.SplitSeq(sentence, ", ") {
		cells := strings.Fields(word)
		head, _ := strconv.Atoi(cells[2])
		words = append(words, essay.Word{Lemma: cells[0], UPOS: cells[1], Head: int32(head), Deprel: cells[3]})
	}
	r.Mend(&essay.Essay{Sentences: []essay.Sentence{{Words: words}}})
	var arcs []string
	for _, w := range words {
		arcs = append(arcs, fmt.Sprint(w.Head, " ", w.Deprel))
	}
	return strings.Join(arcs, ", ")
}

func TestMend(t *testing.T) {
	for name, c := range map[string][2]string{
		"two subjects":   {"Ann PROPN 3 nsubj, she PRON 3 nsubj:pass, go VERB 0 root", "3 dep, 3 nsubj:pass, 0 root"},
		"outer subject":  {"aim NOUN 3 nsubj:outer, we PRON 3 nsubj, go VERB 0 root", "3 nsubj:outer, 3 nsubj, 0 root"},
		"two objects":    {"eat VERB 0 root, fig NOUN 1 obj, nut NOUN 1 obj", "0 root, 1 obj, 1 dep"},
		"subtypes":       {"go VERB 0 root, foot NOUN 1 obl:mode:tmod, day NOUN 1 obl:tmod", "0 root, 1 obl, 1 obl:tmod"},
		"no copula":      {"get AUX 2 cop, old ADJ 0 root", "2 aux, 0 root"},
		"nominal adverb": {"go VERB 0 root, home NOUN 1 advmod", "0 root, 1 obl"},
		"under an aux":   {"we PRON 2 nsubj, will AUX 3 aux, go VERB 0 root", "3 nsubj, 3 aux, 0 root"},
		"under a mark":   {"go VERB 0 root, - PUNCT 1 punct, now ADV 2 advmod", "0 root, 1 punct, 1 advmod"},
		"fixed":          {"due ADJ 3 case, to ADP 1 fixed, rain NOUN 0 root", "3 case, 1 fixed, 0 root"},
		"not fixed":      {"due ADJ 2 case, rain NOUN 0 root", "2 dep, 0 root"},
		"noun's oblique": {"see VERB 0 root, man NOUN 1 obj, hat NOUN 2 obl", "0 root, 1 obj, 2 nmod"},
		"crossing mark":  {"a DET 3 det, - PUNCT 4 punct, ox NOUN 4 nsubj, go VERB 0 root", "3 det, 1 punct, 4 nsubj, 0 root"},
	} {
		if got := mended(testRules, c[0]); got != c[1] {
			t.Errorf("%s: got %s, want %s", name, got, c[1])
		}
	}
	if got := mended(nil, "eat VERB 0 root, fig NOUN 1 obj, nut NOUN 1 obj"); got != "0 root, 1 obj, 1 obj" {
		t.Errorf("without rules: got %s", got)
	}
}

func TestAnyTreeComesOutWellFormed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	tags := strings.Fields("NOUN PROPN VERB AUX ADJ ADP DET PUNCT CCONJ")
	relations := strings.Fields("nsubj obj obl aux cop case mark det cc fixed punct conj advmod nmod")
	for range 3000 {
		words := make(tree, 1+random.IntN(9))
		order := random.Perm(len(words))
		for n, i := range order {
			words[i] = essay.Word{UPOS: tags[random.IntN(len(tags))], Deprel: "root"}
			if n > 0 {
				words[i].Head, words[i].Deprel = int32(order[random.IntN(n)]+1), relations[random.IntN(len(relations))]
			}
		}
		before := slices.Clone(words)
		testRules.Mend(&essay.Essay{Sentences: []essay.Sentence{{Words: words}}})
		if fault := faultOf(words); fault != "" {
			t.Fatalf("%s in\n%v, from\n%v", fault, words, before)
		}
	}
}

func faultOf(t tree) string {
	filled := make([]parser.Role, len(t))
	for i, w := range t {
		for above, steps := i, 0; above >= 0; above, steps = t.head(above), steps+1 {
			if steps > len(t) {
				return "a cycle"
			}
		}
		switch head := t.head(i); {
		case head < 0:
		case !mayGovern(t.relation(head), t.relation(i)) && t.relation(i) != "punct":
			return "a function word's dependent"
		case !suits(w.UPOS, t.relation(i)) && !t.governs(i, "fixed"):
			return "a relation that does not suit its word"
		case filled[head]&parser.SoleRole(w.Deprel) != 0:
			return "a role filled twice"
		default:
			filled[head] |= parser.SoleRole(w.Deprel)
		}
	}
	return ""
}

func TestTrainSaveAndLoad(t *testing.T) {
	words := slices.Repeat([]conllu.Word{{Lemma: "be", Deprel: "cop"}}, 60)
	words = append(words, conllu.Word{Lemma: "get", Deprel: "cop"}, conllu.Word{UPOS: "ADJ", Feats: "Degree=Pos|ExtPos=ADP"})
	dir := t.TempDir()
	if r, err := Load(os.DirFS(dir)); r != nil || err != nil {
		t.Errorf("an empty folder gave %v, %v", r, err)
	}
	if err := Train([]conllu.Sentence{{Words: words}}, testRules.Plain).Save(dir); err != nil {
		t.Fatal(err)
	}
	if r, err := Load(os.DirFS(dir)); err != nil || !reflect.DeepEqual(r, testRules) {
		t.Errorf("got %v, %v", r, err)
	}
}
