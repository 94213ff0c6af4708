package morph

import (
	"slices"
	"testing"
)

// Stored models hold these numbers, as features and in the keys of their counts.
func TestEnumerationsKeepTheirStoredValues(t *testing.T) {
	origins := []Origin{Listed, Treebank, Coded, Derived, Compound, Uncapitalised, AsName, Headed, Guessed}
	if !slices.Equal(origins, []Origin{0, 1, 2, 3, 4, 5, 6, 7, 8}) {
		t.Errorf("the origins are now %v", origins)
	}
	kinds := []Kind{OfForm, OfName, OfLemma, OfListed, OfHeadword, OfApart, OfLanguage}
	if !slices.Equal(kinds, []Kind{0, 1, 2, 3, 4, 5, 16}) {
		t.Errorf("the kinds of count are now %v", kinds)
	}
	if got := []recasing{keepCase, toLower, toTitle}; !slices.Equal(got, []recasing{0, 64, 128}) {
		t.Errorf("the recasings are now %v", got)
	}
}
