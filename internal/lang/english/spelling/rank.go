package spelling

import (
	"math"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// A reading this many nats behind the best is not worth the trees' time.
const maxLag = 11

// The weights of the two language models' gains in a reading's combined score.
const nativeWeight, learnerWeight = 0.6, 0.3

// describe calls visit with the features of each reading at a site that has a chance.
func (p *page) describe(sentence int, s *site, visit func(c *choice, row *boost.Row)) {
	if len(s.choices) == 0 {
		return
	}
	var row boost.Row
	p.describeWritten(&row, p.tokens[sentence], s)
	p.describeSetting(&row, p.tokens[sentence], s)
	// The gains are first measured against the guess at this place, and must be against what was written.
	var written [maxJoined]int32
	for i, t := range p.tokens[sentence][s.first : s.last+1] {
		written[i] = p.words.Token(t.text, t.id)
	}
	as := written[:s.last+1-s.first]
	asWritten, asName := p.native.Replace(s.first, s.last+1, as), p.native.Replace(s.first, s.last+1, []int32{lexicon.Name})
	learnerWritten := p.learner.Replace(s.first, s.last+1, as)
	before, after := p.neighbours(s)
	row[fWrittenFit] = asWritten.Inside - p.fluency.Native.Unigram(as[0])
	row[fWrittenAfter] = p.native.LogProb(s.last+1, s.last+2) + asWritten.After - p.fluency.Native.Unigram(after)
	row[fWrittenPairs] = p.fluency.Pair(before, as[0]) + p.fluency.Pair(as[len(as)-1], after)

	var learnerGains, scores [maxReadings]float32
	best, second, sum := float32(-1e9), float32(-1e9), 0.0
	count := 0
	for ; count < len(s.choices) && s.choices[count].score > s.choices[0].score-maxLag; count++ {
		c := &s.choices[count]
		tokens := p.lmTokens(c.reading)
		learnerGains[count] = p.learner.Replace(s.first, s.last+1, tokens[:c.words]).Gain - learnerWritten.Gain
		scores[count] = c.prior + nativeWeight*(c.native.Gain-asWritten.Gain) + learnerWeight*learnerGains[count] +
			min(p.uses[c.ids[0]], 1)
		best, second = max(best, scores[count]), max(second, min(best, scores[count]))
		sum += math.Exp(float64(scores[count]))
	}
	for i := range count {
		c := &s.choices[i]
		p.describeReading(&row, s, i)
		row[fGain], row[fGainAfter] = c.native.Gain-asWritten.Gain, c.native.After-asWritten.After
		row[fGainOverName] = c.native.Gain - asName.Gain
		row[fPairBefore], row[fPairAfter] = p.fluency.Pair(before, c.ids[0]), p.fluency.Pair(c.ids[c.words-1], after)
		row[fPairGain] = row[fPairBefore] + row[fPairAfter] - row[fWrittenPairs]
		row[fLearnerGain], row[fScore], row[fMargin] = learnerGains[i], scores[i], scores[i]-best
		if scores[i] == best {
			row[fMargin] = min(best-second, maxLag)
		}
		row[fShare] = float32(math.Exp(float64(scores[i])) / sum)
		visit(c, &row)
	}
}

func (p *page) describeWritten(row *boost.Row, tokens []token, s *site) {
	t := tokens[s.first]
	entry := p.words.Entry(t.id)
	row[fLength], row[fTokens], row[fCapitals] = float32(len(s.written)), float32(s.last+1-s.first), float32(t.capitals)
	if t.capitals == letters.Upper && p.shouted > shoutedShare {
		row[fCapitals] = float32(letters.Lower) // in an essay of capitals they mean nothing
	}
	row[fAccented] = boost.Flag(utf8.RuneCountInString(s.written) != len(s.written))
	row[fLevel], row[fNameLevel] = float32(entry.Level), float32(entry.NameLevel)
	row[fCount], row[fBooks] = float32(entry.Count), float32(entry.Books)
	row[fCapitalShare], row[fPerson] = float32(entry.Capital), boost.Flag(entry.Has(lexicon.Person))
	row[fSeen], row[fKeptShare] = s.seen, (s.kept+0.5)/(s.seen+1)
	row[fRepeats], row[fAsName] = p.repeats[s.written], p.asName[s.written]
	if s.isWord {
		row[fRepeats] = p.uses[t.id]
	}
	row[fBestSlip] = math.MaxFloat32
	for _, r := range s.readings {
		row[fBestSlip] = min(row[fBestSlip], r.slipCost)
	}
}

func (p *page) describeSetting(row *boost.Row, tokens []token, s *site) {
	row[fOpensSentence], row[fSentenceLength] = boost.Flag(s.first == 0), float32(len(tokens))
	row[fEssayDoubtful], row[fEssayShouted], row[fEssayRare] = p.doubtful, p.shouted, p.rare
	for i := max(s.first-nearTokens, 0); i <= min(s.last+nearTokens, len(tokens)-1); i++ {
		t := tokens[i]
		if s.first <= i && i <= s.last {
			continue
		}
		row[fNearDoubts] += boost.Flag(t.doubt != nil)
		if t.id >= 0 {
			word := p.words.Word(t.id)
			row[fQuoted] += boost.Flag(word == `"` || word == "'" || word == "(" || word == ")")
		}
		if i == s.first-1 && i > 0 {
			row[fBeforeCapitals] = float32(t.capitals)
		} else if i == s.last+1 {
			row[fAfterCapitals] = float32(t.capitals)
		}
	}
}

func (p *page) describeReading(row *boost.Row, s *site, index int) {
	c := &s.choices[index]
	first, last := p.words.Word(c.ids[0]), p.words.Word(c.ids[c.words-1])
	entry, length := p.words.Entry(c.ids[0]), 0
	for _, id := range c.list() {
		if length += len(p.words.Word(id)); p.words.Entry(id).Count < entry.Count {
			entry = p.words.Entry(id)
		}
	}
	row[fKind], row[fWords] = float32(c.kind), float32(c.words)
	row[fDistance], row[fSoundDistance] = float32(c.distance), float32(c.soundDistance)
	row[fSlipCost], row[fCostPerLetter], row[fPrior] = c.slipCost, c.slipCost/float32(len(s.written)), c.prior
	row[fCorrected], row[fCorrectedShare] = c.corrected, c.corrected/(s.seen+1)
	row[fSameStart] = boost.Flag(first[0] == s.written[0])
	row[fSameEnd] = boost.Flag(last[len(last)-1] == s.written[len(s.written)-1])
	row[fLengthChange] = float32(length - len(s.written))
	row[fMeantCount], row[fMeantBooks] = float32(entry.Count), float32(entry.Books)
	row[fMeantLevel], row[fMeantCapital] = float32(entry.Level), float32(entry.Capital)
	british := boost.Flag(entry.Has(lexicon.British)) - boost.Flag(entry.Has(lexicon.American))
	row[fVariety] = british * min(max(p.variety, -1), 1)
	row[fUses], row[fHoped], row[fFamilyUses], row[fRivalForm] = p.uses[c.ids[0]], p.hoped[c.ids[0]], 0, 0
	for i := range s.readings {
		if &s.readings[i] == c.reading {
			row[fFreeRank] = float32(i)
		}
	}
	if row[fFreeRank] == 0 && !s.isWord {
		row[fHoped]-- // its own vote
	}
	// An inflected rival is told by its ending, so the essay's other uses should count for the whole family.
	for _, a := range p.words.Analyses(c.ids[0]) {
		for form := a.Form().Lemma(); form < lexicon.Adverb && form.Lemma() == a.Form().Lemma(); form++ {
			if other := p.words.Inflect(a, form); other >= 0 && other != c.ids[0] {
				row[fFamilyUses] = max(row[fFamilyUses], p.uses[other])
			}
		}
	}
	for i := range s.choices {
		_, related := p.words.Related(s.choices[i].ids[0], c.ids[0])
		if related && i != index && s.choices[i].slipCost < c.slipCost {
			row[fRivalForm] = max(row[fRivalForm], c.slipCost-s.choices[i].slipCost)
		}
	}
}

// expect starts to fetch most of what describe will read.
func (p *page) expect(s *site) {
	before, after := p.neighbours(s)
	p.native.Expect(s.first, s.last+1, []int32{lexicon.Name})
	for _, c := range s.choices {
		if c.score > s.choices[0].score-maxLag {
			tokens := p.lmTokens(c.reading)
			p.learner.Expect(s.first, s.last+1, tokens[:c.words])
			p.fluency.ExpectPairs(before, c.ids[0], c.ids[c.words-1], after)
		}
	}
}

// rank gives each reading at the sites its probability.
func (p *page) rank(sentence int, sites []site, explain bool) {
	if len(sites) > 0 {
		p.learner.Score(p.fluency.Learner, p.guesses)
	}
	for i := range sites {
		p.expect(&sites[i])
	}
	for i := range sites {
		s, forest, total := &sites[i], p.nonWords, float32(0)
		if s.isWord {
			forest = p.realWords
		}
		p.describe(sentence, s, func(c *choice, row *boost.Row) {
			c.probability = forest.Probability(row)
			total += c.probability
			if explain {
				for _, f := range [...]int{fSlipCost, fDistance, fSoundDistance, fCorrected, fGain, fLearnerGain, fUses, fHoped} {
					c.evidence = append(c.evidence, essay.Evidence{Name: featureNames[f], Value: row[f]})
				}
			}
		})
		for j := range s.choices {
			s.choices[j].probability /= max(total, 1)
		}
		p.keepTense(p.tokens[sentence], s)
	}
}
