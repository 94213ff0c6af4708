package cli

import (
	"strings"
	"testing"
)

func TestLicensesPrintsWhatWeOwe(t *testing.T) {
	var out, messages strings.Builder
	if status := Run(t.Context(), []string{"licenses"}, &out, &messages); status != StatusOK {
		t.Fatalf("status %d: %s", status, &messages)
	}
	for _, owed := range []string{
		"NON-COMMERCIAL", "by Kevin Atkinson", "Benjamin Titze", "Geoff Kuenning", "J Ross Beresford", "Mark Kantrowitz",
		"WordNet 3.0 Copyright 2006", "Carnegie Mellon University", "Filosoft",
		"END OF TERMS AND CONDITIONS", "The Go Authors", "github.com/spf13/pflag",
	} {
		if !strings.Contains(out.String(), owed) {
			t.Errorf("%q is missing", owed)
		}
	}
}
