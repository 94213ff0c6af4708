package batch

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/find"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/schemas"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// cut writes the files in a new working folder, and cuts that folder into batches.
func cut(t *testing.T, reader *Reader, size int64, contents map[string]string) (batches []Batch) {
	t.Chdir(t.TempDir())
	for name, content := range contents {
		must(t, storage.WriteFile(t.Context(), name, []byte(content)))
	}
	files, err := find.Find(t.Context(), find.Query{Paths: []string{"."}})
	must(t, err)
	must(t, reader.Cut(t.Context(), files, size, func(b Batch) error {
		batches = append(batches, b)
		return nil
	}))
	return batches
}

func rows(b Batch) (ids []string, rejects []schemas.Reject, counts output.Counts) {
	keepID := func(d *output.Document) { ids = append(ids, d.DocID) }
	counts = b.Rows(keepID, func(r schemas.Reject) { rejects = append(rejects, r) })
	return ids, rejects, counts
}

func TestHugeFileAndTinyFilesBothSpread(t *testing.T) {
	line := strings.Repeat("word ", 20) + "\n"
	contents := map[string]string{"huge.csv": "id,text\n" + strings.Repeat("1,"+line, 100)}
	for i := range 100 {
		contents[fmt.Sprintf("tiny/%03d.txt", i)] = line
	}
	var reader Reader
	batches := cut(t, &reader, 4000, contents)
	var ids []string
	var unread, bytes int64
	for i, b := range batches {
		if b.Number != i || b.Last != (i == len(batches)-1) {
			t.Errorf("batch %d is numbered %d, last: %v", i, b.Number, b.Last)
		}
		for _, item := range b.Items {
			if item.File != nil {
				unread++
			}
		}
		loaded, err := reader.Load(t.Context(), b)
		must(t, err)
		more, _, _ := rows(loaded)
		ids, bytes = append(ids, more...), bytes+b.InputBytes
	}
	if len(batches) != 10 || unread != 100 || bytes != int64(len(contents["huge.csv"])+100*len(line)) {
		t.Errorf("%d batches for %d bytes, with %d files left to the workers", len(batches), bytes, unread)
	}
	if !slices.IsSorted(ids) || len(slices.Compact(ids)) != 200 {
		t.Errorf("the ids are not unique and in order: %q", ids)
	}
}

func TestUnreadableFileInAFolderIsAReject(t *testing.T) {
	var reader Reader
	b := cut(t, &reader, 4000, map[string]string{"a.txt": "Gone.", "b.txt": "Here."})[0]
	must(t, os.Remove("a.txt"))
	b, err := reader.Load(t.Context(), b)
	must(t, err)
	ids, rejects, _ := rows(b)
	if !slices.Equal(ids, []string{"b.txt#0000001"}) || len(rejects) != 1 || rejects[0].Source != "a.txt" {
		t.Errorf("got %q and %+v", ids, rejects)
	}
}

func TestAFileThatChangesDuringTheRunStopsIt(t *testing.T) {
	table := "text\n" + strings.Repeat("One essay of many.\n", 100)
	for name, change := range map[string]func(path string) error{
		"small.txt": func(path string) error { return os.WriteFile(path, []byte("Two."), 0o600) },
		"gone.txt":  os.Remove,
		"large.csv": func(path string) error { return os.WriteFile(path, []byte(strings.ToUpper(table)), 0o600) },
		"small.ann": func(path string) error { return os.WriteFile(path, []byte("\n\n"), 0o600) },
	} {
		var reader Reader
		cut(t, &reader, 4000, map[string]string{"small.txt": "One.", "small.ann": "\n", "gone.txt": "One.", "large.csv": table})
		files, err := find.Find(t.Context(), find.Query{Paths: []string{"."}})
		must(t, err)
		files, _ = reader.Sift(t.Context(), files)
		must(t, find.FillChecksums(t.Context(), files))
		_, err = reader.Survey(t.Context(), Segment{Files: files}, 4000)
		must(t, err)
		must(t, change(name))
		_, err = reader.Survey(t.Context(), Segment{Files: files}, 4000)
		if !strings.Contains(fmt.Sprint(err), name+" was edited") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestLargeFilesAreCutApartAndNumberedInOrder(t *testing.T) {
	var files []find.File
	for _, size := range []int64{20_000, 9_000, 9_000, 10, 50_000} {
		files = append(files, find.File{Entry: storage.Entry{Size: size}})
	}
	var lengths []int
	for _, segment := range Segments(files, 1000) {
		lengths = append(lengths, len(segment.Files))
	}
	extents := []Extent{{Segment: 2, Batches: 50}, {Batches: 20}, {Segment: 1, Batches: 18}, {Batches: 20}}
	middle, more := Before(extents, 1)
	last, yetMore := Before(extents, 2)
	if !slices.Equal(lengths, []int{1, 2, 2}) || middle.Batches != 20 || !more || last.Batches != 38 || yetMore {
		t.Errorf("got the segments %v, and before two of them %+v and %+v", lengths, middle, last)
	}
}

func TestFirstLanguage(t *testing.T) {
	reader := Reader{L1: "fi", L1Field: "l1"}
	files := map[string]string{"a.csv": "text,L1\nOne essay.,ru\nTwo essays.,\n", "b.txt": "Three."}
	b, err := reader.Load(t.Context(), cut(t, &reader, 4000, files)[0])
	must(t, err)
	var got []string
	for _, item := range b.Items {
		if item.Essay != nil {
			got = append(got, item.Essay.L1)
		}
	}
	_, _, counts := rows(b)
	if !slices.Equal(got, []string{"ru", "fi", "fi"}) || len(counts.Notes) != 1 || counts.Notes[0].First != "b.txt" {
		t.Errorf("got %q, and the notes %+v", got, counts.Notes)
	}
}

func TestFaultOnOneEssayRejectsItAlone(t *testing.T) {
	var b Batch
	for _, text := range []string{"fine", "panics", "overruns", "é", "foreign"} {
		b.Items = append(b.Items, Item{Essay: &essay.Essay{Text: text}, Document: schemas.Document{DocID: text}, Position: text})
	}
	must(t, b.Each(t.Context(), 3, func(e *essay.Essay) {
		if e.Text == "panics" {
			panic("on purpose")
		}
		end := int32(1) // which cuts the é in two
		if e.Text == "overruns" {
			end = 99
		}
		e.Sentences = []essay.Sentence{{Tokens: []essay.Span{{End: end}}, Words: []essay.Word{{}}}}
		e.Foreign = e.Text == "foreign"
	}))
	ids, rejects, counts := rows(b)
	if !slices.Equal(ids, []string{"fine", "foreign"}) || len(rejects) != 3 || counts.ForeignDocuments != 1 {
		t.Fatalf("got %q, %+v and %+v", ids, rejects, counts)
	}
	for _, reject := range rejects {
		if !strings.Contains(reject.Record, `"text":"`+reject.Position+`"`) {
			t.Errorf("the text is lost: %+v", reject)
		}
	}
}

func TestBatchSurvivesTheWire(t *testing.T) {
	want := Batch{Number: 3, Last: true, Items: []Item{
		{File: &find.File{Entry: storage.Entry{Path: "j\xf5gi.txt"}, Found: true}},
		{Essay: &essay.Essay{}},
		{
			Essay:    essay.FromWords([][]string{{"Given", "words"}}),
			Document: schemas.Document{Metadata: map[string]string{"a": ""}},
		},
		{Reject: &schemas.Reject{Reason: "why"}},
		note("file", "remark"),
	}}
	data, err := Encode(want)
	must(t, err)
	if got, err := Decode[Batch](data); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestDuplicatedBundlesAreHarmless(t *testing.T) {
	var reader Reader
	files := map[string]string{"a.csv": "text,x,y,z\nOne essay.,1,2,3\nTwo essays.,4,5,6\n"}
	b, err := reader.Load(t.Context(), cut(t, &reader, 4000, files)[0])
	must(t, err)
	_, err = b.Save(t.Context(), Destination{Dir: "once"})
	must(t, err)
	must(t, spread(t.Context(), 4, 8, func(int) {
		if _, err := b.Save(t.Context(), Destination{Dir: "often"}); err != nil {
			t.Error(err)
		}
	}))
	entries, err := storage.List(t.Context(), "often")
	must(t, err)
	for _, entry := range entries {
		often, _ := os.ReadFile(entry.Path)
		if once, _ := os.ReadFile(storage.Join("once", storage.Rel("often", entry.Path))); !slices.Equal(once, often) {
			t.Errorf("%s differs", entry.Path)
		}
	}
	if len(entries) != 8 { // seven tables and a receipt
		t.Errorf("got %+v", entries)
	}
}
