package edittagger

import (
	"slices"
	"testing"
)

// A stored network has one output for each label, and one embedding for each input.
func TestLabelsAndInputsKeepTheirStoredPlaces(t *testing.T) {
	labels := []int16{Keep, Other, Delete, Capitalize, Uncapitalize, toForm, toWord, insertWord}
	if !slices.Equal(labels, []int16{0, 1, 2, 3, 4, 5, 15, 2}) {
		t.Errorf("the labels are now %v", labels)
	}
	if got := []int{commonWords, rareEndings, formSets, shapes, Nothing}; !slices.Equal(got, []int{14336, 1024, 256, 32, 15360}) {
		t.Errorf("the embeddings are now %v", got)
	}
}
