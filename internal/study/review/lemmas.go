package review

import (
	"cmp"
	"math"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// decideLemma settles a token. judged is the lemma that the sheet showed.
func decideLemma(t *schemas.Token, judged string, choice *decision) {
	if t.Reviewed = true; t.Norm == "" {
		return // it has just become a later piece of a word, which has no lemma
	}
	switch {
	case choice.verdict == accept:
		t.Lemma, t.LemmaConfidence = judged, 1
	case choice.correction != "":
		t.Lemma, t.LemmaConfidence = choice.correction, 1
	case t.Lemma == judged || choice.verdict == retype:
		t.Lemma, t.LemmaConfidence = "", 0
	default:
		t.Reviewed = false // a new spelling brought a new lemma, which nobody has seen
	}
	if choice.newType != "" && choice.newType != t.UPOS {
		t.UPOS, t.XPOS, t.Feats = choice.newType, "", ""
	}
}

type analysis struct{ lemma, upos, xpos, feats string }

// analyses counts how the run itself analysed the words that decisions on spelling may bring in.
// That spares a review the model, which the reviewer may not have.
type analyses map[string]map[analysis]int

func newAnalyses(decisions map[int][]*decision) analyses {
	a := analyses{}
	for _, list := range decisions {
		for _, d := range list {
			if d.kind == editKind && d.verdict != undecided {
				for _, word := range strings.Fields(d.written + " " + d.proposal + " " + d.correction) {
					a[letters.Fold(word)] = map[analysis]int{}
				}
			}
		}
	}
	return a
}

func (a analyses) learn(d *output.Document) {
	for i := range d.Tokens {
		t := &d.Tokens[i]
		if counts := a[letters.Fold(t.Norm)]; counts != nil && t.Lemma != "" {
			counts[analysis{lemma: t.Lemma, upos: t.UPOS, xpos: t.XPOS, feats: t.Feats}]++
		}
	}
}

// reanalyse gives a token its word's commonest analysis. A word that the run never saw becomes
// its own lemma and keeps the old tags, with no confidence, so that the next review asks about it first.
func (a analyses) reanalyse(t *schemas.Token) {
	best, bestCount, total := analysis{lemma: t.Norm, upos: t.UPOS, xpos: t.XPOS, feats: t.Feats}, 0, 0
	for candidate, count := range a[letters.Fold(t.Norm)] {
		total += count
		if cmp.Or(count-bestCount, cmp.Compare(best.lemma, candidate.lemma), cmp.Compare(best.upos, candidate.upos),
			cmp.Compare(best.xpos, candidate.xpos), cmp.Compare(best.feats, candidate.feats)) > 0 {
			best, bestCount = candidate, count
		}
	}
	t.Lemma, t.UPOS, t.XPOS, t.Feats, t.Reviewed = best.lemma, best.upos, best.xpos, best.feats, false
	t.LemmaConfidence = math.Round(1000*float64(bestCount)/float64(total+1)) / 1000
}
