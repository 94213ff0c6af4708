package ingest

import (
	"os"
	"strings"
	"testing"
)

func savedByLibreOffice(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile("testdata/libreoffice/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// The source has a header, a footer, a footnote, a comment, and text hidden both directly and by a style.
func TestDocumentsThatLibreOfficeSaved(t *testing.T) {
	paragraphs := []string{
		"My holiday", "We goed to a café in Łódź and it wasn’t {cheap} <3.",
		"My freind said “да” 😀 at the office, and then we walked a very long way to the well-known fortress " +
			"where the first flags of the fifteenth century are kept.",
		"Swiming", "Left", "Right", "Bye,\nAna",
	}
	examples := map[string]example{
		"html": {name: "a.html", content: savedByLibreOffice(t, "essay.html"),
			want: []string{"a=" + strings.Join(paragraphs, "\n\n")}},
		"ods": {name: "a.ods", content: savedByLibreOffice(t, "essays.ods"),
			want:     []string{"007=He go.  Yes.\nBye", "8=I like cats."},
			metadata: map[string]string{"first": "3.5", "second": "3.5"}, says: "hidden sheets"},
	}
	for _, ending := range []string{"odt", "docx", "rtf"} {
		name, tracked := "a."+ending, savedByLibreOffice(t, "tracked."+ending)
		examples[ending] = example{name: name, content: savedByLibreOffice(t, "essay."+ending),
			want: []string{"a=" + strings.Join(paragraphs, "\n")}, says: "hidden text"}
		examples[ending+", accepted"] = example{name: name, content: tracked,
			want: []string{"a=He walks home.  Yes\tno."}, says: "--tracked-changes reject"}
		examples[ending+", rejected"] = example{name: name, content: tracked, options: Options{TrackedChanges: "reject"},
			want: []string{"a=He go home.  Yes\tno."}}
	}
	runExamples(t, examples)
	sheet, err := ReadSheet(memoryFile("a.ods", savedByLibreOffice(t, "essays.ods")), nil)
	if err != nil || len(sheet.Rows) != 2 || sheet.Positions[1] != "row 6" {
		t.Errorf("got %+v, %v", sheet, err)
	}
}

func openDocumentOf(kind, body string) string {
	return zipOf("mimetype", openDocumentType+kind, "content.xml", "<document><body>"+body+"</body></document>")
}

func TestOtherDocuments(t *testing.T) {
	rejected := []string{"!whole file"}
	sheetOf := func(rows, columns string) string {
		return openDocumentOf("spreadsheet", `<table><table-row number-rows-repeated="`+rows+`">`+
			`<table-cell number-columns-repeated="`+
			columns+`"><p>He go.</p></table-cell></table-row></table>`)
	}
	runExamples(t, map[string]example{
		"code pages": {name: "a.rtf", want: []string{"a=š да 日本\nx"},
			content: `{\rtf1\ansi\ansicpg1257{\fonttbl{\f1\fcharset204 A;}` +
				`{\f2\fcharset128 B;}}\'f0 {\f1 \'e4\'e0} {\f2\'93\'fa\'96\{}\` + "\n" + `{\pict\bin2 }}}{\v a\v0 x}}`},
		"RTF cut short": {name: "a.rtf", content: `{\rtf1 He go`, want: rejected, says: "cut short"},
		"RTF too deep":  {name: "a.rtf", content: `{\rtf1` + strings.Repeat("{", 1000), want: rejected, says: "deeper"},
		"text too deep": {name: "a.odt", content: openDocumentOf("text", strings.Repeat("<span>", 1000)), want: rejected,
			says: "deeper"},
		"many spaces": {name: "a.odt", content: openDocumentOf("text", "<p>"+strings.Repeat(`<s c="999999999"/>`, 20)+"</p>"),
			want: rejected, says: "limit of 10 MB"},
		"many rows":    {name: "a.ods", content: sheetOf("999999", "9999"), want: rejected, says: "unpacks to more"},
		"many columns": {name: "a.ods", content: sheetOf("1", "999999"), want: rejected, says: "more fields"},
		"declared encoding": {name: "a.htm", content: "<html><meta charset=windows-1251><title>A</title>" +
			"<p>I say \xe4\xe0 &lt;b&gt;x&lt;/b&gt;.",
			want: []string{"a=I say да <b>x</b>."}},
		"a report is no essay": {name: "a.zip",
			content: zipOf("r.html", "<title>a · emend report</title>", "README.html", "<p>Hi", "1.txt", "A"),
			want:    []string{"1=A"}},
	})
}
