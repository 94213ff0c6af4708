package prefetch

import "testing"

func TestAskingLeavesTheValuesAndDoesNotMoveThemToTheHeap(t *testing.T) {
	allocations := testing.AllocsPerRun(10, func() {
		values := [...]int{1, 2, 3}
		One(&values[0])
		if Three(&values[0], &values[1], &values[2]); values != [...]int{1, 2, 3} {
			t.Errorf("the values became %v", values)
		}
	})
	if allocations != 0 {
		t.Errorf("got %v allocations, want none", allocations)
	}
}
