package explain

import (
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
)

func TestAnUnappliedEditIsGivenTheReasonsThatCanHold(t *testing.T) {
	const conflict = "not applied: it conflicts with another edit or with agreement"
	for confidence, want := range map[float32]string{
		0.3: "not applied: below --min-confidence",
		0.5: conflict + ", or is of a kind that needs a confidence of 0.571",
		0.6: conflict,
	} {
		var out strings.Builder
		if writeEdit(&out, "", &essay.Edit{Confidence: confidence}, 0.4, nil); !strings.HasSuffix(out.String(), want+"\n") {
			t.Errorf("at %v: got %q, want %q", confidence, out.String(), want)
		}
	}
}
