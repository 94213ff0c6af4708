package langcheck

import "testing"

func TestOnlyPlainCasesAreForeign(t *testing.T) {
	for tally, want := range map[Tally]bool{
		{}:                         false,
		{Unknown: 4}:               false,
		{Known: 1, Unknown: 9}:     true,
		{Known: 60, Unknown: 140}:  true,
		{Known: 130, Unknown: 70}:  false,
		{Known: 1000, Unknown: 50}: false,
	} {
		if got := tally.Foreign(0.98); got != want {
			t.Errorf("%+v: got %v", tally, got)
		}
	}
	if (Tally{Known: 90, Unknown: 110}).Foreign(0.6) {
		t.Error("a model that knows few words must expect unknown ones")
	}
}
