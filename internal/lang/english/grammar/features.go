package grammar

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// The features of a candidate.
const (
	fCorpus = iota
	fCategory
	fOperation
	fTaken
	fPut
	fSources
	fByRule
	fOldWord
	fNewWord
	fOldClass
	fNewClass
	fRecase
	fCapitalShare
	fPatternHits
	fPatternRate

	fLabelLow
	fLabelHigh
	fLabelShare
	fLabelMargin
	fDoubt
	fGapDoubt
	fOtherShare
	fDoubtBefore
	fDoubtAfter
	fDoubtAround
	fRival
	fFitGain
	fFitOld
	fFitNew
	fFitKnown

	fSentenceDoubt
	fEssayDoubt
	fEssayArticles
	fEssayCommas
	fEssayNumbers
	fEssaySpelling
	fEssayRare
	fEssaySize

	fGain
	fGainAfter
	fLearnerGain
	fOldFit
	fMatchedOld
	fMatchedNew
	fPairGain
	fPairNew
	fBlend

	fMemory
	fPerceptron
	fPairPerceptron

	fTag
	fTagBefore
	fTagAfter
	fTagSureness
	fMended
	fMade
	fPartnerDistance
	fHeadNumber
	fHeadMass
	fHeadDistance
	fMentioned
	fTenseFit
	fTenseFitNear
	fTimeFit

	fPosition
	fToEnd
	fSinceMark
	fUntilMark
	fLength
	fRespelt
	fUnknownNear
	fEndBefore
	fLowerAfter

	fStandard
	fEncoderFirst
	fEncoderAgain
	fEncoderHigh
	fEncoderShare
	fEncoderSteps
	fEncoderPartner
	fEncoderReread
	fEncoderDoubt
	fEncoderDoubtAgain
	fEncoderBeside
	fEncoderBefore
	fEncoderAfter
	fEncoderWrong
	fEncoderWrongElsewhere
	fEncoderType
	fEncoderVague
	fEncoderSeveral
	fEncoderSentence
	fEncoderWriter
	featureCount

	// quickFeatures is how many of them, from the first, the quick witnesses give.
	quickFeatures = fGain
	// standardFeatures is how many need no encoder.
	standardFeatures = fStandard
)

// featureNames are the keys by which a stored forest finds its features, so none may be reworded.
var featureNames = [featureCount]string{
	fCorpus:          "corpus",
	fCategory:        "category",
	fOperation:       "operation",
	fTaken:           "words taken out",
	fPut:             "words put in",
	fSources:         "proposers",
	fByRule:          "by rule",
	fOldWord:         "old word's rank",
	fNewWord:         "new word's rank",
	fOldClass:        "old word's class",
	fNewClass:        "new word's class",
	fRecase:          "new case",
	fCapitalShare:    "capital share",
	fLabelLow:        "network's log-odds",
	fLabelHigh:       "network's best log-odds",
	fLabelShare:      "network's probability",
	fLabelMargin:     "network's margin",
	fDoubt:           "doubt",
	fGapDoubt:        "doubt of the gap",
	fOtherShare:      "odds of an unlisted edit",
	fDoubtBefore:     "doubt before",
	fDoubtAfter:      "doubt after",
	fDoubtAround:     "doubt around",
	fRival:           "lead over nearby edits",
	fFitGain:         "gain in fit to the sentence",
	fFitOld:          "old word's fit",
	fFitNew:          "new word's fit",
	fFitKnown:        "network knows the words",
	fGain:            "language model gain",
	fGainAfter:       "next words' gain",
	fLearnerGain:     "learner model gain",
	fOldFit:          "language model fit as written",
	fMatchedOld:      "n-gram length as written",
	fMatchedNew:      "n-gram length as edited",
	fPairGain:        "book pair gain",
	fPairNew:         "book pairs as edited",
	fBlend:           "blended score",
	fPatternHits:     "times correctors made it",
	fPatternRate:     "correctors' rate",
	fMemory:          "learners' record with these words",
	fPerceptron:      "perceptron's margin",
	fPairPerceptron:  "pair perceptron's margin",
	fTag:             "tag",
	fTagBefore:       "tag before",
	fTagAfter:        "tag after",
	fTagSureness:     "tagger's confidence",
	fMended:          "agreements mended",
	fMade:            "disagreements made",
	fPartnerDistance: "distance to subject or verb",
	fHeadNumber:      "head's number",
	fHeadMass:        "head is a mass noun",
	fHeadDistance:    "distance to head",
	fMentioned:       "noun already mentioned",
	fTenseFit:        "tense fits the sentence",
	fTenseFitNear:    "tense fits the passage",
	fTimeFit:         "tense fits the words of time",
	fPosition:        "position",
	fToEnd:           "words to the end",
	fSinceMark:       "words since a mark",
	fUntilMark:       "words until a mark",
	fLength:          "sentence length",
	fRespelt:         "respelt",
	fUnknownNear:     "unknown words nearby",
	fEndBefore:       "end of the sentence before",
	fLowerAfter:      "next sentence starts small",
	fSentenceDoubt:   "sentence's doubt",
	fEssayDoubt:      "essay's error rate",
	fEssayArticles:   "essay's article errors",
	fEssayCommas:     "essay's missing commas",
	fEssayNumbers:    "essay's number errors",
	fEssaySpelling:   "essay's misspellings",
	fEssayRare:       "essay's rare words",
	fEssaySize:       "essay's size",

	fStandard:              "standard ranker's log-odds",
	fEncoderFirst:          "encoder's first log-odds",
	fEncoderAgain:          "encoder's log-odds",
	fEncoderHigh:           "encoder's best log-odds",
	fEncoderShare:          "encoder's margin",
	fEncoderSteps:          "encoder's steps",
	fEncoderPartner:        "encoder's longer edit",
	fEncoderReread:         "read again",
	fEncoderDoubt:          "encoder's doubt",
	fEncoderDoubtAgain:     "encoder's doubt again",
	fEncoderBeside:         "encoder's doubt beside",
	fEncoderBefore:         "encoder's doubt before",
	fEncoderAfter:          "encoder's doubt after",
	fEncoderWrong:          "encoder's verdict",
	fEncoderWrongElsewhere: "encoder's second verdict",
	fEncoderType:           "encoder expects this type",
	fEncoderVague:          "encoder expects a rewording",
	fEncoderSeveral:        "encoder expects several words",
	fEncoderSentence:       "encoder's verdict on the sentence",
	fEncoderWriter:         "encoder's verdict on the passage",
}

// absent is the value of a score that does not apply.
const absent = -30

// explained are the features that `emend explain` shows, with its words for them.
var explained = [...]struct {
	feature int
	label   string
}{
	{fEncoderFirst, "encoder's log-odds"},
	{fEncoderAgain, "the same, after a second reading"},
	{fLabelLow, "network's log-odds"},
	{fFitGain, "gain in fit to the sentence"},
	{fGain, "language model gain"},
	{fLearnerGain, "learner model gain"},
	{fPerceptron, "perceptron's margin"},
	{fPairPerceptron, "pair perceptron's margin"},
	{fPatternHits, "times correctors made it"},
	{fMemory, "learners' record with these words"},
	{fMended, "agreements mended"},
	{fEssayDoubt, "essay's error rate"},
}

func evidenceOf(row *boost.Row) (evidence []essay.Evidence) {
	for _, shown := range explained {
		if value := row[shown.feature]; value != absent && value != 0 {
			evidence = append(evidence, essay.Evidence{Name: shown.label, Value: value})
		}
	}
	return evidence
}

// tagOrder puts like tags side by side, so that one split of a tree can part them. Stored rankers depend on it.
var tagOrder = func() map[string]float32 {
	order := map[string]float32{}
	for i, tag := range strings.Fields(". , : CC IN TO RP WRB WDT WP EX PRP NNP NNPS NNS NN CD JJ JJR JJS " +
		"DT PDT PRP$ POS RB RBR RBS MD VBZ VBP VBD VB VBN VBG UH") {
		order[tag] = float32(i + 1)
	}
	return order
}()
