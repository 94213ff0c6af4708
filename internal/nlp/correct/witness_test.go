package correct

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/infer"
)

// testimony returns some of what a witness says about a change.
func testimony(w Witness, s *Sentence, of span, features ...int) (values []float32) {
	c := Candidate{Change: s.changing(of.from, of.to, of.words), Sources: FromSound | FromLabels | FromEncoder}
	c.Kind = Kind{Operation: Replaced, Category: OfNounNumber}
	slate, row := &Slate{Sentence: s, Candidates: []Candidate{c}}, &boost.Row{}
	w.Prepare(slate)
	w.Describe(row, slate, &slate.Candidates[0])
	for _, feature := range features {
		values = append(values, row[feature])
	}
	return values
}

func TestWitnessesOfTheChangeItsPlaceAndItsSyntax(t *testing.T) {
	s := tagged(newTiny(), "Yesterday, these tall cat always go.", "NN , DT J NN ADV VBP .")
	plural, noun := span{4, 5, "cats"}, essay.Concord{Slot: 4, Cells: 1}
	s.Links = []infer.Link{{{Slot: -1, Cells: 2}, noun}, {noun, {Slot: 6, Cells: 2}}, {{Slot: 3, Cells: 1}, noun}}
	expect(t, testimony(changeWitness{}, s, plural, FCategory, FOperation, FTaken, FPut, FSources, FByRule), 3, 2, 1, 1, 65, 2)
	expect(t, testimony(placeWitness{}, s, plural, FPosition, FToEnd, FLength, FSinceMark, FUntilMark), 4, 3, 8, 2, 2)
	expect(t, testimony(&syntaxWitness{}, s, plural, FTagBefore, FTag, FTagAfter, FMended, FMade, FPartnerDistance),
		1, 2, 3, 2, 1, 2)
}

func TestTheWriterIsJudgedWithoutTheCandidatesOwnDoubt(t *testing.T) {
	s := tagged(newTiny(), "We likes cat", "PRP VBZ NN")
	s.Places[1].Doubt, s.Tally.doubt, s.Near = 0.75, 1.5, Tally{words: 27, doubt: 7.25}
	got := testimony(writerWitness{}, s, span{1, 2, "like"}, FSentenceDoubt, FEssayDoubt, FEssaySize)
	expect(t, rounded(got...), "0.25", "0.20", "30.00")
}

// Stored rankers depend on all of this. New values go at the ends, and may be left out here.
func TestWhatStoredRankersDependOn(t *testing.T) {
	expect(t, []Source{FromLabels, FromPairs, FromPatterns, FromFamilies, FromOrder, FromRules, FromSound},
		1, 2, 4, 8, 16, 32, 64)
	expect(t, []Class{
		Content, Article, Determiner, Preposition, Pronoun, Conjunction, Modal, Auxiliary, Negation, Stop, Pause, Hyphen, Bracket,
	}, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)
	expect(t, []int{Missing, Unnecessary, Replaced, patternFields, memoryBits, cueCount}, 0, 1, 2, 8, 19, 14)
	var names string
	for _, c := range categories[:21] {
		names += c.name + " "
	}
	expect(t, []string{names}, "PUNCT ORTH DET NOUN:NUM VERB:SVA VERB:FORM VERB:TENSE PREP PART MORPH ADJ:FORM NOUN:POSS CONTR "+
		"WO PRON CONJ VERB NOUN ADJ ADV OTHER ")
	checksum := func(value any) string { return fmt.Sprintf("%.4x", sha256.Sum256(fmt.Append(nil, value))) }
	expect(t, []string{checksum(featureNames[:73]), checksum(featureNames[FStandard:][:19]),
		checksum(placeFeatureNames[:27])}, "c2ccee2a", "d2cf93eb", "688a7c21")
}
