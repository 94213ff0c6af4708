package output

import (
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
)

// finished writes a folder with one sample document.
func finished(t *testing.T, dir, id, text string, manifest Manifest) {
	w, err := Create(t.Context(), dir, manifest, true)
	must(t, err)
	defer w.Close(t.Context())
	document := sample(id)
	document.Text = text
	must(t, w.Add(t.Context(), document))
	must(t, w.Commit(t.Context()))
}

// docIDs returns the distinct ids in all of a document's tables.
func docIDs(d *Document) []string {
	ids := []string{d.DocID}
	for _, table := range reflect.ValueOf(d).Elem().Fields() {
		for i := 0; table.Kind() == reflect.Slice && i < table.Len(); i++ {
			ids = append(ids, table.Index(i).FieldByName("DocID").String())
		}
	}
	return slices.Compact(ids)
}

func TestSeveralFoldersReadAsOne(t *testing.T) {
	t.Chdir(t.TempDir())
	finished(t, "x/autumn", "a.csv#1", "One", Manifest{})
	finished(t, "x/spring", "b.csv#1", "Two", Manifest{})
	finished(t, "x/summer", "a.csv#2", "Three", Manifest{})
	finished(t, "y/autumn", "a.csv#1", "Four", Manifest{})
	for dirs, want := range map[string]string{
		"x/spring x/autumn/": "b.csv#1 spring a.csv#1 autumn",
		"x/autumn x/summer":  "autumn/a.csv#1 autumn summer/a.csv#2 summer",
		"x/autumn y/autumn":  "x/autumn/a.csv#1 x/autumn y/autumn/a.csv#1 y/autumn",
	} {
		var warnings strings.Builder
		all, err := OpenAll(t.Context(), strings.Fields(dirs), &warnings)
		must(t, err)
		var got []string
		for d, err := range all.Documents(t.Context()) {
			must(t, err)
			got = append(append(got, docIDs(d)...), d.Metadata[RunKey])
		}
		lengths, err := all.MetadataLengths(t.Context())
		must(t, err)
		if strings.Join(got, " ") != want || all.Manifest.Counts.Tokens != 4 || lengths[RunKey] == 0 || warnings.Len() > 0 {
			t.Errorf("%s: got %q, %+v, %v and %q", dirs, got, all.Manifest.Counts, lengths, &warnings)
		}
	}
}

func TestFoldersOfBothFormatsReadAsOne(t *testing.T) {
	all, err := OpenAll(t.Context(), []string{"testdata/format-2", "testdata/format-1"}, io.Discard)
	must(t, err)
	var references []int
	for d, err := range all.Documents(t.Context()) {
		must(t, err)
		references = append(references, len(d.ReferenceEdits))
	}
	rejects := 0
	for _, err := range all.Rejects(t.Context()) {
		must(t, err)
		rejects++
	}
	if !slices.Equal(references, []int{1, 0}) || rejects != 2 || all.Manifest.FormatVersion != 1 {
		t.Errorf("got %v, %d rejects and %+v", references, rejects, all.Manifest)
	}
}

func TestFoldersThatDifferAreRefusedOrNoted(t *testing.T) {
	t.Chdir(t.TempDir())
	finished(t, "a", "a#1", "One", Manifest{})
	for _, c := range []struct {
		text     string
		manifest Manifest
		refused  bool
		want     string
	}{
		{text: "Two", manifest: Manifest{Model: Model{Language: "et"}}, refused: true, want: "one language at a time"},
		{text: "Two", manifest: Manifest{Options: map[string]string{"quality": "best"}}, refused: true, want: "b has best"},
		{text: "Two", manifest: Manifest{Model: Model{Fingerprint: "02"}}, want: "different models"},
		{text: "Two", manifest: Manifest{Options: map[string]string{"correct": "none"}}, want: "--correct (not given or none)"},
		{text: "One\n", want: "b/b#1: an earlier folder has the text"},
	} {
		finished(t, "b", "b#1", c.text, c.manifest)
		var said strings.Builder
		all, err := OpenAll(t.Context(), []string{"a", "b"}, &said)
		if err != nil {
			said.WriteString(err.Error())
		}
		if usererr.Is(err) != c.refused || !strings.Contains(said.String(), c.want) ||
			err == nil && len(all.Manifest.Counts.Notes) != 1 {
			t.Errorf("want %q, got %q", c.want, &said)
		}
	}
	if _, err := OpenAll(t.Context(), []string{"a", "./b/../a"}, io.Discard); !usererr.Is(err) {
		t.Errorf("one folder twice gave %v", err)
	}
}
