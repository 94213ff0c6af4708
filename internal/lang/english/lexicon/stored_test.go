package lexicon

import (
	"slices"
	"testing"
	"unsafe"
)

// Stored models hold the numbers in this file. To change one needs a new version of the component.

func TestEnumerationsKeepTheirStoredValues(t *testing.T) {
	forms := []Form{Singular, Plural, Base, Past, Participle, Gerund, Third, Positive, Comparative, Superlative, Adverb}
	if !slices.Equal(forms, []Form{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}) {
		t.Errorf("the forms are now %v", forms)
	}
	flags := []Flags{AllCapitals, British, American, VowelSound, ConsonantSound, Mass, Person}
	if !slices.Equal(flags, []Flags{1, 2, 4, 8, 16, 32, 64}) {
		t.Errorf("the flags are now %v", flags)
	}
	if ids := []int32{Absent, Boundary, Unknown, Name, Number, firstWord}; !slices.Equal(ids, []int32{-1, 0, 1, 2, 3, 4}) {
		t.Errorf("the first ids are now %v", ids)
	}
}

func TestEntryKeepsItsStoredLayout(t *testing.T) {
	packed := uint64(0x0807060504030201)
	want := Entry{Level: 1, NameLevel: 2, Count: 3, Books: 4, Capital: 5, Flags: 6, Forms: 0x0807}
	if got := *(*Entry)(unsafe.Pointer(&packed)); got != want || unsafe.Sizeof(got) != 8 {
		t.Errorf("got %+v", got)
	}
}
