//go:build shared

package english_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/emend-nlp/emend/internal/data/recipe"
)

func TestReportedFaultsStayMended(t *testing.T) {
	err := recipe.Lines(filepath.Join(os.Getenv("EMEND_SHARED"), "cases.jsonl"), func(line string) error {
		var c struct{ Text, Corrected, Why string }
		err := json.Unmarshal([]byte(line), &c)
		if got := run(c.Text).Documents[0].CorrectedText; got != c.Corrected {
			t.Errorf("%s: %q became %q", c.Why, c.Text, got)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
