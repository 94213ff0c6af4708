package heap

import (
	"runtime/debug"
	"slices"
	"testing"
)

func TestTheLastToRelaxRestoresTheAllowance(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(80))
	var got []int
	note := func() {
		percent := debug.SetGCPercent(100)
		debug.SetGCPercent(percent)
		got = append(got, percent)
	}
	first, second := Tighten(), Tighten()
	first()
	note()
	second()
	note()
	if !slices.Equal(got, []int{tightPercent, 80}) {
		t.Errorf("got %v", got)
	}
}
