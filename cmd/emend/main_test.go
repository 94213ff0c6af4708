package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/models"
)

// asEmend makes the test binary act as emend, so that tests get real processes without building another.
const asEmend = "EMEND_TEST_MAIN"

// workerRoll names a folder in which each worker of a cluster leaves a link to its program, named by its process id.
const workerRoll = "EMEND_TEST_WORKERS"

const resumable = "annotate essays.csv --batch-bytes 1000 -o "

func TestMain(m *testing.M) {
	if os.Getenv(asEmend) != "" {
		if dir := os.Getenv(workerRoll); dir != "" {
			self, _ := os.Executable()
			_ = os.Symlink(self, filepath.Join(dir, strconv.Itoa(os.Getpid())))
		}
		main()
	}
	os.Exit(m.Run())
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

// emend prepares a command line, whose arguments are split at spaces.
func emend(t *testing.T, line string) *process {
	self, err := os.Executable()
	must(t, err)
	p := &process{Cmd: exec.CommandContext(t.Context(), self, strings.Fields(line)...)}
	p.Env, p.Stdout, p.Stderr = append(os.Environ(), asEmend+"=1"), &p.stdout, &p.stderr
	return p
}

// expect runs the process, or waits for it, and checks its exit status and what it says on standard error.
func (p *process) expect(t *testing.T, status int, messages ...string) *process {
	t.Helper()
	if p.Process == nil {
		must(t, p.Start())
	}
	_ = p.Wait()
	said := p.stderr.String()
	missing := slices.ContainsFunc(messages, func(message string) bool { return !strings.Contains(said, message) })
	showsInternals := strings.Contains(said, "goroutine ") || strings.Contains(said, "DoFn")
	if got := p.ProcessState.ExitCode(); got != status || missing || showsInternals {
		t.Fatalf("emend %s\nended with %d, want %d and %q. It said:\n%s",
			strings.Join(p.Args[1:], " "), got, status, messages, said)
	}
	return p
}

func writeFile(t *testing.T, path, content string) {
	must(t, storage.WriteFile(t.Context(), path, []byte(content)))
}

// essays returns a table of n short essays, the same each time.
func essays(n int) string {
	sentences := []string{
		"My sister go to the libary every days.", "We was very happy becuase the train came.", "Zoë said, “It isn’t far.”",
		"I want to tell you about my hometown.\r\n", "There is many informations in this book.", "the wether is realy nice 🙂",
	}
	random := rand.New(rand.NewPCG(1, 2))
	var table strings.Builder
	rows := csv.NewWriter(&table)
	_ = rows.Write([]string{"id", "level", "text"})
	for i := range n {
		var text []string
		for range 1 + random.IntN(4) {
			text = append(text, sentences[random.IntN(len(sentences))])
		}
		_ = rows.Write([]string{fmt.Sprint(i % 7), "B1", strings.Join(text, " ")})
	}
	rows.Flush()
	return table.String()
}

// inFolderWithEssays moves to a new folder that holds essays.csv.
func inFolderWithEssays(t *testing.T, n int) {
	t.Chdir(t.TempDir())
	writeFile(t, "essays.csv", essays(n))
}

func copyModel(t *testing.T, dir string) {
	english, err := fs.Sub(models.Files, "en")
	must(t, err)
	must(t, os.CopyFS(dir, english))
}

// contents returns every file under a local folder.
func contents(t *testing.T, dir string) map[string]string {
	entries, err := storage.List(t.Context(), dir)
	must(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		data, err := os.ReadFile(entry.Path)
		must(t, err)
		files[storage.Rel(dir, entry.Path)] = string(data)
	}
	return files
}

// sameFiles asks for more than the same rows: the same files, byte for byte.
func sameFiles(t *testing.T, got, want map[string]string) {
	t.Helper()
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got))) {
		if got[name] != want[name] || len(got) != len(want) && want[name] == "" {
			t.Fatalf("%s has %d bytes that differ from the %d wanted", name, len(got[name]), len(want[name]))
		}
	}
}

func documents(t *testing.T, dir string) (all []*output.Document, manifest output.Manifest) {
	folder, err := output.Open(t.Context(), dir)
	must(t, err)
	for document, err := range folder.Documents(t.Context()) {
		must(t, err)
		all = append(all, document)
	}
	return all, folder.Manifest
}

func receipts(dir string) []string {
	found, _ := filepath.Glob(filepath.Join(dir, "_unfinished", "part-*.json"))
	return found
}
