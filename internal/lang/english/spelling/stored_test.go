package spelling

import (
	"slices"
	"strings"
	"testing"
)

// Stored models depend on all that this file lists. Add to the end of a list, and change nothing before it.

func TestContractionsKeepTheirStoredOrder(t *testing.T) {
	want := strings.Fields(`do|n't does|n't did|n't is|n't are|n't was|n't were|n't have|n't has|n't had|n't ca|n't could|n't
		wo|n't would|n't should|n't must|n't can|not i|'m i|'ve i|'ll i|'d you|'re you|'ve you|'ll you|'d we|'re we|'ve we|'ll
		they|'re they|'ve they|'ll it|'s it|'ll he|'s she|'s that|'s what|'s there|'s let|'s who|'s here|'s where|'s`)
	if !slices.Equal(contractions, want) {
		t.Errorf("got %q", contractions)
	}
}

func TestKindsKeepTheirStoredValues(t *testing.T) {
	kinds := []kind{respelt, homophone, contracted, split, joined, reinflected, learned}
	if !slices.Equal(kinds, []kind{0, 1, 2, 3, 4, 5, 6}) {
		t.Errorf("got %v", kinds)
	}
}

func TestFeaturesKeepTheirStoredNames(t *testing.T) {
	for feature, want := range map[int]string{
		fCorpus: "corpus", fLength: "length", fTokens: "tokens", fCapitals: "capitals", fOpensSentence: "opens sentence",
		fAccented: "accented", fLevel: "dictionary level", fNameLevel: "name level", fCount: "native count",
		fBooks: "books count", fCapitalShare: "capital share", fPerson: "personal name", fSeen: "seen in essays",
		fKeptShare: "kept by correctors", fRepeats: "repeats in essay", fAsName: "used as a name",
		fBeforeCapitals: "capitals before", fAfterCapitals: "capitals after", fNearDoubts: "non-words nearby",
		fQuoted: "quoted", fEssayDoubtful: "essay's non-words", fEssayShouted: "essay in capitals",
		fEssayRare: "essay's rare words", fSentenceLength: "sentence length", fBestSlip: "cheapest slip",
		fWrittenFit: "fit as written", fWrittenAfter: "fit of next words", fWrittenPairs: "book pairs as written",
		fKind: "kind", fWords: "words", fDistance: "edit distance", fSoundDistance: "sound distance", fSlipCost: "slip cost",
		fCostPerLetter: "slip cost per letter", fPrior: "slip prior", fCorrected: "chosen by correctors",
		fCorrectedShare: "correctors' share", fSameStart: "same first letter", fSameEnd: "same last letter",
		fLengthChange: "length change", fMeantCount: "reading's native count", fMeantBooks: "reading's books count",
		fMeantLevel: "reading's level", fMeantCapital: "reading's capital share", fVariety: "variety matches",
		fGain: "language model gain", fGainAfter: "next words' gain", fGainOverName: "gain over a name",
		fLearnerGain: "learner model gain", fPairBefore: "book pair before", fPairAfter: "book pair after",
		fPairGain: "book pair gain", fUses: "uses in essay", fFamilyUses: "other forms in essay",
		fHoped: "proposed for other misspellings", fScore: "combined score", fMargin: "margin", fShare: "share of score",
		fFreeRank: "rank without context", fRivalForm: "form of a better reading",
	} {
		if got := featureNames[feature]; got != want {
			t.Errorf("the feature %q is now called %q", want, got)
		}
	}
}

func TestSoundKeysAreThoseOfStoredIndexes(t *testing.T) {
	for word, want := range map[string][2]string{
		"knight": {"nt", "kngt"}, "night": {"nt", "ngt"}, "enough": {"anf", "ang"}, "photo": {"ft", "pt"},
		"nation": {"nsn", "ntn"}, "school": {"skl", "scl"}, "accept": {"akspt", "acpt"}, "lamb": {"lm", "lmb"},
		"watch": {"wx", "wtc"}, "judge": {"g", "jdg"}, "zoo": {"s", "z"}, "he's": {"hs", "hs"}, "": {"", ""},
	} {
		if got := [2]string{sounds.key(word), consonants.key(word)}; got != want {
			t.Errorf("%q has the keys %q, want %q", word, got, want)
		}
	}
}
