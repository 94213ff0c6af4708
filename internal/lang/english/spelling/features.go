package spelling

// The features of a reading. The written word's come first.
const (
	fCorpus = iota
	fLength
	fTokens
	fCapitals
	fOpensSentence
	fAccented
	fLevel
	fNameLevel
	fCount
	fBooks
	fCapitalShare
	fPerson
	fSeen
	fKeptShare
	fRepeats
	fAsName
	fBeforeCapitals
	fAfterCapitals
	fNearDoubts
	fQuoted
	fEssayDoubtful
	fEssayShouted
	fEssayRare
	fSentenceLength
	fBestSlip
	fWrittenFit
	fWrittenAfter
	fWrittenPairs
	fKind
	fWords
	fDistance
	fSoundDistance
	fSlipCost
	fCostPerLetter
	fPrior
	fCorrected
	fCorrectedShare
	fSameStart
	fSameEnd
	fLengthChange
	fMeantCount
	fMeantBooks
	fMeantLevel
	fMeantCapital
	fVariety
	fGain
	fGainAfter
	fGainOverName
	fLearnerGain
	fPairBefore
	fPairAfter
	fPairGain
	fUses
	fFamilyUses
	fHoped
	fScore
	fMargin
	fShare
	fFreeRank
	fRivalForm
	featureCount
)

// featureNames are the keys by which a stored ranker finds its features.
var featureNames = [featureCount]string{
	fCorpus:         "corpus",
	fLength:         "length",
	fTokens:         "tokens",
	fCapitals:       "capitals",
	fOpensSentence:  "opens sentence",
	fAccented:       "accented",
	fLevel:          "dictionary level",
	fNameLevel:      "name level",
	fCount:          "native count",
	fBooks:          "books count",
	fCapitalShare:   "capital share",
	fPerson:         "personal name",
	fSeen:           "seen in essays",
	fKeptShare:      "kept by correctors",
	fRepeats:        "repeats in essay",
	fAsName:         "used as a name",
	fBeforeCapitals: "capitals before",
	fAfterCapitals:  "capitals after",
	fNearDoubts:     "non-words nearby",
	fQuoted:         "quoted",
	fEssayDoubtful:  "essay's non-words",
	fEssayShouted:   "essay in capitals",
	fEssayRare:      "essay's rare words",
	fSentenceLength: "sentence length",
	fBestSlip:       "cheapest slip",
	fWrittenFit:     "fit as written",
	fWrittenAfter:   "fit of next words",
	fWrittenPairs:   "book pairs as written",
	fKind:           "kind",
	fWords:          "words",
	fDistance:       "edit distance",
	fSoundDistance:  "sound distance",
	fSlipCost:       "slip cost",
	fCostPerLetter:  "slip cost per letter",
	fPrior:          "slip prior",
	fCorrected:      "chosen by correctors",
	fCorrectedShare: "correctors' share",
	fSameStart:      "same first letter",
	fSameEnd:        "same last letter",
	fLengthChange:   "length change",
	fMeantCount:     "reading's native count",
	fMeantBooks:     "reading's books count",
	fMeantLevel:     "reading's level",
	fMeantCapital:   "reading's capital share",
	fVariety:        "variety matches",
	fGain:           "language model gain",
	fGainAfter:      "next words' gain",
	fGainOverName:   "gain over a name",
	fLearnerGain:    "learner model gain",
	fPairBefore:     "book pair before",
	fPairAfter:      "book pair after",
	fPairGain:       "book pair gain",
	fUses:           "uses in essay",
	fFamilyUses:     "other forms in essay",
	fHoped:          "proposed for other misspellings",
	fScore:          "combined score",
	fMargin:         "margin",
	fShare:          "share of score",
	fFreeRank:       "rank without context",
	fRivalForm:      "form of a better reading",
}
