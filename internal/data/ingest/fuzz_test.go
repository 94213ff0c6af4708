package ingest

import (
	"errors"
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/emend-nlp/emend/internal/core/usererr"
)

var mutations = flag.Int("mutations", 300, "how many damaged copies of each seed TestDamagedFiles reads")

var seeds = []struct{ ending, content string }{
	{"csv", "t\nid,text,l\n1,\"a \"b\", c\",x\n2,\"d\n\ne\",y\n3,f, g,z\n"},
	{"csv", "sep=;\ntext; id\n\"a\"\"b\"; \"1\"\n\"c\" d; 2\n"},
	{"tsv", "text\tid\n\"a\t1\nb\"\t2\n"},
	{"json", `{"a":[{"text":"a b"},` + "\n" + `{"text":"c",},3]}`},
	{"jsonl", "{\"text\":\"a b\",\"o\":{\"x\":NaN}}\n{\n"},
	{"xml", teiSample},
	{"unknown", `<c l="x"><a>b</a><essay id="1"><text>a <br> b</text></essay><essay><text>c < d</text></c>`},
	{"m2", "S a b\nA 0\n\nS\n"},
	{"conllu", "# newdoc id = a\n1\ta\t_\n1-2\tb\n\n"},
	{"txt", "caf\xe9 \xf5\xf0"},
	{"docx", "<w:p><w:ins><w:r><w:t>a</w:t></w:r></w:ins></w:p>"},
	{"odt", `<tracked-changes><r id="a"><deletion><p>b</p></deletion></r></tracked-changes><p>a<s c="2"/>` +
		`<change change-id="a"/></p>`},
	{"ods", `<table><table-row><c><p>text</p></c></table-row><table-row><c number-columns-repeated="2"><p>a b</p></c>` +
		`</table-row></table>`},
	{"rtf", `{\rtf1{\fonttbl{\f1\fcharset128 A;}}a\u233?{\v b}\f1\'93\bin1 c\par}`},
	{"html", `<html><p>a<br>é<span hidden>b</span></p><pre> &amp;</pre>`},
	{"txt", crowSample}, {"txt", icleSample}, {"txt", merlinSample}, {"txt", "L1: é\nAge: 1\n\na {é=>b:::c} []{d}<e> f"},
	{"txt", changeSample + ` <NS type="a"><i>é</i><c>&amp;</c></NS>`},
	{"cha", chatSample}, {"sgml", nucleSample}, {"xml", fceSample}, {"exb", exmaraldaSample},
	{"m2", "S é b\nA 0 1|||T|||c||d|||R|||-|||0\nA 2 2|||T|||e|||R|||-|||1\n"},
	{"ann", "T1\tV 4 6\tgo\n#1\tAnnotatorNotes T1\tgoes\nT2\tV 0 1;2 3\tZ ë\nA1\tDelete T2\n"},
	{"annotated", "Zoë [go]{goes} []{a} ."},
}

// readAnything relies on readFile's checks: no panic, and only UTF-8 comes out.
func readAnything(t *testing.T, ending, content string) {
	t.Helper()
	stored := content
	switch ending {
	case "docx":
		stored = wordOf(content)
	case "odt":
		stored = openDocumentOf("text", content)
	case "ods":
		stored = openDocumentOf("spreadsheet", content)
	case "ann":
		ending, stored = "zip", zipOf("a.txt", "Zoë go\r\n.", "a.ann", content)
	case "annotated":
		ending, stored = "zip", zipOf("a.txt", "Zoë go\r\n.", "a_annotated.txt", content)
	}
	if o := read(t, "a."+ending, stored, Options{}); o.err != nil && !errors.Is(o.err, usererr.ErrOption) || t.Failed() {
		t.Fatalf("reading %q as %s: %v", content, ending, o.err)
	}
}

func FuzzRead(f *testing.F) {
	for kind, seed := range seeds {
		f.Add(uint8(kind), seed.content)
	}
	f.Fuzz(func(t *testing.T, kind uint8, content string) {
		readAnything(t, seeds[int(kind)%len(seeds)].ending, content)
	})
}

// TestDamagedFiles cuts, copies and inserts pieces of syntax, which reaches the repairs sooner than random bytes do.
func TestDamagedFiles(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	syntax := []string{
		`"`, `""`, ",", ", ", "\t", "\n", "\r", " ", "<", ">", "</", "/>", "&", "{", "}", "[", "]", ":", `\`, "#",
		"text", "\xe9", "é", "\x00", "\uFEFF",
	}
	for _, seed := range seeds {
		for range *mutations {
			content := seed.content
			for range 1 + random.IntN(5) {
				at, from := random.IntN(len(content)+1), random.IntN(len(content)+1)
				switch length := random.IntN(30); random.IntN(4) {
				case 0:
					content = content[:at] + content[min(at+length, len(content)):]
				case 1:
					content = content[:at] + content[from:min(from+length, len(content))] + content[at:]
				default:
					content = content[:at] + syntax[random.IntN(len(syntax))] + content[at:]
				}
			}
			readAnything(t, seed.ending, content)
		}
	}
}
