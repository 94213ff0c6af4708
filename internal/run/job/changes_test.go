package job

import (
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/data/output"
)

func TestARunOfAnOlderFormatIsNotResumed(t *testing.T) {
	got := new(Run).annotationChanges(&output.Manifest{FormatVersion: 1})
	if !slices.Equal(got, []string{"emend has changed (from tables format 1 to 2)"}) {
		t.Errorf("got %q", got)
	}
}
