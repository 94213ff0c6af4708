package output

import (
	"bytes"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/storage"
	"github.com/emend-nlp/emend/schemas"
)

// sample fills every column. testdata/format-2 holds sample("a") and sampleReject, so their values must stay.
func sample(id string) *Document {
	d := firstFormatSample(id)
	d.Tokens[1].ErrorProbability = new(0.875)
	d.Sentences[0].ReferenceAnnotators, d.Sentences[0].ErrorsEstimated = 2, new(1.25)
	d.EstimatedByType = map[string]float64{"R:SPELL": 1, "R:VERB": 0.25}
	d.CorrectedTokens = []schemas.CorrectedToken{{
		DocID: id, Sentence: 1, Token: 2, CharStart: 4, CharEnd: 10, Form: "writes", Norm: "writes", Lemma: "write",
		UPOS: "VERB", XPOS: "VBZ", Feats: "Person=3", Head: new(int32(0)), Deprel: "root", WrittenToken: new(int32(2)),
	}}
	d.ReferenceEdits = []schemas.ReferenceEdit{{
		DocID: id, Sentence: 1, CharStart: 4, CharEnd: 9, Original: "writs", Replacement: "wrote", Type: "TV", Annotator: "1",
		Corrected: true, Alternatives: []string{"wrote", "writes"},
	}}
	return d
}

// testdata/format-1 holds firstFormatSample("a") and sampleReject, so their values must stay.
func firstFormatSample(id string) *Document {
	return &Document{
		Document: schemas.Document{
			DocID: id, SourceID: "007", Source: "essays.csv", Text: "Zoë writs", NormalizedText: "Zoë writes",
			CorrectedText: "Zoë writes", Metadata: map[string]string{"level": "A2", "note": ""},
		},
		Sentences: []schemas.Sentence{{DocID: id, Sentence: 1, CharEnd: 9, Text: "Zoë writs", CorrectedText: "Zoë writes"}},
		Tokens: []schemas.Token{
			{DocID: id, Sentence: 1, Token: 1, CharEnd: 3, Form: "Zoë", Norm: "Zoë", Corrected: "Zoë", Lemma: "Zoë",
				UPOS: "PROPN", XPOS: "NNP"},
			{
				DocID: id, Sentence: 1, Token: 2, CharStart: 4, CharEnd: 9, Form: "writs", Norm: "writes", Corrected: "writes",
				Lemma: "write",
				UPOS:  "VERB", XPOS: "VBZ", Feats: "Person=3", Head: new(int32(0)), Deprel: "root", ErrorType: "R:SPELL",
				Confidence: 0.75, LemmaConfidence: 0.5, Reviewed: true,
			},
		},
		Edits: []schemas.Edit{{
			DocID: id, Sentence: 1, CharStart: 4, CharEnd: 9, Original: "writs", Replacement: "writes", Type: "R:SPELL",
			Module: "spelling", Confidence: 0.75, Applied: true, Alternatives: []string{"writes", "waits"}, Reviewed: true,
		}},
	}
}

var sampleReject = schemas.Reject{Source: "essays.csv", Position: "line 3", Reason: "too many cells", Record: "a,b,c"}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, dir string, overwrite bool, documents ...*Document) error {
	w, err := Create(t.Context(), dir, Manifest{}, overwrite)
	if err != nil {
		return err
	}
	defer w.Close(t.Context())
	for _, document := range documents {
		must(t, w.Add(t.Context(), document))
	}
	must(t, w.Reject(t.Context(), sampleReject))
	return w.Commit(t.Context())
}

func read(t *testing.T, dir string) (documents []*Document, err error) {
	folder, err := Open(t.Context(), dir)
	if err != nil {
		return nil, err
	}
	for document, err := range folder.Documents(t.Context()) {
		if err != nil {
			return nil, err
		}
		documents = append(documents, document)
	}
	for reject, err := range folder.Rejects(t.Context()) {
		if err != nil || reject != sampleReject {
			t.Errorf("got the reject %+v, %v", reject, err)
		}
	}
	return documents, nil
}

func files(t *testing.T, dir string) (names []string) {
	entries, err := storage.List(t.Context(), dir)
	must(t, err)
	for _, entry := range entries {
		names = append(names, storage.Rel(dir, entry.Path))
	}
	return names
}

// threeParts has a document with no rows between two that fill a part each.
func threeParts() []*Document {
	documents := []*Document{sample("z"), sample("empty"), sample("y"), sample("x")}
	documents[0].Text, documents[2].Text = strings.Repeat("a", PartBytes), strings.Repeat("b", PartBytes)
	documents[1].Sentences, documents[1].Tokens, documents[1].Edits = []schemas.Sentence{}, []schemas.Token{}, []schemas.Edit{}
	documents[1].ReferenceEdits = []schemas.ReferenceEdit{}
	return documents
}

func TestRoundTrip(t *testing.T) {
	dir, want := t.TempDir(), threeParts()
	must(t, write(t, dir, false, want...))
	got, err := read(t, dir)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%d documents came back changed: %v", len(got), err)
	}
	folder, err := Open(t.Context(), dir)
	must(t, err)
	counts := Counts{
		Records: 5, Documents: 4, Sentences: 3, Tokens: 6, Edits: 3, Rejects: 1, ReferenceEdits: 3, CorrectedTokens: 4,
		AppliedEdits: 3, AppliedByType: map[string]int64{"R:SPELL": 3},
	}
	if m := folder.Manifest; m.Parts != 3 || !reflect.DeepEqual(m.Counts, counts) || len(files(t, dir)) != 3*len(tables)+1 {
		t.Errorf("got %+v and the files %q", m, files(t, dir))
	}
}

func TestEveryFormatStillReads(t *testing.T) {
	for dir, want := range map[string]*Document{"testdata/format-1": firstFormatSample("a"), "testdata/format-2": sample("a")} {
		if got, err := read(t, dir); err != nil || !reflect.DeepEqual(got, []*Document{want}) {
			t.Errorf("%s: got %+v, %v", dir, got, err)
		}
	}
}

func TestDuplicatesAreCountedOverAllParts(t *testing.T) {
	dir := t.TempDir()
	var receipts []Receipt
	for number, texts := range [][]string{{"A", "", "B"}, {"", "C", "B\n", "A"}} {
		part := NewPart()
		for i, text := range texts {
			part.Add(&Document{Document: schemas.Document{DocID: fmt.Sprint(number, ".", i), Text: text}})
		}
		receipt, err := part.Save(t.Context(), dir, number, number == 1)
		must(t, err)
		receipts = append(receipts, receipt)
	}
	notes, err := NoteDuplicates(t.Context(), dir, receipts)
	if err != nil || len(notes) != 1 || notes[0].First != "1.2" || !strings.HasPrefix(notes[0].Text, "2 essays are duplicates") {
		t.Errorf("got %+v, %v", notes, err)
	}
	if notes, err := NoteDuplicates(t.Context(), dir, receipts[:1]); notes != nil || err != nil {
		t.Errorf("with no duplicates, got %+v, %v", notes, err)
	}
}

func TestOnlyEncodingsThatOldReadersKnow(t *testing.T) {
	dir := t.TempDir()
	must(t, write(t, dir, false, sample("a")))
	for _, table := range tables {
		data, err := os.ReadFile(partPath(dir, table, 0))
		must(t, err)
		file, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
		must(t, err)
		for _, column := range file.Metadata().RowGroups[0].Columns {
			for _, encoding := range column.MetaData.Encoding {
				if !slices.Contains([]format.Encoding{format.Plain, format.RLE, format.RLEDictionary}, encoding) {
					t.Errorf("%s.%v uses %v", table, column.MetaData.PathInSchema, encoding)
				}
			}
		}
	}
}

func TestDamageIsReported(t *testing.T) {
	for want, damage := range map[string]func(dir string) error{
		"part-00001.parquet is missing": func(dir string) error { return os.Remove(partPath(dir, tokensTable, 1)) },
		"part-00001.parquet is damaged": func(dir string) error { return os.Truncate(partPath(dir, editsTable, 1), 100) },
		"checksum is not the manifest's": func(dir string) error {
			return os.Rename(partPath(dir, rejectsTable, 2), partPath(dir, editsTable, 0))
		},
		"unknown document": func(dir string) error { // in a folder with no checksums
			must(t, writeJSON(t.Context(), storage.Join(dir, manifestFile), Manifest{FormatVersion: 1, Parts: 3}))
			return os.Rename(partPath(dir, tokensTable, 2), partPath(dir, tokensTable, 0))
		},
		"has no manifest.json": func(dir string) error { return os.Remove(storage.Join(dir, manifestFile)) },
		"install a newer emend": func(dir string) error {
			return writeJSON(t.Context(), storage.Join(dir, manifestFile), Manifest{FormatVersion: schemas.FormatVersion + 1})
		},
	} {
		dir := t.TempDir()
		must(t, write(t, dir, false, threeParts()...))
		must(t, damage(dir))
		if _, err := read(t, dir); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestOverwriteRemovesOnlyOurFiles(t *testing.T) {
	dir, theirs := t.TempDir(), []string{"notes.txt", "tokens/notes.txt", "_unfinished/notes.txt"}
	must(t, write(t, dir, false, threeParts()...))
	for _, name := range theirs {
		must(t, storage.WriteFile(t.Context(), storage.Join(dir, name), nil))
	}
	if err := write(t, dir, false); !usererr.Is(err) {
		t.Errorf("without overwrite: %v", err)
	}
	must(t, write(t, dir, true, sample("a")))
	left := files(t, dir)
	if len(left) != len(theirs)+len(tables)+1 ||
		slices.ContainsFunc(theirs, func(name string) bool { return !slices.Contains(left, name) }) {
		t.Errorf("left %q", left)
	}
}

func TestResultsStayUntilTheNewOnesAreWhole(t *testing.T) {
	dir := t.TempDir()
	must(t, write(t, dir, false, sample("old")))
	before := files(t, dir)
	w, err := Create(t.Context(), dir, Manifest{}, true)
	must(t, err)
	for _, document := range threeParts() {
		must(t, w.Add(t.Context(), document))
	}
	if got, err := read(t, dir); err != nil || len(got) != 1 || IsFinished(t.Context(), dir) {
		t.Errorf("while they are being replaced, got %d documents, %v", len(got), err)
	}
	w.Close(t.Context())
	if got, err := read(t, dir); err != nil || len(got) != 1 || !slices.Equal(files(t, dir), before) {
		t.Errorf("after a failure, got %d documents, %v and %q", len(got), err, files(t, dir))
	}
}

func TestAReplacementThatStopsHalfwayIsFinishedByTheNextRun(t *testing.T) {
	dir, want := t.TempDir(), threeParts()
	must(t, write(t, dir, false, sample("old")))
	obstacle := storage.Join(partPath(dir, tokensTable, 1), ".obstacle")
	must(t, storage.WriteFile(t.Context(), obstacle, nil))
	if err := write(t, dir, true, want...); err == nil {
		t.Fatal("a folder did not stop the move")
	}
	if _, err := read(t, dir); !strings.Contains(fmt.Sprint(err), "unfinished run") {
		t.Errorf("reading a mix of two runs gave %v", err)
	}
	must(t, os.RemoveAll(partPath(dir, tokensTable, 1)))
	claim, err := Take(t.Context(), dir, storage.LockOptions{})
	must(t, err)
	claim.Release(t.Context())
	if got, err := read(t, dir); err != nil || !reflect.DeepEqual(got, want) || len(files(t, dir)) != 3*len(tables)+1 {
		t.Errorf("got %d documents, %v and %q", len(got), err, files(t, dir))
	}
}

func TestAPartCutShortDuringTheRunGetsNoManifest(t *testing.T) {
	dir := t.TempDir()
	receipt, err := NewPart().Save(t.Context(), dir, 0, false)
	must(t, err)
	must(t, os.Truncate(partPath(dir, editsTable, 0), 10))
	if err := Finish(t.Context(), dir, Manifest{}, nil, []Receipt{receipt}); !strings.Contains(fmt.Sprint(err), "or changed") {
		t.Errorf("got %v", err)
	}
}

func TestLookalikesAreNeverReplaced(t *testing.T) {
	for _, name := range []string{manifestFile, "tokens/part-00000.parquet"} {
		dir := t.TempDir()
		must(t, storage.WriteFile(t.Context(), storage.Join(dir, name), []byte(`{"name": "theirs"}`)))
		if err := write(t, dir, true); !usererr.Is(err) || !slices.Equal(files(t, dir), []string{name}) {
			t.Errorf("%s: %v, leaving %q", name, err, files(t, dir))
		}
	}
}

func TestUncommittedFolderIsRefusedThenRemoved(t *testing.T) {
	dir := storage.Join(t.TempDir(), "out")
	w, err := Create(t.Context(), dir, Manifest{}, false)
	must(t, err)
	for _, document := range threeParts() {
		must(t, w.Add(t.Context(), document))
	}
	if _, err := Open(t.Context(), dir); !strings.Contains(fmt.Sprint(err), "unfinished run") {
		t.Errorf("reading it: %v", err)
	}
	if err := write(t, dir, true); !strings.Contains(fmt.Sprint(err), "in use") {
		t.Errorf("writing it: %v", err)
	}
	w.Close(t.Context())
	if _, err := os.Stat(dir); !os.IsNotExist(err) {
		t.Errorf("left %q", files(t, dir))
	}
}

func BenchmarkPart(b *testing.B) {
	document := sample("essays.csv#0000001")
	token := document.Tokens[1]
	for i := range 500 {
		word := fmt.Sprint("word", i*i%997)
		token.Form, token.Norm, token.Corrected, token.Lemma, token.CharStart = word, word, word, word, int32(i)
		document.Tokens = append(document.Tokens, token)
	}
	const documents = 400
	dir := b.TempDir()
	for b.Loop() {
		part := NewPart()
		for range documents {
			part.Add(document)
		}
		if _, err := part.Save(b.Context(), dir, 0, false); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*documents*len(document.Tokens)), "ns/token")
}
