package english_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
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
