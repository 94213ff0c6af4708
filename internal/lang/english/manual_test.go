package english_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/schemas"
)

func TestTheManualsErrorsOfStructureAreMended(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/corrections.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile(`(?m)^\| [^|]+ \| \*([^|]+[.?])\* \| \*([^|]+[.?])\* \|$`)
	rows := examples.FindAllStringSubmatch(string(manual), -1)
	if len(rows) != 16 {
		t.Fatalf("the manual has %d rows of examples", len(rows))
	}
	for _, row := range rows {
		wanted := strings.Split(row[2], "* *")
		for i, written := range strings.Split(row[1], "* *") {
			if got := run(written).Documents[0].CorrectedText; got != wanted[i] {
				t.Errorf("%q became %q, and the manual says %q", written, got, wanted[i])
			}
		}
	}
}

func TestTheManualsExampleOfEachModuleIsMendedByIt(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/corrections.md")
	if err != nil {
		t.Fatal(err)
	}
	moduleRow := regexp.MustCompile("(?m)^\\| `([a-z-]+)` \\| [^|]+ \\| \\*([^|]+\\.)\\* \\|$")
	rows := moduleRow.FindAllStringSubmatch(string(manual), -1)
	if len(rows) != len(essay.Modules) {
		t.Fatalf("the manual has examples of %d modules", len(rows))
	}
	for _, row := range rows {
		for written := range strings.SplitSeq(row[2], "* *") {
			if !slices.ContainsFunc(run(written).Edits, func(e schemas.Edit) bool { return e.Applied && e.Module == row[1] }) {
				t.Errorf("the module %s leaves %q alone", row[1], written)
			}
		}
	}
}
