package storage

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
)

func names(t *testing.T, dir string) (names []string) {
	t.Helper()
	entries, err := List(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		names = append(names, Rel(dir, entry.Path))
	}
	return names
}

func TestFileAppearsOnlyWhenCommitted(t *testing.T) {
	dir := t.TempDir()
	path := Join(dir, "new", "a")
	if err := WriteFile(t.Context(), path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	file, err := Create(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := file.Write([]byte("half")); err != nil {
		t.Fatal(err)
	}
	if found := names(t, dir); len(found) != 2 || !IsDraft(found[0]) {
		t.Errorf("while writing: %q", found)
	}
	file.Discard()
	if data, _ := ReadFile(t.Context(), path); string(data) != "old" || len(names(t, dir)) != 1 {
		t.Errorf("after Discard: %q in %q", data, names(t, dir))
	}
}

func TestListSortsAndSurvivesLinks(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"b", "a/z", "a.txt"} {
		if err := WriteFile(t.Context(), Join(dir, name), nil); err != nil {
			t.Fatal(err)
		}
	}
	for link, target := range map[string]string{"a/loop": "..", "broken": "nowhere", "linked": "a"} {
		if err := os.Symlink(target, filepath.Join(dir, link)); err != nil {
			t.Skip("no links here:", err)
		}
	}
	if got, want := names(t, dir), []string{"a.txt", "a/z", "b", "broken", "linked/z"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLockHasOneHolder(t *testing.T) {
	dir := t.TempDir()
	for range 2 {
		release, err := Lock(t.Context(), Join(dir, "lock"), LockOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := Lock(t.Context(), Join(dir, "lock"), LockOptions{Break: true}); !errors.Is(err, ErrLocked) {
			t.Errorf("second holder: %v", err)
		}
		release()
	}
	if left := names(t, dir); left != nil {
		t.Errorf("left %q", left)
	}
}

func TestUnknownSchemeIsAWrongCall(t *testing.T) {
	if _, err := Open(t.Context(), "s3://bucket/a"); !usererr.Is(err) {
		t.Errorf("got %v", err)
	}
}
