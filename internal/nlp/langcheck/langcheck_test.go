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

func TestSharesNeedBothFewCommonAndFewFunctionWords(t *testing.T) {
	for shares, want := range map[Shares]bool{
		{}:                                    false,
		{Words: 7}:                            false,
		{Words: 8}:                            true,
		{Words: 100, Common: 39, Function: 7}: true,
		{Words: 100, Common: 40, Function: 7}: false,
		{Words: 100, Common: 39, Function: 8}: false,
	} {
		if got := shares.Foreign(); got != want {
			t.Errorf("%+v: got %v", shares, got)
		}
	}
}
