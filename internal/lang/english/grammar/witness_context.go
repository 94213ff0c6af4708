package grammar

import (
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// syntaxWitness gives the tags around a change, the noun that it bears on, and what it does to agreement.
type syntaxWitness struct{ unprepared }

func (syntaxWitness) describe(row *boost.Row, s *slate, c *candidate) {
	row[fTagBefore], row[fTagAfter] = tagOrder[s.xpos(c.from-1)], tagOrder[s.xpos(c.to)]
	if c.to > c.from {
		row[fTag], row[fTagSureness] = tagOrder[s.xpos(c.from)], s.words[c.from].LemmaConfidence
	}
	if number, sets := s.numbersOf(c); sets {
		row[fMended], row[fMade], row[fPartnerDistance] = agreementOf(s.links, number)
	}
	if head := s.headOf(&c.change); head >= 0 {
		row[fHeadNumber], row[fHeadDistance] = float32(numberOfNoun(&s.words[head])), float32(head-c.from+1)
		row[fHeadMass] = boost.Flag(s.Lexicon.Entry(s.places[head].id).Flags&lexicon.Mass != 0)
		row[fMentioned] = boost.Flag(s.mentions[s.words[head].Lemma] < s.number)
	}
}

// placeWitness says where in its sentence a change lies.
type placeWitness struct{ unprepared }

func (placeWitness) describe(row *boost.Row, s *slate, c *candidate) {
	const reach = 30 // words
	row[fPosition], row[fToEnd], row[fLength] = float32(c.from), float32(len(s.words)-c.to), float32(len(s.words))
	for i := c.from - 1; i >= max(0, c.from-reach) && !s.classAt(i).isMark(); i-- {
		row[fSinceMark]++
	}
	for i := c.to; i < min(len(s.words), c.to+reach) && !s.classAt(i).isMark(); i++ {
		row[fUntilMark]++
	}
	for i := max(0, c.from-2); i < min(len(s.words), c.to+2); i++ {
		row[fUnknownNear] += boost.Flag(s.places[i].id < 0)
		row[fRespelt] += boost.Flag(s.places[i].respelt) * (1 + 4*boost.Flag(c.from <= i && i < c.to))
	}
	// A line break inside a sentence leaves two halves, which need no stop and no capital.
	all := s.essay.Sentences
	if row[fEndBefore] = float32(stop); s.number > 0 {
		before := all[s.number-1].Words
		row[fEndBefore] = float32(s.classOf(s.Lexicon.ID(before[len(before)-1].Norm)))
	}
	if s.number+1 < len(all) {
		row[fLowerAfter] = boost.Flag(letters.CaseOf(all[s.number+1].Words[0].Norm) == letters.Lower)
	}
}

// writerWitness says how error-prone the sentence and its neighbours look.
type writerWitness struct{ unprepared }

func (writerWitness) describe(row *boost.Row, s *slate, c *candidate) {
	// A text too short to judge is taken for an average learner's.
	const priorWords = 20
	const usualDoubt, usualRespelt, usualNumbers, usualRare, usualArticles, usualCommas = 0.1, 0.01, 0.008, 0.04, 0.012, 0.012
	both := s.near
	both.add(s.tally)
	rate := func(count, usual float32) float32 {
		return (count + float32(usual*priorWords)) / (both.words + priorWords)
	}
	own := s.places[c.from].doubt + s.places[c.from].gapDoubt
	row[fSentenceDoubt] = (s.tally.doubt - own) / s.tally.words
	row[fEssayDoubt], row[fEssaySpelling] = rate(both.doubt-own, usualDoubt), rate(both.respelt, usualRespelt)
	row[fEssayNumbers], row[fEssayRare] = rate(both.numberDoubt, usualNumbers), rate(both.rare, usualRare)
	row[fEssayArticles], row[fEssayCommas] = rate(both.articleDoubt, usualArticles), rate(both.commaDoubt, usualCommas)
	row[fEssaySize] = both.words
}

// changeWitness describes the change itself, and who proposed it.
type changeWitness struct{ unprepared }

func (changeWitness) describe(row *boost.Row, s *slate, c *candidate) {
	old := s.old(&c.change)
	row[fCategory], row[fOperation], row[fRecase] = float32(c.kind.category), float32(c.kind.operation), float32(c.recase)
	row[fTaken], row[fPut], row[fSources] = float32(c.to-c.from), float32(c.size), float32(c.sources&standardSources)
	row[fByRule] = boost.Flag(c.sources&fromRules != 0) + 2*boost.Flag(c.sources&fromSound != 0)
	row[fOldWord], row[fNewWord] = float32(old), float32(c.first())
	row[fOldClass], row[fNewClass] = float32(s.classOf(old)), float32(s.classOf(c.first()))
	row[fCapitalShare] = float32(s.Lexicon.Entry(s.places[c.from].id).Capital)
	row[fPatternHits], row[fPatternRate] = c.hits, c.rate
}
