package grammar

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// xpos returns the tag of word i, or "" outside the sentence.
func (w *workspace) xpos(i int) string {
	if i < 0 || i >= len(w.words) {
		return ""
	}
	return w.words[i].XPOS
}

// headOf returns the noun that a change bears on, or -1.
func (w *workspace) headOf(c *change) int {
	if c.to > c.from && isCommonNoun(&w.words[c.to-1]) {
		return c.to - 1
	}
	next := c.to
	if w.xpos(next) == "DT" || w.xpos(next) == "PRP$" {
		next++
	}
	return headFrom(w.words, next)
}

func (w *workspace) describeSyntax(row *boost.Row, c *candidate) {
	row[fTagBefore], row[fTagAfter] = tagOrder[w.xpos(c.from-1)], tagOrder[w.xpos(c.to)]
	if c.to > c.from {
		row[fTag], row[fTagSureness] = tagOrder[w.xpos(c.from)], w.words[c.from].LemmaConfidence
	}
	if number, sets := w.numbersOf(c); sets {
		row[fMended], row[fMade], row[fPartnerDistance] = agreementOf(w.links, number)
	}
	if head := w.headOf(&c.change); head >= 0 {
		row[fHeadNumber], row[fHeadDistance] = float32(numberOfNoun(&w.words[head])), float32(head-c.from+1)
		row[fHeadMass] = boost.Flag(w.Lexicon.Entry(w.places[head].id).Flags&lexicon.Mass != 0)
		row[fMentioned] = boost.Flag(w.mentions[w.words[head].Lemma] < w.number)
	}
}

func (w *workspace) describePlace(row *boost.Row, c *candidate) {
	const reach = 30
	row[fPosition], row[fToEnd], row[fLength] = float32(c.from), float32(len(w.words)-c.to), float32(len(w.words))
	for i := c.from - 1; i >= max(0, c.from-reach) && !w.classOf(w.places[i].id).isMark(); i-- {
		row[fSinceMark]++
	}
	for i := c.to; i < min(len(w.words), c.to+reach) && !w.classOf(w.places[i].id).isMark(); i++ {
		row[fUntilMark]++
	}
	for i := max(0, c.from-2); i < min(len(w.words), c.to+2); i++ {
		row[fUnknownNear] += boost.Flag(w.places[i].id < 0)
		row[fRespelt] += boost.Flag(w.places[i].respelt) * (1 + 4*boost.Flag(c.from <= i && i < c.to))
	}
	// A line break inside a sentence leaves two halves, which need no stop and no capital.
	all := w.essay.Sentences
	if row[fEndBefore] = float32(stop); w.number > 0 {
		before := all[w.number-1].Words
		row[fEndBefore] = float32(w.classOf(w.Lexicon.ID(before[len(before)-1].Norm)))
	}
	if w.number+1 < len(all) {
		row[fLowerAfter] = boost.Flag(letters.CaseOf(all[w.number+1].Words[0].Norm) == letters.Lower)
	}
}

func (w *workspace) describeWriter(row *boost.Row, c *candidate) {
	// A text too short to judge is taken for an average learner's.
	const priorWords = 20
	both := w.near
	both.add(w.tally)
	rate := func(count, usual float32) float32 {
		return (count + float32(usual*priorWords)) / (both.words + priorWords)
	}
	own := w.places[c.from].doubt + w.places[c.from].gapDoubt
	row[fSentenceDoubt] = (w.tally.doubt - own) / w.tally.words
	row[fEssayDoubt], row[fEssaySpelling] = rate(both.doubt-own, 0.1), rate(both.respelt, 0.01)
	row[fEssayNumbers], row[fEssayRare] = rate(both.numberDoubt, 0.008), rate(both.rare, 0.04)
	row[fEssayArticles], row[fEssayCommas], row[fEssaySize] = rate(both.articleDoubt, 0.012), rate(both.commaDoubt, 0.012), both.words
}
