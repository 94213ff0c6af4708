package cli

import (
	"bytes"
	"os"
	"strings"
	"testing"
)

// The commands that run the built-in model on a few sentences: explain and adapt.
func TestExplainAndAdapt(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"lenient.csv": "text,corrected\nHe go home.,He goes home.\n" +
			strings.Repeat("My father is doctor.,My father is doctor.\n", 60),
		"unchanged.csv": "text,corrected\nIt is fine.,It is fine.\n",
		"novel.txt":     "She walked to the library at dusk.",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{"explain", "We ran to the libary at noon."}, StatusOK, `"libary" -> "library"  R:SPELL`},
		{[]string{"explain", "We ran to the libary at noon.", "--examples", "novel.txt"},
			StatusOK, "She walked to [the library at] dusk."},
		{[]string{"explain", "Tengo una casa blanco.", "--lang", "es", "--l1", "English"}, StatusOK, "una casa blanca"},
		{[]string{"explain", "Hallo.", "--lang", "de", "--l1", "English"}, StatusWrongCall, "has no priors"},
		{[]string{"explain", "My father is doctor."}, StatusOK, "Corrected:  My father is a doctor."},
		{[]string{"explain", "My father is doctor.", "--l1", "Spanish"}, StatusOK, "language model gain"},
		{[]string{"explain", "Hello.", "--l1", "Elvish"}, StatusWrongCall, "emend adapt"},
		{[]string{"explain", " "}, StatusWrongCall, "empty"},
		{[]string{"adapt", "unchanged.csv", "-o", "profile.json"}, StatusWrongCall, "no corrections"},
		{[]string{"adapt", "lenient.csv", "-o", "profile.json"}, StatusOK, "Wrote profile.json"},
		{[]string{"explain", "My father is doctor.", "--profile", "profile.json"}, StatusOK, "Corrected:  My father is doctor."},
	} {
		var out bytes.Buffer
		if status := Run(t.Context(), c.args, &out, &out); status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("%q: status %d and %.900q; want %d and %q", c.args, status, out.String(), c.status, c.want)
		}
	}
}
