package recipe

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

func fileOf(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAMisspeltKeyIsRefused(t *testing.T) {
	var into struct{ Language string }
	job := Job{File: fileOf(t, "r.toml", []byte("family = 'x'\nlanguage = 'it'"))}
	if family, err := job.Family(); err != nil || family != "x" || job.Decode(&into) != nil || into.Language != "it" {
		t.Errorf("got %q, %+v, %v", family, into, err)
	}
	job.File = fileOf(t, "r.toml", []byte("langauge = 'it'"))
	if family, _ := job.Family(); family != "treebank" {
		t.Errorf("the default family is %q", family)
	}
	if err := job.Decode(&into); err == nil || !strings.Contains(err.Error(), `unknown key "langauge"`) {
		t.Errorf("got %v", err)
	}
}

func TestPathsStartFromTheDataOrElseTheRecipe(t *testing.T) {
	job, absolute := Job{File: filepath.Join("recipes", "r.toml")}, t.TempDir()
	beside := job.Path("a")
	job.Data = "data"
	if beside != filepath.Join("recipes", "a") || job.Path("a") != filepath.Join("data", "a") || job.Path(absolute) != absolute {
		t.Errorf("got %s, %s and %s", beside, job.Path("a"), job.Path(absolute))
	}
}

func TestLinesReadsEachCompressionAndNoticesACut(t *testing.T) {
	text := []byte("\uFEFFone\r\n\nthree")
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	_, writeErr := w.Write(text)
	encoder, err := zstd.NewWriter(nil)
	if err := errors.Join(writeErr, w.Close(), err); err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string][]byte{"a.txt": text, "a.gz": zipped.Bytes(), "a.zst": encoder.EncodeAll(text, nil)} {
		var got []string
		keep := func(line string) error { got = append(got, line); return nil }
		if err := Lines(fileOf(t, name, content), keep); err != nil || !slices.Equal(got, []string{"one", "", "three"}) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
		if name != "a.txt" && Lines(fileOf(t, name, content[:len(content)-3]), keep) == nil {
			t.Errorf("%s passed for whole when cut short", name)
		}
	}
	err = Lines(fileOf(t, "a.txt", text), func(string) error { return errors.New("wrong") })
	if err == nil || !strings.HasSuffix(err.Error(), "a.txt, line 1: wrong") {
		t.Errorf("got %v", err)
	}
}
