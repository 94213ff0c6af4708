package correct

import (
	"slices"

	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/token"
)

// The estimator has these features of a place besides the detector's. They show odd wording that no candidate mends.
const (
	eFit = placeFeatureCount + iota
	eFitAfter
	ePair
	ePairAfter
	eWordDoubt
	eGapDoubt
	eEdits
	eUnpaired
	eEnd
	eLetters
	// The means of the averaged features, over the passage, start here.
	eFirstMean
)

// averaged lists the features whose means tell how well the writer writes. The length of the passage is no feature:
// in training only edited text is long, so long essays would be taken for it.
var averaged = [...]int{
	pEdits, pCommaEdit, pDoubt, pRespelt, pRarity, pTagSureness, eFit, eWordDoubt, eGapDoubt, eEdits, eUnpaired, eEnd, eLetters,
	pEncoderWrong, pEncoderWrongElsewhere,
}

// estimateFeatureNames are keys, as featureNames are.
var estimateFeatureNames = func() []string {
	names := append(slices.Clone(placeFeatureNames[:]), "fit", "fit after", "pair", "pair after", "doubt of the word",
		"doubt of the gap", "chance of an edit", "unpaired", "end", "letters")
	for _, feature := range averaged {
		names = append(names, "passage's "+names[feature])
	}
	return names
}()

// surveyed is a sentence's ranked slate, kept until its whole passage has been examined.
type surveyed struct {
	Slate
	// fits says how much likelier the words before it make each word, and pairs how common it is after the last one.
	fits, pairs []float32
}

// survey keeps the sentence that was examined last, with the candidates given.
func (x *examiner) survey(candidates []Candidate) surveyed {
	n := len(x.Tokens)
	values := make([]float32, 2*(n+1)) // with a zero after the end
	s := surveyed{Slate{Sentence: x.Sentence, Candidates: candidates}, values[:n+1], values[n+1:]}
	before := token.Boundary
	for i, word := range x.Tokens {
		s.fits[i] = x.Native.LogProb(i, i+1) - x.model.Native.Unigram(x.items[i])
		s.pairs[i], before = x.Pair(before, word), word
	}
	return s
}

// describePassage returns a row for each place of each sentence, in the memory of rows.
func describePassage(passage []surveyed, chance func(*Candidate) float32, rows []boost.Row) []boost.Row {
	rows = rows[:0]
	var sums [len(averaged)]float32
	for n := range passage {
		s := &passage[n]
		s.describePlaces(chance, func(i int, row *boost.Row) {
			row[eFit], row[eFitAfter], row[ePair], row[ePairAfter] = s.fits[i], s.fits[i+1], s.pairs[i], s.pairs[i+1]
			row[eWordDoubt], row[eGapDoubt] = s.Places[i].Doubt, s.Places[i].GapDoubt
			row[eEdits] = either(either(row[pWordEdit], row[pGapEdit]), row[pRespelt])
			row[eUnpaired], row[eEnd] = boost.Flag(s.pairs[i] == 0), boost.Flag(i == len(s.Words))
			if row[eLetters] = 0; i < len(s.Words) {
				row[eLetters] = float32(len(s.Words[i].Norm))
			}
			for j, feature := range averaged {
				sums[j] += row[feature]
			}
			rows = slices.Grow(rows, 1)[:len(rows)+1]
			copy(rows[len(rows)-1][:], row[:eFirstMean])
		})
	}
	for j := range sums {
		sums[j] /= float32(len(rows))
	}
	for i := range rows {
		copy(rows[i][eFirstMean:], sums[:])
	}
	return rows
}
