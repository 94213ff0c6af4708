package annotate

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/cli"
	"github.com/emend-nlp/emend/internal/data/output"
)

func call(t *testing.T, line string) (status int, said string) {
	var out strings.Builder
	status = cli.Run(t.Context(), strings.Fields("annotate "+line), &out, &out, Command())
	return status, out.String()
}

func TestWrongCallsNameTheirCure(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, want := range map[string]string{
		"-o out":                    "no input was named",
		"a.txt":                     "give one with -o",
		"a.txt -o out --workers 0":  "give 1 or more",
		"a.txt -o out --correct=":   "--correct is empty",
		"a.txt -o out --worker=yes": "unknown flag",
	} {
		if status, said := call(t, line); status != cli.StatusWrongCall || !strings.Contains(said, want) {
			t.Errorf("%s: status %d and %q", line, status, said)
		}
	}
}

func TestFlagsReachTheManifestAndRejectsTheStatus(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("a.jsonl", []byte("{\"reply\": \"Hello.\"}\n{broken\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	status, said := call(t, "a.jsonl -o out --text-field reply --correct ALL --min-confidence 0.7 --no-parse")
	folder, err := output.Open(t.Context(), "out")
	if status != cli.StatusRejects || err != nil {
		t.Fatalf("status %d, %v: %s", status, err, said)
	}
	for name, want := range map[string]string{
		"text-field": "reply", "correct": "all", "min-confidence": "0.7", "no-parse": "true",
	} {
		if got := folder.Manifest.Options[name]; got != want {
			t.Errorf("--%s is %q, want %q", name, got, want)
		}
	}
}

func TestHelpShowsOnlyAFewOfBeamsFlags(t *testing.T) {
	_, said := call(t, "--help")
	grouped := strings.Contains(said, "\nReading:\n")
	if !grouped || !strings.Contains(said, "--staging_location") || strings.Contains(said, "--zone") {
		t.Errorf("got %s", said)
	}
}

func TestBeamSeesThatItsFlagWasSet(t *testing.T) {
	t.Cleanup(func() { _ = flag.Set("zone", "") })
	if err := beamFlags().Parse([]string{"--zone", "north"}); err != nil {
		t.Fatal(err)
	}
	seen := ""
	flag.Visit(func(f *flag.Flag) {
		if f.Name == "zone" {
			seen = f.Value.String()
		}
	})
	if seen != "north" {
		t.Errorf("got %q", seen)
	}
}
