package ingest

import (
	"encoding/csv"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestTablesAsPeopleSaveThem(t *testing.T) {
	want := []string{"007=I like cats, and dogs.", "8=He go home."}
	examples := map[string]example{}
	for title, content := range map[string]string{
		"clean":             "id,text,level\n007,\"I like cats, and dogs.\",B1\n8,He go home.,A2\n",
		"mark and CRLF":     "\uFEFF\"id\",text,level\r\n007,\"I like cats, and dogs.\",B1\r\n8,He go home.,A2",
		"CR":                "id,text,level\r007,\"I like cats, and dogs.\",B1\r8,He go home.,A2\r",
		"semicolons":        "id;text;level\n007;I like cats, and dogs.;B1\n8;He go home.;A2\n",
		"tabs":              "id\ttext\tlevel\n007\tI like cats, and dogs.\tB1\n8\tHe go home.\tA2\n",
		"separator line":    "sep=|\nid|text|level\n007|I like cats, and dogs.|B1\n8|He go home.|A2\n",
		"title":             "Essays,,\n,,\nid,text,level\n007,\"I like cats, and dogs.\",B1\n8,He go home.,A2\n",
		"title, no padding": "Essay\n# Exported: today, by me\nid;text;level\n007;I like cats, and dogs.;B1\n8;He go home.;A2\n",
		"group names":       "Learner,Essay,\nid,text,level\n007,\"I like cats, and dogs.\",B1\n8,He go home.,A2\n",
		"empty rows":        "id,text,level\n\n007,\"I like cats, and dogs.\",B1\n,,\n   \n8,He go home.,A2\n,,\n",
		"header spelling":   " ID ,Full Text ,level \n 007 ,\"I like cats, and dogs.\", B1 \n8,He go home.,A2\n",
		"padded":            "id, text, level\n007, \"I like cats, and dogs.\", B1\n8, He go home., A2\n",
		"trailing commas":   "id,text,level,\n007,\"I like cats, and dogs.\",B1,,,\n8,He go home.,A2,\n",
		"short row":         "id,text,level\n007,\"I like cats, and dogs.\",B1\n8,He go home.\n",
		"unquoted comma":    "id,text,level\n007,I like cats, and dogs.,B1\n8,He go home.,A2\n",
		"pasted together":   "id,text,level\n007,\"I like cats, and dogs.\",B1\n\uFEFFid,text,level\n8,He go home.,A2\n",
		"code fence":        "```csv\nid,text,level\n007,\"I like cats, and dogs.\",B1\n8,He go home.,A2\n```\n",
	} {
		examples[title] = example{name: "a.csv", content: content, want: want, metadata: map[string]string{"level": "B1"}}
	}
	runExamples(t, examples)
}

func TestColumnsAreFoundOrAskedFor(t *testing.T) {
	runExamples(t, map[string]example{
		"no text column": {name: "a.csv", content: "id,story\n1,I like cats.\n", says: `--text-field "story"`},
		"named": {name: "a.csv", content: "nr,story\n1,I like cats.\n",
			options: Options{TextField: "Story", IDField: "nr"}, want: []string{"1=I like cats."}},
		"named wrongly": {name: "a.csv", content: "id,text\n1,I like cats.\n", options: Options{TextField: "story"},
			says: "no such column"},
		"id named wrongly": {name: "a.csv", content: "id,text\n1,I like cats.\n", options: Options{IDField: "nr"},
			says: "--id-field nr"},
		"two texts": {name: "a.csv", content: "text,response\nRead this.,I like cats.\n",
			says: "choose with --text-field"},
		"same name twice": {name: "a.csv", content: "text,text\nRead this.,I like cats.\n", says: `"text#2"`},
		"essay is a number": {name: "a.csv", content: "essay,text\n1,I like cats.\n", want: []string{"=I like cats."},
			metadata: map[string]string{"essay": "1"}},
		"long id name": {name: "a.csv", content: "text_id_kaggle,full_text\nA1,I like cats.\n",
			want: []string{"A1=I like cats."}},
		"no header": {name: "a.csv", content: "1,essay,I like my cats.\n2,essay,He go to home.\n", says: "--header-row"},
		"no header, told": {name: "a.csv", content: "1,I like cats.\n",
			options: Options{HeaderRow: "none", TextField: "2", IDField: "1"}, want: []string{"1=I like cats."}},
		"header row": {name: "a.csv", content: "a,b\n\nid,story\n1,I like cats.\n",
			options: Options{HeaderRow: "3", TextField: "story"}, want: []string{"1=I like cats."}},
		"one column": {name: "a.csv", content: "text\nYes, I do; he don't.\nNo, never.\n\"Well, \"\"no\"\".\"\n",
			want: []string{"=Yes, I do; he don't.", "=No, never.", `=Well, "no".`}},
		"unnamed index": {name: "a.csv", content: ",text\n0,I like cats.\n1,He go.\n",
			want: []string{"=I like cats.", "=He go."}, metadata: map[string]string{"column_1": "0"}},
		"empty essay": {name: "a.csv", content: "id,text\n1,\n2,\" \"\n", want: []string{"1=", "2= "}},
		"header only": {name: "a.csv", content: "id,text\n"},
		"table named .txt": {name: "a.txt", content: "id\ttext\n1\tI like cats.\n", want: []string{"1=I like cats."},
			says: "--input-format txt"},
		"essay with a title": {name: "a.txt", content: "Essay, draft 2\nWell, I like cats.",
			want: []string{"a=Essay, draft 2\nWell, I like cats."}},
	})
}

func TestBrokenRowsCostOnlyThemselves(t *testing.T) {
	around := func(row string) string {
		return "id,text,level\n1,First one.,B1\n" + row + "\n3,\"Third, and\nlast.\",C1\n"
	}
	between := func(middle ...string) []string {
		return slices.Concat([]string{"1=First one."}, middle, []string{"3=Third, and\nlast."})
	}
	runExamples(t, map[string]example{
		"bare quote": {name: "a.csv", content: around(`2,He is 5" tall.,B2`), want: between(`2=He is 5" tall.`)},
		"undoubled": {name: "a.csv", content: around(`2,"He said "hi", and left.",B2`),
			want: between(`2=He said "hi", and left.`)},
		"undoubled once": {name: "a.csv", content: around(`2,"He is 5" tall, I think.",B2`),
			want: between(`2=He is 5" tall, I think.`)},
		"undoubled, in lines": {name: "a.csv", content: around("2,\"He said \"hi\"\n\nThen, he left.\",B2"),
			want: between("2=He said \"hi\"\n\nThen, he left.")},
		"undoubled twice": {name: "a.csv", content: around("2,\"A \"b c.\",B2\n22,\"D \"e f.\",B2"),
			want: between(`2=A "b c.`, `22=D "e f.`)},
		"starts with a quote": {name: "a.csv", content: around(`2,"Hello" she said.,B2`), want: between(`2="Hello" she said.`)},
		"never closed": {name: "a.csv", content: around(`2,"Hello there.,B2`), want: between("!line 3"),
			says: "never closed"},
		"never closed, lines": {name: "a.csv", content: around("2,\"Hello\nthere.,B2\n22,Fine.,B1"),
			want: between("!line 3", "22=Fine."), says: "never closed"},
		"closed by a later row": {name: "a.csv", content: "id,text,level\n1,\"Hello,B1\n2,\", he said.\",B2\n3,Fine.,B1\n",
			want: []string{"!line 2", "2=, he said.", "3=Fine."}},
		"essay first": {name: "a.csv", content: "text,id\n\"He is 5\" tall.\",1\n\"I am 6\" tall.\",2\n",
			want: []string{`1=He is 5" tall.`, `2=I am 6" tall.`}},
		"totals": {name: "a.csv", content: "id,text,score\n1,Fine.,2\nTotal,,2\n", want: []string{"1=Fine."},
			says: "totals"},
		"cut short": {name: "a.csv", content: "id,text\n1,Fine.\n2,\"Hello\nthe", want: []string{"1=Fine.", "!line 3"}},
		"strict quotes": {name: "a.csv", content: around(`2,"He said "hi".",B2`), options: Options{Quotes: "csv"},
			want: between("!line 3")},
		"unclear extra":      {name: "a.csv", content: around("2,Hello,there,B2"), want: between("!line 3"), says: "has 4 cells"},
		"extra after quoted": {name: "a.csv", content: around(`2,"Hello.",B2,late`), want: between("2=Hello.")},
		"unquoted lines": {name: "a.csv", content: around("2,Hello.\nand then he left,B2"),
			want: between("2=Hello.", "!line 4"), says: "essay above"},
		"bad byte": {name: "a.csv", content: around("2,Caf\xc3\xa9 and caf\xe9.,B2"), want: between("!line 3"),
			says: `caf\xE9`},
		"unquoted tabs": {name: "a.tsv", content: "id\ttext\n1\t\"Hello,\" she said.\n2\tHe said \"no\".\n3\t\"Yes.\"\n",
			want: []string{`1="Hello," she said.`, `2=He said "no".`, `3="Yes."`}},
		"tabs, two half quotes": {name: "a.tsv", content: "id\ttext\n1\t\"Hello\n2\tFine.\n3\tBye\"\n",
			want: []string{`1="Hello`, "2=Fine.", `3=Bye"`}},
		"quoted tabs": {name: "a.tsv", content: "id\ttext\n1\t\"A \"\"b\"\"\nc\"\n", want: []string{"1=A \"b\"\nc"}},
	})
}

// No repair may touch a well-formed file, except one that is also a well-formed unquoted TSV file.
func TestWellFormedTablesAreReadExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"He", "go home.", " ", " ", ",", ", ", ";", "\t", `"`, `""`, "\n", "\n\n", "7", "2,x,B1", "é", "text",
		"# ", "|"}
	for range 2000 {
		var file strings.Builder
		writer := csv.NewWriter(&file)
		writer.Comma = rune(",;\t"[random.IntN(3)])
		order := [][]int{{0, 1}, {1, 0}, {0, 1, 2}, {2, 0, 1}}[random.IntN(4)]
		write := func(cells ...string) {
			var row []string
			for _, i := range order {
				row = append(row, cells[i])
			}
			_ = writer.Write(row)
		}
		write("id", "text", "level")
		var want []string
		for i := range 1 + random.IntN(4) {
			text := ""
			for range random.IntN(8) {
				text += pieces[random.IntN(len(pieces))]
			}
			write(strconv.Itoa(i), text, "B1")
			want = append(want, strconv.Itoa(i)+"="+text)
		}
		writer.Flush()
		if o := read(t, "a.csv", file.String(), Options{}); !slices.Equal(o.summary, want) &&
			!strings.Contains(o.notes, "--quotes csv reads") {
			t.Fatalf("%q gave %q, %v", file.String(), o.summary, o.err)
		}
	}
}
