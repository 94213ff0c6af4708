package grammar

import (
	"crypto/sha256"
	"fmt"
	"testing"

	"github.com/emend-nlp/emend/internal/ml/boost"
)

// testimony returns some of what a witness says about a change.
func testimony(w witness, s *sentence, of span, features ...int) (values []float32) {
	c := candidate{change: s.changing(of.from, of.to, of.words), sources: fromSound | fromLabels | fromEncoder}
	c.kind, s.links = typer{s}.classify(&c.change), linksOf(s.words)
	slate, row := &slate{s, []candidate{c}}, &boost.Row{}
	w.prepare(slate)
	w.describe(row, slate, &slate.candidates[0])
	for _, feature := range features {
		values = append(values, row[feature])
	}
	return values
}

func TestWitnessesOfTheChangeItsPlaceAndItsSyntax(t *testing.T) {
	s := tagged(tinyVocabulary(t), "Yesterday, these tall cat always go.", "NN , DT JJ NN/7/nsubj RB VBP .")
	plural := span{4, 5, "cats"}
	expect(t, testimony(changeWitness{}, s, plural, fCategory, fOperation, fTaken, fPut, fSources, fByRule), 3, 2, 1, 1, 65, 2)
	expect(t, testimony(placeWitness{}, s, plural, fPosition, fToEnd, fLength, fSinceMark, fUntilMark), 4, 3, 8, 2, 2)
	expect(t, testimony(syntaxWitness{}, s, plural, fTagBefore, fTag, fMended, fMade, fPartnerDistance), 18, 16, 2, 0, 2)
}

func TestTheTenseWitnessAndHabits(t *testing.T) {
	v, past := tinyVocabulary(t), span{1, 2, "went"}
	s := tagged(v, "We go yesterday", "PRP VBP NN")
	s.near = tally{past: 3}
	expect(t, testimony(tenseWitness{}, s, past, fTenseFit, fTenseFitNear, fTimeFit), -0.5, 0.75, 1)

	habit := tagged(v, "We go always", "PRP VBP RB")
	c := &candidate{change: habit.changing(1, 2, "went"), kind: errorKind{category: catTense}}
	alone := habit.pastsAHabit(c)
	habit.near = s.near
	expect(t, []bool{alone, habit.pastsAHabit(c)}, true, false)
}

func TestTheWriterIsJudgedWithoutTheCandidatesOwnDoubt(t *testing.T) {
	s := tagged(tinyVocabulary(t), "We likes cat", "PRP VBZ NN")
	s.places[1].doubt, s.tally.doubt, s.near = 0.75, 1.5, tally{words: 27, doubt: 7.25}
	got := testimony(writerWitness{}, s, span{1, 2, "like"}, fSentenceDoubt, fEssayDoubt, fEssaySize)
	expect(t, rounded(got...), "0.25", "0.20", "30.00")
}

// Stored rankers depend on all of this. New values go at the ends, and may be left out here.
func TestWhatStoredRankersDependOn(t *testing.T) {
	expect(t, []source{fromLabels, fromPairs, fromPatterns, fromFamilies, fromOrder, fromRules, fromSound},
		1, 2, 4, 8, 16, 32, 64)
	expect(t, []class{
		content, article, determiner, preposition, pronoun, conjunction, modal, auxiliary, negation, stop, pause, hyphen, bracket,
	}, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)
	expect(t, []int{missing, unnecessary, replaced, patternFields, memoryBits, cueCount}, 0, 1, 2, 8, 19, 14)
	var names string
	for _, c := range categories[:21] {
		names += c.name + " "
	}
	expect(t, []string{names}, "PUNCT ORTH DET NOUN:NUM VERB:SVA VERB:FORM VERB:TENSE PREP PART MORPH ADJ:FORM NOUN:POSS CONTR "+
		"WO PRON CONJ VERB NOUN ADJ ADV OTHER ")
	checksum := func(value any) string { return fmt.Sprintf("%.4x", sha256.Sum256(fmt.Append(nil, value))) }
	expect(t, []string{checksum(tagOrder), checksum(classLists), checksum(featureNames[:73]), checksum(featureNames[73:92]),
		checksum(placeFeatureNames[:27])}, "dd5c6f51", "eba69ecd", "c2ccee2a", "d2cf93eb", "688a7c21")
}
