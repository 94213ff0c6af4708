package ingest_test

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"io/fs"
	"reflect"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/models"
	"github.com/emend-nlp/emend/schemas"
)

type sample struct {
	ID   string `json:"id" parquet:"id"`
	Text string `json:"text" parquet:"text"`
}

var samples = []sample{
	{"007", "He go to the libary every days.\n\nI like it becuase it is \"quiet\", and the café is <cheap> & good; really."},
	{"008", "My freind doesn’t have alot of time."},
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func zipped(members map[string]string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range members {
		must(io.WriteString(must(archive.Create(name)), content))
	}
	must(0, archive.Close())
	return out.String()
}

func delimited(comma rune) string {
	var out strings.Builder
	writer := csv.NewWriter(&out)
	writer.Comma = comma
	must(0, writer.Write([]string{"id", "text"}))
	for _, s := range samples {
		must(0, writer.Write([]string{s.ID, s.Text}))
	}
	writer.Flush()
	return out.String()
}

// everyFormat maps a file name to the samples as that file holds them.
func everyFormat() map[string]string {
	var lines, plain, tei string
	texts, documents, book := map[string]string{}, map[string]string{}, excelize.NewFile()
	must(0, book.SetSheetRow("Sheet1", "A1", &[]string{"id", "text"}))
	for i, s := range samples {
		escaped := html.EscapeString(s.Text)
		lines += string(must(json.Marshal(s))) + "\n"
		plain += fmt.Sprintf("<essay id=%q>%s</essay>", s.ID, escaped)
		tei += fmt.Sprintf("<TEI xml:id=%q><text><body>\n  <p>%s</p>\n</body></text></TEI>", s.ID,
			strings.ReplaceAll(escaped, "\n\n", "</p>\n  <p>"))
		texts[s.ID+".txt"] = s.Text
		paragraphs := strings.ReplaceAll(escaped, "\n", "</w:t></w:r></w:p><w:p><w:r><w:t>")
		documents[s.ID+".docx"] = zipped(map[string]string{"word/document.xml": "<w:body><w:p><w:r><w:t>" + paragraphs +
			"</w:t></w:r></w:p></w:body>"})
		must(0, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &[]string{s.ID, s.Text}))
	}
	var table, packed bytes.Buffer
	must(0, parquet.Write(&table, samples))
	packer := gzip.NewWriter(&packed)
	must(io.WriteString(packer, lines))
	must(0, packer.Close())
	return map[string]string{
		"a.csv": delimited(','), "a.tsv": delimited('\t'), "a.xlsx": must(book.WriteToBuffer()).String(),
		"western.csv": must(charmap.Windows1252.NewEncoder().String(delimited(';'))),
		"unicode.txt": must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(delimited('\t'))),
		"a.jsonl":     lines, "a.json": string(must(json.MarshalIndent(samples, "", " "))), "a.parquet": table.String(),
		"a.xml": "<corpus>" + plain + "</corpus>", "a.tei": "<teiCorpus>" + tei + "</teiCorpus>",
		"texts.zip": zipped(texts), "documents.zip": zipped(documents),
		"a.jsonl.gz": packed.String(), "a.csv.zst": string(must(zstd.NewWriter(nil)).EncodeAll([]byte(delimited(',')), nil)),
		ingest.Stdin: delimited(','),
	}
}

func annotate(t *testing.T, english *engine.Engine, name, content string) (rows tabulate.Rows) {
	t.Helper()
	file := ingest.File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(content)), nil }}
	must(0, ingest.Read(file, nil, func(item ingest.Item) error {
		if item.Record != nil {
			e := item.Record.Essay()
			english.Annotate(e)
			rows.Add(schemas.Document{DocID: item.Record.ID}, e)
		} else if item.Note == nil {
			t.Errorf("%s gave %v %v", name, item.Reject, item.Skipped)
		}
		return nil
	}))
	return rows
}

func TestEveryFormatGivesTheSameRows(t *testing.T) {
	english := must(engine.New(must(fs.Sub(models.Files, "en")), essay.Options{MinConfidence: essay.DefaultMinConfidence}))
	var want tabulate.Rows
	for _, s := range samples {
		e := &essay.Essay{Text: s.Text}
		english.Annotate(e)
		want.Add(schemas.Document{DocID: s.ID}, e)
	}
	if len(want.Edits) == 0 {
		t.Fatal("the samples have no edits to compare")
	}
	for name, content := range everyFormat() {
		if got := annotate(t, english, name, content); !reflect.DeepEqual(got, want) {
			t.Errorf("%s gave other rows, for %+v", name, got.Documents)
		}
	}

	// M2 and CoNLL-U fix the words and so have other offsets, but must agree with each other.
	var m2, conllu string
	for _, token := range want.Tokens {
		if token.Token == 1 {
			m2, conllu = m2+"\n\nS", conllu+"\n"
		}
		m2 += " " + token.Form
		conllu += fmt.Sprintf("%d\t%s%s\n", token.Token, token.Form, strings.Repeat("\t_", 8))
	}
	fromM2, fromCoNLLU := annotate(t, english, "a.m2", m2), annotate(t, english, "a.conllu", conllu)
	if len(fromM2.Tokens) != len(want.Tokens) || len(fromM2.Edits) == 0 || !reflect.DeepEqual(fromM2, fromCoNLLU) {
		t.Errorf("M2 gave %+v\nand CoNLL-U %+v", fromM2.Documents, fromCoNLLU.Documents)
	}
}
