package modelfile

import "testing"

// Every stored table is laid out by these two functions.
func TestHashesKeepTheirStoredValues(t *testing.T) {
	const fnvOfA = 0xaf63dc4c8601ec8c // the published FNV-1a hash of "a"
	if got := Hash("a"); got != fnvOfA^fnvOfA>>29 {
		t.Errorf("Hash gave %#x", got)
	}
	if got := Mix(1, 2); got != 0xd1c527e7b905de2f {
		t.Errorf("Mix gave %#x", got)
	}
}
