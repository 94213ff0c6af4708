package job

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
)

func writeFile(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

// begin starts a run from essay.txt into out.
func begin(t *testing.T, model *Model, overwrite bool) (*Run, error) {
	t.Helper()
	source, err := NewSource([]string{"essay.txt"}, nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	run, err := Describe(t.Context(), source, model, &Target{Dir: "out"})
	if err != nil {
		t.Fatal(err)
	}
	return run, run.Begin(t.Context(), Mode{Overwrite: overwrite}, storage.LockOptions{})
}

func TestAFinishedFolderServesOnlyTheSameRun(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "essay.txt", "One essay.")
	model := func() *Model { return &Model{Model: output.Model{Language: "en", Fingerprint: "01"}} }
	first, err := begin(t, model(), false)
	if err == nil {
		err = Finish(t.Context(), "out", first.Manifest, []output.Receipt{{Last: true}})
	}
	if err != nil {
		t.Fatal(err)
	}
	first.End(t.Context())

	again, err := begin(t, model(), false)
	if err != nil || !again.Complete {
		t.Fatalf("the same run gave %+v, %v", again, err)
	}
	again.End(t.Context())

	refused := func(m *Model, want string) {
		t.Helper()
		if _, err := begin(t, m, false); !usererr.Is(err) || !strings.Contains(err.Error(), want) {
			t.Fatalf("got %v, want %q", err, want)
		}
	}
	for want, change := range map[string]func(*Model){
		"--min-confidence was 0": func(m *Model) { m.Options.MinConfidence = 0.9 },
		"--words was not given":  func(m *Model) { m.Options.Words = []string{"zorp"} },
		"from en 01 to en 02":    func(m *Model) { m.Fingerprint = "02" },
	} {
		changed := model()
		change(changed)
		refused(changed, want)
	}
	writeFile(t, "essay.txt", "Two essay.")
	refused(model(), "the inputs have changed")

	replacing, err := begin(t, model(), true)
	if err != nil || replacing.Complete || replacing.target.Draws {
		t.Fatalf("overwriting gave %+v, %v", replacing, err)
	}
	replacing.End(t.Context())
}

func TestAWorkerThatLacksTheOutputFolderStops(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "essay.txt", "One essay.")
	run, err := begin(t, &Model{}, false)
	if err != nil {
		t.Fatal(err)
	}
	if segments, err := run.source.Segments(t.Context()); err != nil || segments[0].Files[0].Checksum == "" {
		t.Errorf("on the same disk, got %+v, %v", segments, err)
	}
	here, _ := os.Getwd()
	t.Chdir(t.TempDir())
	if _, err := run.source.Segments(t.Context()); err == nil || !strings.Contains(err.Error(), "needs that same folder") {
		t.Errorf("on another, got %v", err)
	}
	t.Chdir(here)
	run.End(t.Context())
}

func TestTheUsersFilesTravelInTheOptions(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "words.txt", "zorp\r\n\r\n  New York \n")
	writeFile(t, "overrides.csv", "form,lemma\nwent,wend\n")
	var m Model
	err := m.ReadFiles(t.Context(), "words.txt", "overrides.csv", "")
	if err != nil || !slices.Equal(m.Options.Words, []string{"zorp", "New York"}) || len(m.Options.Overrides) != 1 {
		t.Errorf("got %+v, %v", m.Options, err)
	}
	if err := m.ReadFiles(t.Context(), "", "", "gone.json"); !usererr.Is(err) || !strings.Contains(err.Error(), "--profile") {
		t.Errorf("a missing profile gave %v", err)
	}
}

func TestFindModelRefusesWhatIsNone(t *testing.T) {
	if m, err := FindModel(t.Context(), "ET", ""); err != nil || m.Language != "et" || m.Fingerprint == "" {
		t.Errorf("got %+v, %v", m, err)
	}
	for _, c := range []struct{ language, path, want string }{
		{"xx", "", "the built-in languages are"},
		{"", t.TempDir(), "is not a model folder"},
		{"et", "../../../models/en", "is for en"},
	} {
		if _, err := FindModel(t.Context(), c.language, c.path); !usererr.Is(err) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v gave %v", c, err)
		}
	}
}
