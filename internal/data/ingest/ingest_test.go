package ingest

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/schemas"
)

// outcome is all that a file gave.
type outcome struct {
	records []*Record
	rejects []*schemas.Reject
	skipped []string
	notes   string
	err     error
	// summary has "id=text" for each record and "!position" for each reject, in order.
	summary []string
}

func memoryFile(name, content string) File {
	return File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(content)), nil }}
}

// readFile reads a file, and checks what must hold of any result.
func readFile(t testing.TB, file File, options Options) outcome {
	t.Helper()
	var o outcome
	valid := func(texts ...string) {
		for _, text := range texts {
			if !utf8.ValidString(text) {
				t.Errorf("%q is not UTF-8", text)
			}
		}
	}
	o.err = Read(file, &options, func(item Item) error {
		switch {
		case item.Record != nil:
			r := item.Record
			o.records, o.summary = append(o.records, r), append(o.summary, r.ID+"="+r.Text)
			valid(r.ID, r.Text, r.Source, r.Position)
			for name, value := range r.Metadata {
				valid(name, value)
			}
			for _, edit := range r.Reference.Edits {
				valid(r.Text[:edit.Start], edit.In(r.Text), edit.Type, edit.Annotator)
				valid(edit.Corrections...)
			}
		case item.Reject != nil:
			r := item.Reject
			o.rejects, o.summary = append(o.rejects, r), append(o.summary, "!"+r.Position)
			valid(r.Source, r.Position, r.Reason, r.Record)
			if strings.Contains(r.Reason, errPanic.Error()) && ending(file.Name) != "parquet" {
				t.Errorf("a reader panicked: %s", r.Reason)
			}
		case item.Skipped != nil:
			o.skipped = append(o.skipped, item.Skipped.Source)
		default:
			o.notes += item.Note.Text + "\n"
		}
		return nil
	})
	return o
}

func read(t testing.TB, name, content string, options Options) outcome {
	t.Helper()
	return readFile(t, memoryFile(name, content), options)
}

// example is a file and what it must give.
type example struct {
	name, content string
	options       Options
	want          []string
	// says must be in the error or, without one, in a reject's reason or a note.
	says string
	// metadata, when set, is that of the first record.
	metadata map[string]string
	// edits, when set, is the first record's text with each reference edit as {written>correction|type}.
	edits string
}

func withEdits(r *Record) string {
	text, done := "", int32(0)
	for _, edit := range r.Reference.Edits {
		text += r.Text[done:max(done, edit.Start)] + "{" + edit.In(r.Text)
		if len(edit.Corrections) > 0 {
			text += ">" + edit.Corrections[0]
		}
		text, done = text+"|"+edit.Type+"}", max(done, edit.End)
	}
	return text + r.Text[done:]
}

func runExamples(t *testing.T, examples map[string]example) {
	t.Helper()
	for title, e := range examples {
		t.Run(title, func(t *testing.T) {
			o := read(t, e.name, e.content, e.options)
			said := o.notes
			for _, reject := range o.rejects {
				said += reject.Reason + "\n"
			}
			if o.err != nil {
				said = o.err.Error()
				if e.want != nil || !errors.Is(o.err, usererr.ErrOption) {
					t.Fatalf("failed: %v", o.err)
				}
			}
			if !slices.Equal(o.summary, e.want) {
				t.Errorf("got  %.200q\nwant %.200q\n%s", o.summary, e.want, said)
			}
			if !strings.Contains(said, e.says) {
				t.Errorf("said %q, want %q in it", said, e.says)
			}
			if e.edits != "" && len(o.records) > 0 && withEdits(o.records[0]) != e.edits {
				t.Errorf("edits %q, want %q", withEdits(o.records[0]), e.edits)
			}
			if e.metadata != nil && len(o.records) > 0 && !reflect.DeepEqual(o.records[0].Metadata, e.metadata) {
				t.Errorf("metadata %q, want %q", o.records[0].Metadata, e.metadata)
			}
		})
	}
}

// zipOf takes each member's name and then its content.
func zipOf(members ...string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for i := 0; i < len(members); i += 2 {
		member, _ := archive.Create(members[i])
		_, _ = io.WriteString(member, members[i+1])
	}
	_ = archive.Close()
	return out.String()
}

func wordOf(body string) string {
	return zipOf("word/document.xml", fmt.Sprintf(`<w:document xmlns:w="w" xmlns:mc="mc"><w:body>%s</w:body></w:document>`, body))
}

func TestStorageAndCallerErrorsAreNotRejects(t *testing.T) {
	broken := errors.New("connection lost")
	file := File{Name: "a.csv", Open: func() (io.ReadCloser, error) {
		return io.NopCloser(io.MultiReader(strings.NewReader("id,text\n1,I like cats.\n2,I li"), failing{broken})), nil
	}}
	if o := readFile(t, file, Options{}); !errors.Is(o.err, broken) || len(o.rejects) > 0 {
		t.Errorf("got %v and %q", o.err, o.summary)
	}
	calls := 0
	err := Read(memoryFile("a.zip", zipOf("1.txt", "One.", "2.txt", "Two.")), nil, func(Item) error { calls++; return broken })
	if !errors.Is(err, broken) || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
}

func TestWrongOptionsAreRefused(t *testing.T) {
	for flag, options := range map[string]Options{
		"--input-format": {Format: "pdf"}, "--encoding": {Encoding: "klingon"}, "--delimiter": {Delimiter: "::"},
		"--quotes": {Quotes: "single"}, "--header-row": {HeaderRow: "0"}, "--markup": {Markup: "drop"},
		"--xml-record": {XMLRecord: "a[b"}, "--metadata-key": {MetadataKey: "id"},
	} {
		if err := options.Prepare(LocalFile); !errors.Is(err, usererr.ErrOption) || !strings.Contains(err.Error(), flag) {
			t.Errorf("%s: got %v", flag, err)
		}
	}
}
