package grammar

import (
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct"
)

// nounWitness describes the noun that a change bears on.
type nounWitness struct {
	correct.Unprepared
	*vocabulary
}

func (w nounWitness) Describe(row *boost.Row, s *correct.Slate, c *correct.Candidate) {
	if head := w.of(s.Sentence).headOf(&c.Change); head >= 0 {
		row[correct.FHeadNumber] = float32(numberOfNoun(&s.Words[head]))
		row[correct.FHeadMass] = boost.Flag(w.Lexicon.Entry(s.Places[head].ID).Has(lexicon.Mass))
	}
}
