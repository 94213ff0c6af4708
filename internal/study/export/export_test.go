package export

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/lang/engine"
	"github.com/emend-nlp/emend/schemas"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func tabulated(about schemas.Document, e *essay.Essay) *output.Document {
	var rows tabulate.Rows
	rows.Add(about, e)
	return &output.Document{
		Document: rows.Documents[0], Sentences: rows.Sentences, Tokens: rows.Tokens, Edits: rows.Edits,
		ReferenceEdits: rows.ReferenceEdits,
	}
}

// unparsed makes each token a word that is its own lemma.
func unparsed(e *essay.Essay) *essay.Essay {
	if !e.Given {
		e.Sentences = engine.Tokenizer("en").Split(e.Text)
	}
	for i := range e.Sentences {
		s := &e.Sentences[i]
		for j, span := range s.Tokens {
			s.Words = append(s.Words, essay.Word{
				First: int32(j), Last: int32(j), Norm: span.In(e.Text), Lemma: span.In(e.Text), UPOS: "X",
			})
		}
	}
	return e
}

func edit(start, end int32, replacement, kind string) essay.Edit {
	return essay.Edit{
		Span: essay.Span{Start: start, End: end}, Replacement: replacement, Type: kind, Confidence: 0.75, Applied: true,
	}
}

// learner has a cut token, a word in pieces, a misspelling, an insertion and a fused token.
func learner() *output.Document {
	spans := func(offsets ...int32) (spans []essay.Span) {
		for i := 0; i < len(offsets); i += 2 {
			spans = append(spans, essay.Span{Start: offsets[i], End: offsets[i+1]})
		}
		return spans
	}
	word := func(first, last int32, norm, lemma, upos, feats string, head int32, deprel string) essay.Word {
		return essay.Word{
			First: first, Last: last, Norm: norm, Lemma: lemma, UPOS: upos, Feats: feats, Head: head, Deprel: deprel,
		}
	}
	respellings := []essay.Edit{
		edit(3, 7, "writes", "R:SPELL"), edit(8, 12, "a lot", "R:ORTH"), edit(13, 21, "without", "R:ORTH"),
	}
	doubtful := edit(0, 2, "She", "R:PRON")
	doubtful.Applied = false
	about := schemas.Document{
		DocID: "b1/my essay.txt#0000001", SourceID: "007", Source: "in/b1/my essay.txt",
		Metadata: map[string]string{"path": "b1/my essay.txt"},
	}
	return tabulated(about,
		&essay.Essay{Text: "He rits alot with out pén.\r\n\r\ndella", Sentences: []essay.Sentence{{
			Tokens: spans(0, 2, 3, 7, 8, 9, 9, 12, 13, 17, 18, 21, 22, 26, 26, 27),
			Words: []essay.Word{
				word(0, 0, "He", "he", "PRON", "", 2, "nsubj"),
				word(1, 1, "writes", "write", "VERB", "Tense=Pres|VerbForm=Fin", 0, "root"),
				word(2, 2, "a", "a", "DET", "", 4, "det"), word(3, 3, "lot", "lot", "NOUN", "", 2, "obj"),
				word(4, 5, "without", "without", "ADP", "", 6, "case"),
				word(6, 6, "pén", "pén", "NOUN", "", 2, "obl"), word(7, 7, ".", ".", "PUNCT", "", 2, "punct"),
			},
			Respellings: respellings, Edits: slices.Concat([]essay.Edit{doubtful}, respellings,
				[]essay.Edit{edit(22, 22, "a ", "M:DET")}),
		}, {
			Tokens: spans(31, 36),
			Words:  []essay.Word{word(0, 0, "di", "di", "ADP", "", 2, "case"), word(0, 0, "la", "il", "DET", "", 0, "root")},
		}}})
}

const hostileText = "=1+1 </s> a|||b & \"x\";y\t@me\u0085# no\x1cline\u2028-2+3 |\r\n<text id=\"x\">"

func hostile() *output.Document {
	e := unparsed(&essay.Essay{Text: hostileText})
	e.Sentences[0].Edits = []essay.Edit{edit(0, 1, "|||\t|", "R:OTHER")}
	e.Reference.Edits = []essay.ReferenceEdit{{Corrections: []string{"=1"}, Type: "@x"}}
	return tabulated(schemas.Document{DocID: "a\n.csv#0000001", SourceID: "../../x", Metadata: map[string]string{
		"=cmd": "+1", "1 Vanus (täis)": "-3", "ID": "\"><b>\n", "text": "\t=2", "path": "/etc/x",
		"long": strings.Repeat("x", maxLabel+1),
	}}, e)
}

func given(id string, edits []essay.Edit, sentences ...[]string) *output.Document {
	e := unparsed(essay.FromWords(sentences))
	if edits != nil {
		e.Sentences[0].Edits = edits
	}
	return tabulated(schemas.Document{DocID: id, Metadata: map[string]string{ingest.GivenKey: "m2"}}, e)
}

func folderOf(t *testing.T, documents ...*output.Document) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	inputs := output.Inputs{Paths: []string{filepath.Join(dir, "..", "essays.csv")}}
	manifest := output.Manifest{Model: output.Model{Language: "en"}, Inputs: inputs}
	w := must(output.Create(t.Context(), dir, manifest, false))
	defer w.Close(t.Context())
	for _, d := range documents {
		must(0, w.Add(t.Context(), d))
	}
	must(0, w.Reject(t.Context(), schemas.Reject{Source: "a.csv", Position: "line 2", Reason: "broken", Record: "=1"}))
	must(0, w.Commit(t.Context()))
	return dir
}

func exported(t *testing.T, request Request, documents ...*output.Document) string {
	t.Helper()
	var out, messages bytes.Buffer
	request.Dirs = []string{folderOf(t, documents...)}
	if err := Run(t.Context(), request, &out, &messages); err != nil {
		t.Fatal(err)
	}
	if request.Table != "rejects" && !strings.Contains(messages.String(), "rejected records (1)") {
		t.Errorf("no warning of the reject in %q", messages.String())
	}
	return out.String()
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCoNLLU(t *testing.T) {
	got := exported(t, Request{Format: "conllu"}, learner(), given("empty", nil))
	expect(t, strings.ReplaceAll(got, "\t", "  "), `# newdoc id = b1%2Fmy%20essay.txt#0000001
# meta::source_id = 007
# meta::path = b1/my essay.txt
# newpar
# sent_id = b1%2Fmy%20essay.txt#0000001-1
# text = He rits alot with out pén.
1  He  he  PRON  _  _  2  nsubj  _  _
2  rits  write  VERB  _  Tense=Pres|Typo=Yes|VerbForm=Fin  0  root  _  `+
		`Confidence=0.75|Corrected=writes|CorrectForm=writes|ErrorType=R:SPELL
3  a  a  DET  _  _  4  det  _  Confidence=0.75|CorrectSpaceAfter=Yes|ErrorType=R:ORTH|SpaceAfter=No
4  lot  lot  NOUN  _  _  2  obj  _  Confidence=0.75|ErrorType=R:ORTH
5  with  without  ADP  _  Typo=Yes  7  case  _  Confidence=0.75|Corrected=without|CorrectForm=without|ErrorType=R:ORTH
6  out  _  X  _  _  5  goeswith  _  Confidence=0.75|Corrected=_|ErrorType=R:ORTH
7  pén  pén  NOUN  _  _  2  obl  _  Confidence=0.75|Corrected=a pén|ErrorType=M:DET|SpaceAfter=No
8  .  .  PUNCT  _  _  2  punct  _  SpacesAfter=\r\n\r\n

# newpar
# sent_id = b1%2Fmy%20essay.txt#0000001-2
# text = della
1-2  della  _  _  _  _  _  _  _  _
1  di  di  ADP  _  _  2  case  _  _
2  la  il  DET  _  _  0  root  _  _

`)
}

func TestCoNLLUKeepsGivenWords(t *testing.T) {
	words := []string{"#", "10 000", "cafe\u0301", "_", "a\u00a0b"}
	var got []string
	for line := range strings.Lines(exported(t, Request{Format: "conllu"}, given("a", nil, words))) {
		if cells := strings.Split(line, "\t"); len(cells) == 10 {
			got = append(got, cells[1])
			expect(t, cells[6]+cells[7], "__")
		}
	}
	if !slices.Equal(got, words) {
		t.Errorf("got %q", got)
	}
}

func TestM2(t *testing.T) {
	const tail = "|||REQUIRED|||-NONE-|||0"
	raw := unparsed(&essay.Essay{Text: "The cats dont go,well some thing book"})
	raw.Sentences[0].Edits = []essay.Edit{
		edit(0, 8, "Cats", "U:DET"), edit(14, 16, "don't go", "M:VERB"), edit(17, 17, " ", "R:ORTH"),
		edit(21, 21, ",", "M:PUNCT"),
		edit(26, 27, "", "R:ORTH"), edit(33, 34, "B", "R:ORTH"), edit(37, 37, "s", "R:NOUN:NUM"),
	}
	fixed := given("a", []essay.Edit{edit(3, 3, " ,", "M:PUNCT"), edit(4, 8, "", "U:DET")}, []string{"Yes", "the", "e.g."})
	got := exported(t, Request{Format: "m2"},
		learner(), tabulated(schemas.Document{DocID: "raw"}, raw), fixed, given("empty", nil))
	expect(t, strings.ReplaceAll(got, tail, ""), `S He rits alot with out pén .
A 1 2|||R:SPELL|||writes
A 2 3|||R:ORTH|||a lot
A 3 5|||R:ORTH|||without
A 5 5|||M:DET|||a

S della
A -1 -1|||noop|||-NONE-

S The cats dont go , well some thing book
A 0 2|||U:DET|||Cats
A 3 3|||M:VERB|||do n't
A 6 6|||M:PUNCT|||,
A 6 8|||R:ORTH|||something
A 8 9|||R:ORTH|||Books

S Yes the e.g.
A 1 1|||M:PUNCT|||,
A 1 2|||U:DET|||

S `+`
A -1 -1|||noop|||-NONE-

`)
	if sentences := must(m2.Read(strings.NewReader(got))); len(sentences) != 5 {
		t.Errorf("read back %d sentences", len(sentences))
	}
}

func TestText(t *testing.T) {
	short := tabulated(schemas.Document{DocID: "b"}, unparsed(&essay.Essay{Text: " Yes.\n"}))
	expect(t, exported(t, Request{Format: "text"}, learner(), short),
		"He writes a lot without a pén.\r\n\r\ndella\n\n Yes.\n")
	expect(t, exported(t, Request{Format: "text", Layer: "lemma"}, learner()), "he write a lot without pén .\ndi il\n")
	deleted := []essay.Edit{edit(0, 1, "", "U:DET")}
	first := given("a", deleted, []string{"a", "b"}, []string{"c"})
	expect(t, exported(t, Request{Format: "text"}, first, given("b", nil), given("c", deleted, []string{"d"})),
		"b\nc\n\n\n")
}

func TestJSONLines(t *testing.T) {
	empty := tabulated(schemas.Document{DocID: "empty"}, &essay.Essay{})
	lines := strings.Split(exported(t, Request{Format: "jsonl"}, learner(), empty), "\n")
	var got output.Document
	must(0, json.Unmarshal([]byte(lines[0]), &got))
	want := learner()
	same := reflect.DeepEqual(got.Document, want.Document) && reflect.DeepEqual(got.Tokens, want.Tokens)
	if !same || len(got.Edits) != len(want.Edits) {
		t.Errorf("got %+v", got)
	}
	if !strings.HasSuffix(lines[1], `"metadata":{},"tokens":[],"edits":[]}`) {
		t.Errorf("an empty essay is %s", lines[1])
	}
}

func TestTextNeverBreaksALineFormat(t *testing.T) {
	fields := map[string]func(line string) bool{
		"jsonl": func(line string) bool { return json.Valid([]byte(line)) },
		"conllu": func(line string) bool {
			return line[0] == '#' && !strings.Contains(line, "\t") || strings.Count(line, "\t") == 9
		},
		"vrt": func(line string) bool {
			isTag := line[0] == '<' && strings.Count(line, "<") == 1
			return isTag || strings.Count(line, "\t") == 10 && !strings.Contains(line, "<")
		},
		"m2": func(line string) bool {
			return line[0] == 'S' && !strings.Contains(line, "|||") || line[0] == 'A' && strings.Count(line, "|") == 15
		},
	}
	for format, wellFormed := range fields {
		out := exported(t, Request{Format: format}, hostile())
		if strings.ContainsAny(out, "\r\v\f\x1c\u0085\u2028") {
			t.Errorf("%s has a stray line end: %q", format, out)
		}
		for line := range strings.FieldsFuncSeq(out, func(r rune) bool { return r == '\n' }) {
			if !wellFormed(line) {
				t.Errorf("%s has the line %q", format, line)
			}
		}
	}
}

func TestVerticalTextIsXML(t *testing.T) {
	out := exported(t, Request{Format: "vrt"}, learner(), hostile())
	var parsed struct {
		Texts []struct {
			Attributes []xml.Attr `xml:",any,attr"`
			Sentences  []string   `xml:"p>s"`
		} `xml:"text"`
	}
	must(0, xml.Unmarshal([]byte("<corpus>"+out+"</corpus>"), &parsed))
	if len(parsed.Texts) != 2 || len(parsed.Texts[0].Sentences) != 2 {
		t.Fatalf("got %+v", parsed)
	}
	var names []string
	for _, attribute := range parsed.Texts[0].Attributes {
		names = append(names, attribute.Name.Local)
	}
	expect(t, strings.Join(names, " "), "id doc_id source_id _1_vanus__tais_ _cmd id_2 path text")
	want := "rits\twrites\twrites\twrite\tVERB\t_\tTense=Pres|VerbForm=Fin\t2\t0\troot\tR:SPELL\na\t"
	if !strings.Contains(out, want) || !strings.Contains(out, "<g/>\nlot\t") {
		t.Errorf("got\n%s", out)
	}
}

func TestCSVHoldsNoFormula(t *testing.T) {
	risky := hostile()
	for _, w := range risky.Tokens {
		row := schemas.CorrectedToken{DocID: w.DocID, Form: w.Form, Lemma: w.Lemma}
		risky.CorrectedTokens = append(risky.CorrectedTokens, row)
	}
	for _, table := range Tables {
		out, marked := strings.CutPrefix(exported(t, Request{Format: "csv", Table: table}, learner(), risky), "\uFEFF")
		rows := must(csv.NewReader(strings.NewReader(out)).ReadAll())
		if !marked || len(rows) < 2 {
			t.Errorf("%s is %q", table, out)
		}
		for _, cell := range slices.Concat(rows...) {
			if cell != "-3" && strings.IndexAny(strings.TrimLeft(cell, " "), "=+-@\t\r") == 0 {
				t.Errorf("%s has the cell %q", table, cell)
			}
		}
		if table == "documents" && !strings.Contains(out, `"'`+strings.ReplaceAll(hostileText, `"`, `""`)+`"`) {
			t.Errorf("the text was changed: %q", out)
		}
	}
	edits := strings.Split(exported(t, Request{Format: "csv", Table: "edits", Delimiter: ";"}, learner()), "\r\n")
	expect(t, edits[5], `b1/my essay.txt#0000001;007;1;22;22;;"a ";M:DET;;"0,75";true;;false;b1/my essay.txt`)
}

func TestCSVHasEveryColumn(t *testing.T) {
	for table, row := range map[string]any{
		"documents": schemas.Document{}, "sentences": schemas.Sentence{}, "tokens": schemas.Token{}, "edits": schemas.Edit{},
		"reference_edits": schemas.ReferenceEdit{}, "corrected_tokens": schemas.CorrectedToken{},
	} {
		for _, field := range reflect.VisibleFields(reflect.TypeOf(row)) {
			columns := slices.Concat(csvColumns[table], csvLastColumns[table], []string{"doc_id", "source_id", "metadata"})
			if name := strings.TrimSuffix(field.Tag.Get("json"), ",omitempty"); !slices.Contains(columns, name) {
				t.Errorf("%s lacks %s", table, name)
			}
		}
	}
}

func TestErrorProbabilityIsTheLastColumnAndNullWhereUnknown(t *testing.T) {
	e := unparsed(&essay.Essay{Text: "He go. Yes"})
	e.Sentences[0].ErrorProbabilities = []float32{0.00004, 0.875, 0}
	d := tabulated(schemas.Document{DocID: "a", Metadata: map[string]string{"level": "A2"}}, e)
	lines := strings.Split(exported(t, Request{Format: "csv"}, d), "\r\n")
	for i, want := range []string{",reviewed,level,error_probability", ",A2,0.00004", ",A2,0.875", ",A2,0", ",A2,"} {
		if !strings.HasSuffix(lines[i], want) {
			t.Errorf("line %d is %q, and should end in %q", i+1, lines[i], want)
		}
	}
	line := exported(t, Request{Format: "jsonl"}, d)
	if !strings.Contains(line, `"error_probability":0.875}`) || strings.Count(line, `"error_probability":null}`) != 1 {
		t.Errorf("got %s", line)
	}
}

func TestFilesMirrorTheInputAndStayInside(t *testing.T) {
	documents := []*output.Document{learner(), hostile()}
	for i, id := range []string{"Ana", "ana", "ana~2", "", "..", "NUL", `C:\x.docx`, strings.Repeat("é", 300)} {
		about := schemas.Document{DocID: "../t.csv#" + string(rune('1'+i)), SourceID: id}
		documents = append(documents, tabulated(about, &essay.Essay{}))
	}
	above := t.TempDir()
	exported(t, Request{Format: "files", Output: filepath.Join(above, "new")}, documents...)
	var names []string
	must(0, fs.WalkDir(os.DirFS(above), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, strings.TrimPrefix(name, "new/"))
		}
		return err
	}))
	expect(t, strings.Join(names, " "),
		"_/t/4.txt _/t/Ana.txt _/t/C__x.txt _/t/_.txt _/t/_NUL.txt _/t/ana~2.txt _/t/ana~2~2.txt _/t/"+
			strings.Repeat("é", 100)+".txt a_/_.._x.txt b1/my essay.txt")
	expect(t, string(must(os.ReadFile(filepath.Join(above, "new/b1/my essay.txt")))), learner().CorrectedText)
}

func TestWrongCallsWriteNothing(t *testing.T) {
	dir := folderOf(t, learner())
	input := filepath.Join(filepath.Dir(dir), "essays.csv")
	must(0, os.WriteFile(input, []byte("mine"), 0o600))
	for _, request := range []Request{
		{}, {Format: "pdf"}, {Format: "m2", Layer: "lemma"}, {Format: "text", Table: "edits"}, {Format: "csv", Table: "words"},
		{Format: "files"},
		{Output: input}, {Format: "jsonl", Output: filepath.Join(dir, "manifest.json")}, {Format: "text", Output: dir},
		{Format: "files", Output: filepath.Dir(dir)}, {Format: "files", Output: input},
	} {
		var out bytes.Buffer
		request.Dirs = []string{dir}
		if err := Run(t.Context(), request, &out, &bytes.Buffer{}); !usererr.Is(err) || out.Len() > 0 {
			t.Errorf("%+v gave %v", request, err)
		}
	}
	expect(t, string(must(os.ReadFile(input))), "mine")
	output := filepath.Join(t.TempDir(), "a.txt")
	must(0, Run(t.Context(), Request{Dirs: []string{dir}, Output: output}, nil, &bytes.Buffer{}))
	expect(t, string(must(os.ReadFile(output))), learner().CorrectedText+"\n")
}
