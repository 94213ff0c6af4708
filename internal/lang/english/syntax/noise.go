package syntax

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

// The shares of sentences that get a copy in small letters, in capitals, and with learners' errors.
const (
	lowerShare  = 0.07
	upperShare  = 0.03
	faultyShare = 0.15
	// faultRate is the chance of each possible error in a faulty copy.
	faultRate = 0.3
)

func noisyCopies(trees []tree, words *lexicon.Lexicon) []tree {
	random := rand.New(rand.NewPCG(3, 4))
	var copies []tree
	for _, t := range trees {
		original := t.words
		t.words, t.noisy = slices.Clone(original), true
		switch dice := random.Float64(); {
		case dice < lowerShare:
			recase(t.words, strings.ToLower)
		case dice < lowerShare+upperShare:
			recase(t.words, strings.ToUpper)
		case dice < lowerShare+upperShare+faultyShare:
			t.words = addFaults(t.words, words, random)
		}
		if len(t.words) > 0 && !slices.Equal(t.words, original) {
			copies = append(copies, t)
		}
	}
	return copies
}

func recase(words []conllu.Word, change func(string) string) {
	for i := range words {
		words[i].Form = change(words[i].Form)
	}
}

// swaps holds the wrong form that each tag may be given, and its tag: tags describe what was written.
var swaps = map[string]struct {
	form lexicon.Form
	xpos string
}{
	"VBZ": {lexicon.Base, "VBP"}, "VBP": {lexicon.Third, "VBZ"}, "NNS": {lexicon.Singular, "NN"},
}

// addFaults drops articles and punctuation, and breaks agreement and noun number.
func addFaults(words []conllu.Word, known *lexicon.Lexicon, random *rand.Rand) []conllu.Word {
	kept, numbers := make([]conllu.Word, 0, len(words)), make([]int, len(words)+1)
	for i, w := range words {
		if random.Float64() < faultRate {
			droppable := w.Form == "," || w.Form == "." || strings.Contains(w.Feats, "PronType=Art")
			isDependent := func(other conllu.Word) bool { return other.Head == i+1 }
			if droppable && w.Head != 0 && !slices.ContainsFunc(words, isDependent) {
				continue
			}
			if swap, found := swaps[w.XPOS]; found && w.Form[0] != '\'' {
				id := known.Reinflect(known.ID(w.Form), swap.form)
				if w.Lemma == "be" && swap.form == lexicon.Base {
					id = known.ID("are")
				}
				if id != lexicon.Absent {
					w.Form, w.XPOS = letters.MatchCase(known.Word(id), w.Form), swap.xpos
				}
			}
		}
		kept = append(kept, w)
		numbers[i+1] = len(kept)
	}
	for i := range kept {
		kept[i].Head = numbers[kept[i].Head]
	}
	return kept
}
