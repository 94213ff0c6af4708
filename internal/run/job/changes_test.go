package job

import (
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/data/output"
)

func TestARunOfAnOlderFormatIsNotResumed(t *testing.T) {
	r := &Run{claim: &output.Claim{Earlier: &output.Manifest{FormatVersion: 1}}}
	if got := r.changes(t.Context()); !slices.Equal(got, []string{"emend has changed (from tables format 1 to 2)"}) {
		t.Errorf("got %q", got)
	}
}
