package correct

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// The features of a place, from which the detector tells whether a corrector edits it.
const (
	pEdits = iota
	pWordEdit
	pGapEdit
	pEditBefore
	pEditAfter
	pCommaEdit
	pDoubt
	pDoubtBefore
	pDoubtAfter
	pRespelt
	pUnknown
	pRarity
	pClass
	pTag
	pCapitals
	pToEnd
	pTagSureness
	pSentenceDoubt
	pEssayDoubt

	pEncoderWrong
	pEncoderWrongElsewhere
	pEncoderWord
	pEncoderGap
	pEncoderAgain
	pEncoderBefore
	pEncoderAfter
	pEncoderSentence
	placeFeatureCount

	// standardPlaceFeatures is how many of them, from the first, need no encoder.
	standardPlaceFeatures = pEncoderWrong
)

// placeFeatureNames are keys, as featureNames are.
var placeFeatureNames = [placeFeatureCount]string{
	pEdits: "edits", pWordEdit: "edit of the word", pGapEdit: "edit of the gap",
	pEditBefore: "edit before", pEditAfter: "edit after",
	pCommaEdit: "edit of a comma", pDoubt: "doubt", pDoubtBefore: "doubt before", pDoubtAfter: "doubt after",
	pRespelt: "respelt", pUnknown: "unknown", pRarity: "word's count", pClass: "class", pTag: "tag", pCapitals: "capitals",
	pToEnd: "words to the end", pTagSureness: "tagger's confidence",
	pSentenceDoubt: "sentence's doubt", pEssayDoubt: "essay's doubt",
	pEncoderWrong: "encoder's verdict", pEncoderWrongElsewhere: "encoder's second verdict", pEncoderWord: "encoder's doubt",
	pEncoderGap: "encoder's doubt of the gap", pEncoderAgain: "encoder's doubt again", pEncoderBefore: "encoder's verdict before",
	pEncoderAfter: "encoder's verdict after", pEncoderSentence: "encoder's verdict on the sentence",
}

// leastChance keeps the log-odds of a place with no candidates finite.
const leastChance = 0.01

// either is the probability that one of two independent things happens.
func either(a, b float32) float32 { return a + b - float32(a*b) }

func ownChance(c *Candidate) float32     { return c.Probability }
func generalChance(c *Candidate) float32 { return c.general }

// describePlaces calls visit with the features of each place. The slate's candidates have their probabilities.
func (s *Slate) describePlaces(chance func(*Candidate) float32, visit func(i int, row *boost.Row)) {
	type chances struct{ word, gap, comma float32 }
	units := essay.Sentence{Tokens: s.Layers.Tokens, Words: s.Words, Respellings: s.Layers.Respellings}
	edits, respelt := make([]chances, len(s.Places)+1), units.RespeltWords()
	for j := range s.Candidates {
		c := &s.Candidates[j]
		probability := chance(c)
		if c.From == c.To {
			edits[c.From].gap = either(edits[c.From].gap, probability)
		}
		for i := c.From; i < c.To; i++ {
			edits[i].word = either(edits[i].word, probability)
		}
		if s.Word(c.First()) == "," || s.Word(s.Old(&c.Change)) == "," {
			edits[c.From].comma = max(edits[c.From].comma, probability)
		}
	}
	var row boost.Row
	row[pSentenceDoubt], row[pEssayDoubt] = s.Tally.doubt/s.Tally.words, (s.Tally.doubt+s.Near.doubt)/(s.Tally.words+s.Near.words)
	for i := range s.Places {
		p := &s.Places[i]
		row[pRespelt], row[pDoubtAfter], row[pUnknown], row[pTagSureness] = 0, 0, 0, 0
		if i < len(s.Words) {
			row[pRespelt], row[pDoubtAfter] = respelt[i], s.Places[i+1].Doubt+s.Places[i+1].GapDoubt
			row[pUnknown], row[pTagSureness] = boost.Flag(s.Words[i].Unknown), s.Words[i].LemmaConfidence
		}
		row[pEdits] = boost.Logit(either(either(edits[i].word, edits[i].gap), row[pRespelt]), leastChance)
		row[pWordEdit], row[pGapEdit], row[pCommaEdit] = edits[i].word, edits[i].gap, edits[i].comma
		row[pEditAfter], row[pDoubt] = edits[i+1].word+edits[i+1].gap, boost.Logit(either(p.Doubt, p.GapDoubt), leastChance)
		if i > 0 {
			row[pEditBefore], row[pDoubtBefore] = edits[i-1].word, s.Places[i-1].Doubt
		}
		row[pToEnd], row[pRarity] = float32(len(s.Words)-i), float32(p.count)
		row[pClass], row[pTag], row[pCapitals] = float32(p.Class), p.TagOrder, float32(p.Capitals)
		if s.opinion != nil {
			s.opinion.describePlace(&row, i)
		}
		visit(i, &row)
	}
}

func (o *opinion) describePlace(row *boost.Row, i int) {
	// The encoder reads the normalized layer, in which a misspelling is already mended.
	wrong := o.places[i].Wrong
	row[pEncoderWrong] = logit(either(wrong[0], row[pRespelt]))
	row[pEncoderWrongElsewhere] = logit(either(wrong[1], row[pRespelt]))
	row[pEncoderWord], row[pEncoderGap] = o.first[i].word, o.first[i].gap
	row[pEncoderAgain] = either(o.again[i].word, o.again[i].gap)
	row[pEncoderAfter], row[pEncoderSentence] = 0, o.meanWrong
	if i > 0 {
		row[pEncoderBefore] = o.places[i-1].Wrong[0]
	}
	if i+1 < len(o.places) {
		row[pEncoderAfter] = o.places[i+1].Wrong[0]
	}
}

// noteWrongness sets the error probability of each token, from the detector's log-odds for each place.
// What is missing at the end of a sentence falls on the first token of the next:
// carried is that probability for the sentence before, and the result for this one.
func (s *Sentence) noteWrongness(rows []boost.Row, logOdds []float32, carried float32) (atEnd float32) {
	probabilities := make([]float32, len(s.Layers.Tokens))
	for i := range s.Words {
		probability := s.chanceAt(i, &rows[i], logOdds[i])
		for token := s.Words[i].First; token <= s.Words[i].Last; token++ {
			probabilities[token] = max(probabilities[token], probability)
		}
	}
	probabilities[0], s.Layers.ErrorProbabilities = either(probabilities[0], carried), probabilities
	return boost.Logistic(logOdds[len(s.Words)])
}

func (s *Sentence) chanceAt(i int, row *boost.Row, logOdds float32) float32 {
	if i < len(s.Words) && s.Words[i].Protected { // the user vouches for the word, though not for the gap before it
		return min(boost.Logistic(logOdds), row[pGapEdit])
	}
	return boost.Logistic(logOdds)
}

// noteWrongPlaces is noteWrongness for a passage, whose rows are in hand.
func (x *examiner) noteWrongPlaces(passage []surveyed, carried float32) (atEnd float32) {
	x.placeOdds = x.model.detector.AppendLogOdds(x.placeOdds[:0], x.placeRows)
	rows, logOdds := x.placeRows, x.placeOdds
	for _, s := range passage {
		carried = s.noteWrongness(rows, logOdds, carried)
		rows, logOdds = rows[len(s.Places):], logOdds[len(s.Places):]
	}
	return carried
}
