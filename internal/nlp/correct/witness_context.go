package correct

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// syntaxWitness gives the tags around a change, the noun that it bears on, and what it does to agreement.
type syntaxWitness struct {
	Unprepared
	concords []essay.Concord
}

func (w *syntaxWitness) Describe(row *boost.Row, s *Slate, c *Candidate) {
	if row[FTagAfter] = s.Places[c.To].TagOrder; c.From > 0 {
		row[FTagBefore] = s.Places[c.From-1].TagOrder
	}
	if c.To > c.From {
		row[FTag], row[FTagSureness] = s.Places[c.From].TagOrder, s.Words[c.From].LemmaConfidence
	}
	if w.concords = s.Concords(w.concords[:0], s.Sentence, c); len(w.concords) > 0 {
		row[FMended], row[FMade], row[FPartnerDistance] = s.AgreementOf(w.concords)
	}
	if head := s.Head(s.Sentence, &c.Change); head >= 0 {
		row[FHeadDistance], row[FMentioned] = float32(head-c.From+1), boost.Flag(s.mentions[s.Words[head].Lemma] < s.Number)
	}
}

// placeWitness says where in its sentence a change lies.
type placeWitness struct{ Unprepared }

func (placeWitness) Describe(row *boost.Row, s *Slate, c *Candidate) {
	const reach = 30 // words
	row[FPosition], row[FToEnd], row[FLength] = float32(c.From), float32(len(s.Words)-c.To), float32(len(s.Words))
	for i := c.From - 1; i >= max(0, c.From-reach) && !s.ClassAt(i).IsMark(); i-- {
		row[FSinceMark]++
	}
	for i := c.To; i < min(len(s.Words), c.To+reach) && !s.ClassAt(i).IsMark(); i++ {
		row[FUntilMark]++
	}
	for i := max(0, c.From-2); i < min(len(s.Words), c.To+2); i++ {
		row[FUnknownNear] += boost.Flag(s.Places[i].ID < 0)
		row[FRespelt] += boost.Flag(s.Places[i].Respelt) * (1 + 4*boost.Flag(c.From <= i && i < c.To))
	}
	// A line break inside a sentence leaves two halves, which need no stop and no capital.
	all := s.Essay.Sentences
	if row[FEndBefore] = float32(Stop); s.Number > 0 {
		before := all[s.Number-1].Words
		row[FEndBefore] = float32(s.ClassOf(s.ID(before[len(before)-1].Norm)))
	}
	if s.Number+1 < len(all) {
		row[FLowerAfter] = boost.Flag(letters.CaseOf(all[s.Number+1].Words[0].Norm) == letters.Lower)
	}
}

// writerWitness says how error-prone the sentence and its neighbours look.
type writerWitness struct{ Unprepared }

func (writerWitness) Describe(row *boost.Row, s *Slate, c *Candidate) {
	// A text too short to judge is taken for an average learner's.
	const priorWords = 20
	const usualDoubt, usualRespelt, usualNumbers, usualRare, usualArticles, usualCommas = 0.1, 0.01, 0.008, 0.04, 0.012, 0.012
	both := s.Near
	both.add(s.Tally)
	rate := func(count, usual float32) float32 {
		return (count + float32(usual*priorWords)) / (both.words + priorWords)
	}
	own := s.Places[c.From].Doubt + s.Places[c.From].GapDoubt
	row[FSentenceDoubt] = (s.Tally.doubt - own) / s.Tally.words
	row[FEssayDoubt], row[FEssaySpelling] = rate(both.doubt-own, usualDoubt), rate(both.respelt, usualRespelt)
	row[FEssayNumbers], row[FEssayRare] = rate(both.numberDoubt, usualNumbers), rate(both.rare, usualRare)
	row[FEssayArticles], row[FEssayCommas] = rate(both.articleDoubt, usualArticles), rate(both.commaDoubt, usualCommas)
	row[FEssaySize] = both.words
}

// changeWitness describes the change itself, and who proposed it.
type changeWitness struct{ Unprepared }

func (changeWitness) Describe(row *boost.Row, s *Slate, c *Candidate) {
	old := s.Old(&c.Change)
	row[FCategory], row[FOperation], row[FRecase] = float32(c.Kind.Category), float32(c.Kind.Operation), float32(c.Recase)
	row[FTaken], row[FPut], row[FSources] = float32(c.To-c.From), float32(c.Size), float32(c.Sources&standardSources)
	row[FByRule] = boost.Flag(c.Sources&FromRules != 0) + 2*boost.Flag(c.Sources&FromSound != 0)
	row[FOldWord], row[FNewWord] = float32(s.Key(old)), float32(s.Key(c.First()))
	row[FOldClass], row[FNewClass] = float32(s.ClassOf(old)), float32(s.ClassOf(c.First()))
	row[FCapitalShare] = float32(s.Entry(s.Places[c.From].ID).Capital)
	row[FPatternHits], row[FPatternRate] = c.hits, c.rate
}
