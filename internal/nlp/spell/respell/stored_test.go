package respell

import (
	"slices"
	"strings"
	"testing"
)

func TestSourcesKeepTheirStoredValues(t *testing.T) {
	if got := []Source{Listed, Reinflected, Near, PartNear, Split, Joined}; !slices.Equal(got, []Source{0, 1, 2, 3, 4, 5}) {
		t.Errorf("got %v", got)
	}
}

// A stored ranker finds its features by name, and describe fills them by place.
func TestFeaturesKeepTheirStoredNames(t *testing.T) {
	want := strings.Fields(`total margin rank origin support letters capital named text-level list-level treebank-level
		lemma-level name-level unfamiliar-share rivals next-text-level headword likeliest-lemma-level source edits distance cost
		gain lone-gain context-gain meant-origin meant-support meant-text-level meant-list-level meant-lemma-level meant-is-name
		same-lemma same-start same-ending tag-overlap length-change shorter-part meant-headword apart lead lemma-lead
	is-twin accent-odds meant-is-common-noun name-odds before-capital after-capital before-name before-determiner`)
	if !slices.Equal(featureNames, want) {
		t.Errorf("got %q", featureNames)
	}
}

func TestClassesKeepTheirStoredNames(t *testing.T) {
	if got := []string{Class("12"), Class("maja"), Class("Mari")}; !slices.Equal(got, []string{"number", "word", "name"}) {
		t.Errorf("got %q", got)
	}
}
