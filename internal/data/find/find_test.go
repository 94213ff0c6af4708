package find

import (
	"os"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/storage"
)

func inFolderOf(t *testing.T, names ...string) {
	t.Chdir(t.TempDir())
	for _, name := range names {
		if err := storage.WriteFile(t.Context(), name, []byte(name)); err != nil {
			t.Fatal(err)
		}
	}
}

func found(t *testing.T, query Query) string {
	t.Helper()
	files, err := Find(t.Context(), query)
	if err != nil {
		t.Fatalf("%+v: %v", query, err)
	}
	var names []string
	for _, file := range files {
		names = append(names, file.Name)
	}
	return strings.Join(names, " ")
}

func TestOrderAndNames(t *testing.T) {
	inFolderOf(t, "in/b.txt", "in/a.txt", "in/c.csv", "in/y1/a.txt", "in/y2/a.txt", "odd[1].txt")
	for paths, want := range map[string]string{
		"in":                            "a.txt b.txt c.csv y1/a.txt y2/a.txt",
		"./in/":                         "a.txt b.txt c.csv y1/a.txt y2/a.txt",
		"in/b.txt in/a.txt":             "b.txt a.txt",
		"in/*.txt":                      "a.txt b.txt",
		"in/**/a.txt":                   "a.txt y1/a.txt y2/a.txt",
		"in/y*":                         "y1/a.txt y2/a.txt",
		"in/y2 in/y1":                   "y2/a.txt y1/a.txt",
		"in/b.txt in/*.txt ./in//b.txt": "b.txt a.txt",
		"odd[1].txt in/a.txt":           "odd[1].txt in/a.txt",
	} {
		if got := found(t, Query{Paths: strings.Fields(paths)}); got != want {
			t.Errorf("%s: got %q, want %q", paths, got, want)
		}
	}
}

func TestRunsOwnFilesAreNotInputs(t *testing.T) {
	inFolderOf(t, "in/a.txt", "in/words.txt", "in/out/notes.txt", "in/out/manifest.json", "in/outline.txt",
		"in/old/manifest.json", "in/old/rejects/part-00000.parquet", "in/killed/_unfinished/run.json")
	outputs := []string{"in/out", "./in/out/"}
	if os.Symlink("in/out", "link") == nil {
		outputs = append(outputs, "link")
	}
	for _, output := range outputs {
		for _, path := range []string{"in", "in/*", "in/**/*.txt"} {
			if got := found(t, Query{Paths: []string{path}, Output: output,
				Except: []string{"in/words.txt"}}); got != "a.txt outline.txt" {
				t.Errorf("%s -o %s: got %q", path, output, got)
			}
		}
	}
	if got := found(t, Query{Paths: []string{"in/out"}, Output: "in/out"}); got != "notes.txt" {
		t.Errorf("input and output in one folder: got %q", got)
	}
}

func TestWrongInputs(t *testing.T) {
	inFolderOf(t, "out/documents/part-00000.parquet")
	if err := os.Mkdir("empty", 0o777); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		"absent.csv": "does not exist", "*.csv": "no file matches", "absent/*.csv": "no file matches", "a[.csv": "does not exist",
		"empty": "has no files", "out/documents/part-00000.parquet": "part of the output folder",
	} {
		if _, err := Find(t.Context(), Query{Paths: []string{path}, Output: "out"}); !usererr.Is(err) ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestNamesAreUniqueAndUTF8(t *testing.T) {
	inFolderOf(t)
	for _, name := range []string{"j\xf5gi.txt", "j\xf6gi.txt"} {
		if err := os.WriteFile(name, nil, 0o666); err != nil {
			t.Skip("names must be UTF-8 here:", err)
		}
	}
	if got := found(t, Query{Paths: []string{"."}}); got != "j\uFFFDgi.txt j\uFFFDgi~2.txt" {
		t.Errorf("got %q", got)
	}
}

func TestATextThatIsNamedBringsItsAnnotations(t *testing.T) {
	inFolderOf(t, "in/a.txt", "in/a.ann", "in/b.txt", "in/corrected/b.txt")
	for path, want := range map[string]string{
		"in": "a.txt+a.ann b.txt+corrected/b.txt", "in/a.txt": "a.txt+a.ann", "in/*.txt": "a.txt+a.ann b.txt",
		"in/corrected": "b.txt",
	} {
		files, err := Find(t.Context(), Query{Paths: []string{path}})
		var names []string
		for _, file := range Pair(files, &ingest.Options{}) {
			for _, companion := range file.Companions {
				file.Name += "+" + companion.Name
			}
			names = append(names, file.Name)
		}
		if got := strings.Join(names, " "); got != want || err != nil {
			t.Errorf("%s: got %q, %v", path, got, err)
		}
	}
}
