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
}

// readAnything relies on readFile's checks: no panic, and only UTF-8 comes out.
func readAnything(t *testing.T, ending, content string) {
	t.Helper()
	stored := content
	if ending == "docx" {
		stored = wordOf(content)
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
	syntax := []string{`"`, `""`, ",", ", ", "\t", "\n", "\r", " ", "<", ">", "</", "/>", "&", "{", "}", "[", "]", ":", `\`, "#", "text", "\xe9", "é", "\x00", "\uFEFF"}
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
