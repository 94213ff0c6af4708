package ingest

import (
	"archive/tar"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/emend-nlp/emend/internal/core/usererr"
)

func gzipOf(content string) string {
	var out bytes.Buffer
	writer := gzip.NewWriter(&out)
	_, _ = io.WriteString(writer, content)
	_ = writer.Close()
	return out.String()
}

func zstdOf(content string) string {
	writer, _ := zstd.NewWriter(nil)
	return string(writer.EncodeAll([]byte(content), nil))
}

func tarOf(name, content string) string {
	var out bytes.Buffer
	writer := tar.NewWriter(&out)
	_ = writer.WriteHeader(&tar.Header{Name: name, Size: int64(len(content))})
	_, _ = io.WriteString(writer, content)
	_ = writer.Close()
	return out.String()
}

func TestCompressionArchivesAndStandardInput(t *testing.T) {
	const table = "id,text\n1,He go.\n"
	want := []string{"1=He go."}
	runExamples(t, map[string]example{
		"gzip":        {name: "A.CSV.GZ", content: gzipOf(table), want: want},
		"zstd":        {name: "a.csv.zst", content: zstdOf(table), want: want},
		"packed Word": {name: "1.docx.gz", content: gzipOf(wordOf("<w:p><w:r><w:t>He go.</w:t></w:r></w:p>")), want: want},
		"tar": {name: "a.tgz", content: gzipOf(tarOf("./b/1.txt", "He go.")), want: want,
			metadata: map[string]string{"path": "b/1.txt"}},
		"zip in zip": {name: "a.zip", content: zipOf("in.zip", zipOf("1.txt", "He go.")), want: want,
			metadata: map[string]string{"path": "in/1.txt"}},
		"climbing name": {name: "a.zip", content: zipOf(`..\..\1.txt`, "He go."), want: want,
			metadata: map[string]string{"path": "1.txt"}},
		"one-word essay": {name: "a.zip", content: zipOf("a.json", `{"id": 1, "text": "Hello."}`), want: []string{"1=Hello."}},
		"broken member": {name: "a.zip", content: zipOf("2.txt", "Two.", "1.docx", "junk"),
			want: []string{"!whole file", "2=Two."}},
		"zip cut short": {name: "a.zip", content: zipOf("1.txt", "He go.")[:40], want: []string{"!whole file"},
			says: "not a whole .zip"},
		"gzip cut short": {name: "a.csv.gz", content: gzipOf(table) + gzipOf("2,I like cats.\n")[:20],
			want: []string{want[0], "!after record 1"}, says: "cut short"},
		"binary .txt":   {name: "a.txt", content: "%PDF-1.7", want: []string{"!whole file"}, says: "not plain text"},
		"piped table":   {name: Stdin, content: gzipOf(table), want: want},
		"piped JSON":    {name: Stdin, content: `{"id":1,"text":"He go."}`, want: want},
		"piped XML":     {name: Stdin, content: `<essay id="1">He go.</essay>`, want: want},
		"piped M2":      {name: Stdin, content: "S He go .\n\nS Yes\n", want: []string{"=He go .\nYes"}},
		"piped CoNLL-U": {name: Stdin, content: "# text = He\n1\tHe" + strings.Repeat("\t_", 8), want: []string{"=He"}},
		"piped essay": {name: Stdin, content: "[Name], hello.\nWell, I go.", want: []string{"=[Name], hello.\nWell, I go."},
			metadata: map[string]string{}},
		"format given": {name: Stdin, content: table, options: Options{Format: "txt"}, want: []string{"=" + table}},
	})
}

func TestLargeArchivesAreReadInPlaceOrSpooled(t *testing.T) {
	noise := make([]byte, 2*headBytes)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	content, path := zipOf("1.txt", "He go.", "photo.jpg", string(noise)), filepath.Join(t.TempDir(), "a.zip")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	spool := t.TempDir()
	t.Setenv("TMPDIR", spool)
	for _, file := range []File{LocalFile(path), memoryFile("a.zip", content)} {
		if o := readFile(t, file, Options{}); !slices.Equal(o.summary, []string{"1=He go."}) {
			t.Errorf("%s gave %q, %v", file.Name, o.summary, o.err)
		}
	}
	if left, _ := os.ReadDir(spool); len(left) > 0 {
		t.Errorf("%s was left behind", left[0].Name())
	}
}

func TestWhatIsNoEssayIsSkipped(t *testing.T) {
	junk := []string{".DS_Store", "README.txt", "__MACOSX/._1.txt", "learners.csv", "manifest.json", "notes.xyz", "scan.pdf",
		"~$1.docx"}
	members := []string{"1.txt", "He go."}
	for _, name := range junk {
		members = append(members, name, map[bool]string{false: "text,school\nmy essay.txt,Old Town School\n",
			true: `{"made": "in May"}`}[name == "manifest.json"])
	}
	o := read(t, "a.zip", zipOf(members...), Options{})
	if !slices.Equal(o.summary, []string{"1=He go."}) || len(o.skipped) != len(junk) || o.records[0].Source != "a.zip/1.txt" {
		t.Errorf("got %q, skipped %q, %v", o.summary, o.skipped, o.err)
	}
	essays := "id,story\n1," + strings.Repeat("He go home. ", 20)
	if o := read(t, "a.zip", zipOf("a.csv", essays), Options{}); !errors.Is(o.err, usererr.ErrOption) {
		t.Errorf("a table that plainly has essays gave %v and skipped %q", o.err, o.skipped)
	}
}

func TestLimits(t *testing.T) {
	fine, long := strings.Repeat("He go home.\n", 5<<20/12), strings.Repeat("He go home. ", maxTextBytes/11)
	huge := strings.Repeat(strings.Repeat("He go home. ", 100)+"\n", maxRecordBytes/1100)
	nested := "He go."
	for range maxLayers + 1 {
		nested = gzipOf(nested)
	}
	zeros := strings.Repeat("\x00", 32<<20)
	blanks := strings.Repeat(zstdOf(strings.Repeat("\n", 4<<20)), 100)
	runExamples(t, map[string]example{
		"blank rows": {name: "a.csv.zst", content: zstdOf("id,text\n1,He go.\n") + blanks,
			want: []string{"1=He go.", "!after record 1"}, says: "without a record"},
		"blank JSON lines": {name: "a.jsonl.zst", content: blanks, want: []string{"!whole file"}, says: "without a record"},
		"blank M2":         {name: "a.m2.zst", content: blanks, want: []string{"!whole file"}, says: "without a record"},
		"5 MB in a cell":   {name: "a.csv", content: "id,text\n1,\"" + fine + "\"\n", want: []string{"1=" + fine}},
		"long file":        {name: "a.txt", content: long, want: []string{"!whole file"}, says: "limit of 10 MB"},
		"long cell": {name: "a.csv", content: "id,text\n1," + long + "\n2,He go.", want: []string{"!line 2", "2=He go."},
			says: "limit of 10 MB"},
		"huge cell": {name: "a.csv", content: "id,text\n0,A b.\n1,\"" + huge + "\"\n2,He go.",
			want: []string{"0=A b.", "!line 3", "2=He go."}, says: "limit of 40 MB"},
		"huge line": {name: "a.jsonl", content: `{"text":"` + strings.Repeat(long, 4) + "\"}\n" + `{"text":"He go."}`,
			want: []string{"!line 1", "=He go."}, says: "limit of 40 MB"},
		"layers": {name: "a.txt.gz", content: nested, want: []string{"!whole file"}, says: "nested deeper"},
		"zip expansion": {name: "a.zip", content: zipOf("in.zip", zipOf("1.txt", zeros, "2.txt", zeros, "3.txt", zeros, "4.txt",
			zeros, "5.txt", zeros)), want: []string{"!whole file"}, says: "unpacks to more"},
		"zstd expansion": {name: "a.m2.zst", content: strings.Repeat(zstdOf(strings.Repeat("A", 32<<20)), 100),
			want: []string{"!whole file"}, says: "unpacks to more"},
	})
}

func TestMetadataIsJoined(t *testing.T) {
	prepare := func(content, key string) (Options, error) {
		options := Options{MetadataFile: "learners.csv", MetadataKey: key}
		err := options.Prepare(func(name string) File { return memoryFile(name, content) })
		sent, _ := json.Marshal(options) // as a worker gets them
		var received Options
		return received, errors.Join(err, json.Unmarshal(sent, &received))
	}
	options, err := prepare("Learners\nL1;File name\nes;Jose\xb4.TXT\nfr;b1\\two\nde;7\nit;corpus/b2/two.docx\n"+
		"pt;Ren\xe9e.txt\nnl;x9\n", "")
	if err != nil {
		t.Fatal(err)
	}
	archive := zipOf("007.txt", "", "a/jose´.txt", "", "b1/two.txt", "", "b2/two.txt", "", "b3/two.txt", "", "rene\u0301e.txt",
		"", "z.csv", "id,text\nX9,He go.")
	var got []string
	o := read(t, "a.zip", archive, options)
	for _, record := range o.records {
		got = append(got, record.Metadata["L1"])
	}
	if want := []string{"de", "es", "fr", "it", "", "pt", "nl"}; !slices.Equal(got, want) ||
		strings.Count(o.notes, "no row in learners.csv") != 1 {
		t.Errorf("got %q, want %q; notes: %s", got, want, o.notes)
	}
	for content, says := range map[string]string{"l1,age\nes,9\n": "--metadata-key",
		"file,l1\na.txt,es\nA,fr\n": "line 2 and line 3"} {
		if _, err := prepare(content, ""); !errors.Is(err, usererr.ErrOption) || !strings.Contains(err.Error(), says) {
			t.Errorf("%q gave %v", content, err)
		}
	}
}

func TestReadSheetAndText(t *testing.T) {
	for name, content := range map[string]string{
		"a.csv":  "My words\n\n Form ;Lemma\ncaf\xe9s;caf\xe9\nwent\n",
		"a.txt":  "\xFF\xFE" + encode(t, "utf-16le", "Form\tLemma\r\ncafés\tcafé\r\nwent\t\r\n"),
		"a.xlsx": workbookOf(t, nil, [][]any{{"Read me"}}, [][]any{{"Form", "Lemma"}, {"cafés", "café"}, {"went"}}),
	} {
		sheet, err := ReadSheet(memoryFile(name, content), nil)
		if err != nil || sheet.Column("lemma") != 1 ||
			!reflect.DeepEqual(sheet.Rows, [][]string{{"cafés", "café"}, {"went", ""}}) {
			t.Errorf("%s gave %+v, %v", name, sheet, err)
		}
	}
	if _, err := ReadSheet(memoryFile("a.csv", "a,b\n1,2\n1,2\n1,2,3\n"), nil); err == nil ||
		!strings.HasPrefix(err.Error(), "a.csv: line 4: ") {
		t.Errorf("a long row gave %v", err)
	}
	if text, err := ReadText(memoryFile("a.txt", "caf\xe9\r\n"), nil); text != "café\r\n" || err != nil {
		t.Errorf("got %q, %v", text, err)
	}
}

// BenchmarkRead shows that cost is linear: a size's MB/s should match the other's, for clean and broken files alike.
func BenchmarkRead(b *testing.B) {
	text := strings.Repeat("He go home, and I stay. ", 20)
	for _, kind := range []struct{ title, name, head, record string }{
		{"csv", "a.csv", "id,text\n", "1,\"" + text + "\n" + text + "\"\n"},
		{"csv-open-quotes", "a.csv", "id,text\n", "1,\"" + text + "\n"},
		{"csv-stray-quotes", "a.csv", "text,id\n", `"A "b" ` + text + "\",1\n"},
		{"jsonl", "a.jsonl", "", `{"id":1,"text":"` + text + "\"}\n"},
		{"xml", "a.xml", "<c>", `<essay id="1">` + text + "</essay>\n"},
	} {
		for _, records := range []int{2_000, 20_000} {
			content := kind.head + strings.Repeat(kind.record, records)
			b.Run(fmt.Sprint(kind.title, "/", records), func(b *testing.B) {
				b.SetBytes(int64(len(content)))
				for b.Loop() {
					if err := Read(memoryFile(kind.name, content), nil, func(Item) error { return nil }); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
