package correct

import (
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// The features of a candidate. Those that a language has no witness for stay zero.
const (
	FCorpus = iota
	FCategory
	FOperation
	FTaken
	FPut
	FSources
	FByRule
	FOldWord
	FNewWord
	FOldClass
	FNewClass
	FRecase
	FCapitalShare
	FPatternHits
	FPatternRate

	FLabelLow
	FLabelHigh
	FLabelShare
	FLabelMargin
	FDoubt
	FGapDoubt
	FOtherShare
	FDoubtBefore
	FDoubtAfter
	FDoubtAround
	FRival
	FFitGain
	FFitOld
	FFitNew
	FFitKnown

	FSentenceDoubt
	FEssayDoubt
	FEssayArticles
	FEssayCommas
	FEssayNumbers
	FEssaySpelling
	FEssayRare
	FEssaySize

	FGain
	FGainAfter
	FLearnerGain
	FOldFit
	FMatchedOld
	FMatchedNew
	FPairGain
	FPairNew
	FBlend

	FMemory
	FPerceptron
	FPairPerceptron

	FTag
	FTagBefore
	FTagAfter
	FTagSureness
	FMended
	FMade
	FPartnerDistance
	FHeadNumber
	FHeadMass
	FHeadDistance
	FMentioned
	FTenseFit
	FTenseFitNear
	FTimeFit

	FPosition
	FToEnd
	FSinceMark
	FUntilMark
	FLength
	FRespelt
	FUnknownNear
	FEndBefore
	FLowerAfter

	FForm
	FCountGain
	FSharedStart

	FStandard
	FEncoderFirst
	FEncoderAgain
	FEncoderHigh
	FEncoderShare
	FEncoderSteps
	FEncoderPartner
	FEncoderReread
	FEncoderDoubt
	FEncoderDoubtAgain
	FEncoderBeside
	FEncoderBefore
	FEncoderAfter
	FEncoderWrong
	FEncoderWrongElsewhere
	FEncoderType
	FEncoderVague
	FEncoderSeveral
	FEncoderSentence
	FEncoderWriter
	featureCount

	// quickFeatures is how many of them, from the first, the quick witnesses give.
	quickFeatures = FGain
	// standardFeatures is how many need no encoder.
	standardFeatures = FStandard
)

// featureNames are the keys by which a stored forest finds its features, so none may be reworded.
var featureNames = [featureCount]string{
	FCorpus:          "corpus",
	FCategory:        "category",
	FOperation:       "operation",
	FTaken:           "words taken out",
	FPut:             "words put in",
	FSources:         "proposers",
	FByRule:          "by rule",
	FOldWord:         "old word's rank",
	FNewWord:         "new word's rank",
	FOldClass:        "old word's class",
	FNewClass:        "new word's class",
	FRecase:          "new case",
	FCapitalShare:    "capital share",
	FLabelLow:        "network's log-odds",
	FLabelHigh:       "network's best log-odds",
	FLabelShare:      "network's probability",
	FLabelMargin:     "network's margin",
	FDoubt:           "doubt",
	FGapDoubt:        "doubt of the gap",
	FOtherShare:      "odds of an unlisted edit",
	FDoubtBefore:     "doubt before",
	FDoubtAfter:      "doubt after",
	FDoubtAround:     "doubt around",
	FRival:           "lead over nearby edits",
	FFitGain:         "gain in fit to the sentence",
	FFitOld:          "old word's fit",
	FFitNew:          "new word's fit",
	FFitKnown:        "network knows the words",
	FGain:            "language model gain",
	FGainAfter:       "next words' gain",
	FLearnerGain:     "learner model gain",
	FOldFit:          "language model fit as written",
	FMatchedOld:      "n-gram length as written",
	FMatchedNew:      "n-gram length as edited",
	FPairGain:        "book pair gain",
	FPairNew:         "book pairs as edited",
	FBlend:           "blended score",
	FPatternHits:     "times correctors made it",
	FPatternRate:     "correctors' rate",
	FMemory:          "learners' record with these words",
	FPerceptron:      "perceptron's margin",
	FPairPerceptron:  "pair perceptron's margin",
	FTag:             "tag",
	FTagBefore:       "tag before",
	FTagAfter:        "tag after",
	FTagSureness:     "tagger's confidence",
	FMended:          "agreements mended",
	FMade:            "disagreements made",
	FPartnerDistance: "distance to subject or verb",
	FHeadNumber:      "head's number",
	FHeadMass:        "head is a mass noun",
	FHeadDistance:    "distance to head",
	FMentioned:       "noun already mentioned",
	FTenseFit:        "tense fits the sentence",
	FTenseFitNear:    "tense fits the passage",
	FTimeFit:         "tense fits the words of time",
	FForm:            "inflection",
	FCountGain:       "gain in commonness",
	FSharedStart:     "letters in common",
	FPosition:        "position",
	FToEnd:           "words to the end",
	FSinceMark:       "words since a mark",
	FUntilMark:       "words until a mark",
	FLength:          "sentence length",
	FRespelt:         "respelt",
	FUnknownNear:     "unknown words nearby",
	FEndBefore:       "end of the sentence before",
	FLowerAfter:      "next sentence starts small",
	FSentenceDoubt:   "sentence's doubt",
	FEssayDoubt:      "essay's error rate",
	FEssayArticles:   "essay's article errors",
	FEssayCommas:     "essay's missing commas",
	FEssayNumbers:    "essay's number errors",
	FEssaySpelling:   "essay's misspellings",
	FEssayRare:       "essay's rare words",
	FEssaySize:       "essay's size",

	FStandard:              "standard ranker's log-odds",
	FEncoderFirst:          "encoder's first log-odds",
	FEncoderAgain:          "encoder's log-odds",
	FEncoderHigh:           "encoder's best log-odds",
	FEncoderShare:          "encoder's margin",
	FEncoderSteps:          "encoder's steps",
	FEncoderPartner:        "encoder's longer edit",
	FEncoderReread:         "read again",
	FEncoderDoubt:          "encoder's doubt",
	FEncoderDoubtAgain:     "encoder's doubt again",
	FEncoderBeside:         "encoder's doubt beside",
	FEncoderBefore:         "encoder's doubt before",
	FEncoderAfter:          "encoder's doubt after",
	FEncoderWrong:          "encoder's verdict",
	FEncoderWrongElsewhere: "encoder's second verdict",
	FEncoderType:           "encoder expects this type",
	FEncoderVague:          "encoder expects a rewording",
	FEncoderSeveral:        "encoder expects several words",
	FEncoderSentence:       "encoder's verdict on the sentence",
	FEncoderWriter:         "encoder's verdict on the passage",
}

// NoScore is the value of a score that does not apply.
const NoScore = -30

// explained are the features that `emend explain` shows, with its words for them.
var explained = [...]struct {
	feature int
	label   string
}{
	{FEncoderFirst, "encoder's log-odds"},
	{FEncoderAgain, "the same, after a second reading"},
	{FLabelLow, "network's log-odds"},
	{FFitGain, "gain in fit to the sentence"},
	{FGain, "language model gain"},
	{FLearnerGain, "learner model gain"},
	{FPerceptron, "perceptron's margin"},
	{FPairPerceptron, "pair perceptron's margin"},
	{FPatternHits, "times correctors made it"},
	{FMemory, "learners' record with these words"},
	{FMended, "agreements mended"},
	{FEssayDoubt, "essay's error rate"},
}

func evidenceOf(row *boost.Row) (evidence []essay.Evidence) {
	for _, shown := range explained {
		if value := row[shown.feature]; value != NoScore && value != 0 {
			evidence = append(evidence, essay.Evidence{Name: shown.label, Value: value})
		}
	}
	return evidence
}
