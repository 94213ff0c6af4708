package ingest

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
)

func TestJSON(t *testing.T) {
	const one, two = `{"id": "007", "text": "I like cats."}`, `{"ID": 12345678901234567890, "Text": "He go."}`
	both := []string{"007=I like cats.", "12345678901234567890=He go."}
	around := func(reject string) []string { return []string{both[0], reject, both[1]} }
	runExamples(t, map[string]example{
		"lines":           {name: "a.jsonl", content: "\uFEFF" + one + "\r\n\r\n// note\r\n" + two, want: both},
		"lines as .json":  {name: "a.json", content: one + "\n" + two, want: both},
		"array":           {name: "a.json", content: "[" + one + "," + two + ",]", want: both},
		"array as .jsonl": {name: "a.jsonl", content: "[\n" + one + ",\n" + two + "\n]\n", want: both},
		"indented": {name: "a.jsonl", content: strings.NewReplacer("{", "{\n ", ", ", ",\n ", "}",
			"\n}").Replace(one + "\n" + two), want: both},
		"wrapped": {name: "a.json", content: `{"name": "x", "essays": [` + one + "," + two + `], "n": 2}`, want: both},
		"one object": {name: "a.json", content: `{"notes": [{"text": "Good work."}], "text": "He go."}`,
			want: []string{"=He go."}},
		"strings": {name: "a.json", content: `["He go, I stay.", "Yes."]`, want: []string{"=He go, I stay.", "=Yes."}},
		"fields": {name: "a.jsonl", content: `{"text":"A\tb \u00e9` + "\t" +
			`","who":{"l1":"es","age":1.50},"tags":[1, "a"],"x":null,"y":NaN,}`, want: []string{"=A\tb é\t"},
			metadata: map[string]string{"who.l1": "es", "who.age": "1.50", "tags": `[1,"a"]`, "x": "", "y": ""}},
		"nested text": {name: "a.jsonl", content: `{"essay":{"text":"He go."}}`, want: []string{"=He go."}},
		"null text":   {name: "a.jsonl", content: one + "\n" + `{"id":2,"text":null}`, want: []string{both[0], "2="}},
		"no text key": {name: "a.jsonl", content: `{"story":"He go."}`, says: `--text-field "story"`},
		"broken line": {name: "a.jsonl", content: one + "\n{\"text\":\n" + two, want: around("!line 2"),
			says: "not valid JSON"},
		"broken first line": {name: "a.jsonl", content: "[1, 2]\n" + one, want: []string{"!line 1", both[0]}},
		"missing text": {name: "a.jsonl", content: one + "\n{\"id\":2}\n" + two, want: around("!line 2"),
			says: `no "text" key`},
		"number for text": {name: "a.jsonl", content: one + "\n{\"text\":2}\n" + two, want: around("!line 2"),
			says: "not text"},
		"bad bytes": {name: "a.jsonl", content: one + "\n{\"text\":\"a \xff\xfe b\"}\n" + two, want: around("!line 2"),
			says: "--encoding"},
		"too deep": {name: "a.jsonl", content: one + "\n{\"a\":" + strings.Repeat("[", 1e6) + "\n" + two,
			want: around("!line 2"), says: "deeper"},
		"broken element": {name: "a.json", content: "[\n " + one + ",\n {\"text\": \"a \"b},\n " + two + "\n]",
			want: around("!record 2, line 3")},
		"stray element": {name: "a.json", content: "[" + one + ",null," + two + "]", want: around("!record 2, line 1")},
		"array cut short": {name: "a.json", content: "[" + one + ",", want: []string{both[0], "!after record 1"},
			says: "cut short"},
	})
}

const teiSample = `<?xml version="1.0"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader><person role="writer" age="19"><langKnown tag="pt"/></person></teiHeader>
  <text><body>
    <div type="task"><p>Describe a pet.</p></div>
    <div type="answer">
      <p>My <choice>
          <sic>kat</sic><corr>cat</corr>
        </choice> is <del>bik</del> <hi>bi</hi>g.<note>Nice.</note> He
        sleep.</p>
      <p>Bye,<lb/>Ana</p>
    </div>
  </body></text>
</TEI>`

func TestXML(t *testing.T) {
	const answer = "My kat is big. He sleep.\n\nBye,\nAna"
	around := func(middle string) string {
		return "<corpus>\n<essay id=\"1\"><text>I like cats.</text></essay>\n" + middle +
			"\n<essay id=\"3\"><text>He go.</text></essay>\n</corpus>"
	}
	rejected := []string{"1=I like cats.", "!line 3", "3=He go."}
	runExamples(t, map[string]example{
		"TEI": {name: "a.xml", content: teiSample, want: []string{"a=" + answer}, says: "div[type=answer]",
			metadata: map[string]string{"path": "a.xml", "person.writer.age": "19", "langKnown.tag": "pt",
				"div.task": "Describe a pet.", "div.type": "answer"}},
		"TEI, unclear": {name: "a.xml", content: strings.Replace(teiSample, "answer", "part2", 1),
			says: `--text-field "div[type=part2]"`},
		"TEI, chosen": {name: "a.xml", content: teiSample, options: Options{TextField: "//body/div[@type='task']"},
			want: []string{"a=Describe a pet."}},
		"TEI, whole": {name: "a.xml", content: teiSample, options: Options{TextField: "body"},
			want: []string{"a=Describe a pet.\n\n" + answer}},
		"TEI, wrong": {name: "a.xml", content: teiSample, options: Options{TextField: "div[type=x]"}, says: "no such element"},
		"TEI corpus": {name: "a.xml", content: `<teiCorpus><TEI xml:id="x"><text><body><s><w>He</w><w>go</w></s></body>` +
			`</text></TEI><TEI xml:id="y"><text><body/></text></TEI></teiCorpus>`,
			want: []string{"x=He go", "y="}},
		"records": {name: "a.xml", content: `<c><learner l1="es"><age>9</age><row><id>007</id><level>B1</level>` +
			`<text> He go &amp; <![CDATA[<3]]>&nbsp;A & B </text></row></learner></c>`,
			want:     []string{"007= He go & <3\u00a0A & B "},
			metadata: map[string]string{"level": "B1", "learner.l1": "es", "age": "9"}},
		"text in the record": {name: "a.xml", content: `<c><essay id="1">He go.</essay><essay id="2"><p>A b.</p><p>C d.</p>` +
			`</essay></c>`, want: []string{"1=He go.", "2=A b.\n\nC d."}},
		"indented": {name: "a.xml", content: "<c><m>\n <original>\n  He go.\n </original>\n" +
			" <correction>He goes.</correction></m><m><original/></m></c>", want: []string{"=He go.", "="}},
		"named record": {name: "a.xml", content: `<c><r id="1">He go.</r><r id="2">A b.</r></c>`,
			options: Options{XMLRecord: "r"}, want: []string{"1=He go.", "2=A b."}},
		"no text element": {name: "a.xml", content: `<c><r>He go.</r></c>`, says: `--text-field "r"`},
		"declared encoding": {name: "a.xml", content: "<?xml version=\"1.0\" encoding=\"windows-1251\"?>" +
			"<text>I say \xe4\xe0.</text>", want: []string{"a=I say да."}},
		"undeclared": {name: "a.xml", content: "<?xml version=\"1.0\" encoding=\"UTF-8\"?><text>A caf\xe9.</text>",
			want: []string{"a=A café."}},
		"own entities stay": {name: "a.xml", content: `<!DOCTYPE t [<!ENTITY e "long">]><text>A &e; b.</text>`,
			want: []string{"a=A &e; b."}},
		"bare less-than": {name: "a.xml", content: around(`<essay id="2"><text>I < you</text></essay>`), want: rejected,
			says: "&lt;"},
		"unclosed child": {name: "a.xml", content: around(`<essay id="2"><text>I <b>like</text></essay>`), want: rejected,
			says: "<b> is not closed"},
		"unclosed record": {name: "a.xml", content: around(`<essay id="2"><text>I like</text>`), want: rejected,
			says: "</essay>"},
		"no text": {name: "a.xml", content: around(`<essay id="2"/>`), want: rejected,
			says: "no element with an essay"},
		"too deep": {name: "a.xml", content: around("<essay><text>" + strings.Repeat("<b>", 1e5) + "</text></essay>"),
			want: rejected, says: "deeper"},
		"cut short": {name: "a.xml", content: around("")[:90], want: []string{rejected[0], "!line 4"},
			says: "cut short"},
	})
}

func TestWord(t *testing.T) {
	tracked := wordOf(`<w:p><w:r><w:t xml:space="preserve">He </w:t></w:r><w:del><w:r><w:delText>go</w:delText></w:r></w:del>` +
		`<w:ins><w:r><w:t>goes</w:t></w:r></w:ins></w:p>`)
	runExamples(t, map[string]example{
		"runs": {name: "a.docx", want: []string{"a=Hel\tlo\nAna\n\nBye"}, content: wordOf(`
			<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr>
			<w:r><w:t>He</w:t></w:r>
			<w:r><w:t>l</w:t><w:tab/><w:t>lo</w:t><w:br/><w:instrText>PAGE</w:instrText><w:t>Ana</w:t></w:r></w:p><w:p/>
			<w:p><mc:Fallback><w:p><w:r><w:t>copy</w:t></w:r></w:p></mc:Fallback><w:r><w:t>Bye</w:t></w:r></w:p>`)},
		"changes accepted": {name: "a.docx", content: tracked, want: []string{"a=He goes"}, says: "--tracked-changes reject"},
		"changes rejected": {name: "a.docx", content: tracked, options: Options{TrackedChanges: "reject"},
			want: []string{"a=He go"}},
		"old format": {name: "a.docx", content: string(oleMagic) + "rest", want: []string{"!whole file"},
			says: "old Office format"},
		"not a zip": {name: "a.docx", content: "He go.", want: []string{"!whole file"}, says: "not a whole .docx"},
	})
}

// workbookOf makes a sheet of each table, named A, B and so on.
func workbookOf(t *testing.T, change func(*excelize.File), tables ...[][]any) string {
	t.Helper()
	book := excelize.NewFile()
	for i, rows := range tables {
		name := string(rune('A' + i))
		_, _ = book.NewSheet(name)
		for r, row := range rows {
			cell, _ := excelize.CoordinatesToCellName(1, r+1)
			if err := book.SetSheetRow(name, cell, &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	if change != nil {
		change(book)
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWorkbooks(t *testing.T) {
	first, second := [][]any{{"id", "text"}, {1, "I like cats."}}, [][]any{{"id", "text"}, {2, "He go."}}
	formats := workbookOf(t, func(book *excelize.File) {
		zeros := "000"
		style, _ := book.NewStyle(&excelize.Style{CustomNumFmt: &zeros})
		_ = book.SetCellStyle("A", "B4", "B4", style)
		date, _ := book.NewStyle(&excelize.Style{NumFmt: 14})
		_ = book.SetCellStyle("A", "E4", "E4", date)
	}, [][]any{{"Essays"}, {}, {nil, "ID", "Text", "score", "day"}, {nil, 7, " He go.\nYes ", 3.5, 45352}, {},
		{nil, 266504089831234}})
	runExamples(t, map[string]example{
		"as Excel shows it": {name: "a.xlsx", content: formats, want: []string{"007= He go.\nYes ", "266504089831234="},
			metadata: map[string]string{"score": "3.5", "day": "2024-03-01"}},
		"notes first": {name: "a.xlsx", content: workbookOf(t, nil, [][]any{{"Read me"}, {"Made in May."}}, first),
			want: []string{"1=I like cats."}},
		"two sheets": {name: "a.xlsx", content: workbookOf(t, nil, first, second), says: "--sheet"},
		"one chosen": {name: "a.xlsx", content: workbookOf(t, nil, first, second), options: Options{Sheet: "b"},
			want: []string{"2=He go."}},
		"all": {name: "a.xlsx", content: workbookOf(t, nil, first, second), options: Options{Sheet: "all"},
			want:     []string{"1=I like cats.", "2=He go."},
			metadata: map[string]string{"sheet": "A"}},
		"no such sheet": {name: "a.xlsx", content: workbookOf(t, nil, first), options: Options{Sheet: "9"},
			says: "no such sheet"},
		"named .csv": {name: "a.csv", content: workbookOf(t, nil, first), want: []string{"1=I like cats."}},
	})
}

func TestParquet(t *testing.T) {
	type learner struct {
		L1 string `parquet:"l1"`
	}
	type essayRow struct {
		ID      int64             `parquet:"id"`
		Text    *string           `parquet:"text"`
		Score   float64           `parquet:"score"`
		Fee     int64             `parquet:"fee,decimal(2:10)"`
		Day     int32             `parquet:"day,date"`
		Time    time.Time         `parquet:"time,timestamp(millisecond)"`
		Tags    []string          `parquet:"tags,list"`
		Learner learner           `parquet:"learner"`
		More    map[string]string `parquet:"more"`
	}
	text, broken := "He go.", "He go to the caf\xe9."
	var file bytes.Buffer
	err := parquet.Write(&file, []essayRow{
		{7, &text, 3.5, 1250, 1, time.UnixMilli(1500), []string{"a", "b"}, learner{"es"}, map[string]string{"k": "v"}},
		{ID: 8, Text: &broken}, {ID: 9},
	})
	if err != nil {
		t.Fatal(err)
	}
	runExamples(t, map[string]example{
		"types": {name: "a.parquet", content: file.String(), want: []string{"7=He go.", "!row 2", "9="},
			metadata: map[string]string{
				"score": "3.5", "fee": "12.50", "day": "1970-01-02", "time": "1970-01-01 00:00:01.5", "tags": `["a","b"]`,
				"learner.l1": "es", "more.k": "v",
			}},
		"cut short": {name: "a.parquet", content: file.String()[:100], want: []string{"!whole file"},
			says: "not a whole Parquet file"},
	})
}

func TestGivenSentences(t *testing.T) {
	word := func(id, form string) string { return id + "\t" + form + strings.Repeat("\t_", 8) + "\n" }
	run := strings.TrimSpace(strings.Repeat("a b\n", runSentences))
	runExamples(t, map[string]example{
		"M2": {name: "a.m2", content: "S He go .\r\nA 1 2|||R:VERB|||goes|||REQUIRED|||-NONE-|||0\r\n\r\nS Yes  !",
			want: []string{"=He go .\nYes !"}},
		"long run":       {name: "a.m2", content: strings.Repeat("S a b\n\n", runSentences+1), want: []string{"=" + run, "=a b"}},
		"empty sentence": {name: "a.m2", content: "S a\n\nS \n\nS b\n", want: []string{"=a", "=", "=b"}},
		"stray line":     {name: "a.m2", content: "S a\n\nb\n\nS c\n", want: []string{"=a", "!line 3", "=c"}},
		"CoNLL-U": {name: "a.conllu", want: []string{"x=di la #", "y=a\nb"},
			content: "# newdoc id = x\n" + word("1-2", "della") + word("1", "di") +
				word("2", "la") + word("2.1", "gone") + word("3", "#") + "\n# newdoc id = y\n" + word("1", "a") + word("1", "b")},
		"marked stays whole": {name: "a.conllu", content: "# newdoc\n" +
			strings.Repeat(word("1", "a")+word("2", "b")+"\n", runSentences+1), want: []string{"=" + run + "\na b"}},
		"broken sentence": {name: "a.conllu", content: word("1", "a") + "\n" + word("1", "b") + "2 c\n\n" + word("1", "d"),
			want: []string{"=a", "!line 3", "=d"}, says: "line 4"},
	})
	spaced := read(t, "a.conllu", word("1", "10 000")+word("2", "men"), Options{}).records[0].Essay()
	if !spaced.Given || len(spaced.Sentences[0].Tokens) != 2 {
		t.Errorf("a word with a space became %+v", spaced)
	}
}
