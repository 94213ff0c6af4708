package encoder

import (
	"slices"
	"testing"
)

func TestAVerbGetsOneSubject(t *testing.T) {
	names := []string{"dislocated", "nsubj", "nsubj:pass", "root"}
	probabilities := [][]float32{{0.1, 0.3, 0.2, 0.4}, {0, 0.9, 0.1, 0}, {0, 0.6, 0.4, 0}, {0, 0.8, 0.2, 0}}
	got := chooseRelations(names, probabilities, []int{4, 4, 5, 5})
	if want := []string{"dislocated", "nsubj", "dislocated", "nsubj"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
