package job

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/run/batch"
	"github.com/emend-nlp/emend/schemas"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // -rapid.seed and -rapid.checks on the command line explore further
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

// learnerText draws text that gives every module something to do, with odd characters and spacing between.
func learnerText() *rapid.Generator[string] {
	phrases := rapid.SampledFrom([]string{
		"He go to the libary every days", "i dont no", "a apple", "the the", "with out",
		"alot of informations", "swimingpool", "now a days",
		"she can plays", "People is", "Yesterday we goes", "depends of", "THE WETHER",
		"Dear Sir", "However", "isn´t", "can't", "It’s", "Mr.",
		"Ma lahen kooli", "tanav", "õpilased on vaga", "Zoë", "e\u0301", "İß", "www.example.org/a?b",
		"3,5", "👩‍🔬", "学生", "a", "The", "teh",
	})
	gaps := rapid.SampledFrom([]string{
		" ", " ", " ", " ", "", ". ", ".", ", ", " ,", "\n", "\r\n\r\n", "  ", "\t", "\u00a0", "\u200b", "-", "\"", "? ", "(",
		"\x00",
	})
	piece := rapid.Custom(func(t *rapid.T) string {
		words := rapid.OneOf(phrases, phrases, phrases, rapid.StringMatching(`[a-z]{1,9}`), rapid.StringN(0, 4, -1))
		return words.Draw(t, "words") + gaps.Draw(t, "gap")
	})
	return rapid.Map(rapid.SliceOfN(piece, 0, 25), func(pieces []string) string { return strings.Join(pieces, "") })
}

func TestTableInvariants(t *testing.T) {
	for _, language := range Languages() {
		for name, options := range map[string]essay.Options{
			"default": {MinConfidence: essay.DefaultMinConfidence}, "every edit": {},
		} {
			t.Run(language+"/"+name, func(t *testing.T) {
				model, err := FindModel(t.Context(), language, "")
				if err != nil {
					t.Fatal(err)
				}
				model.Options = options
				engine, err := model.Engine(t.Context())
				if err != nil {
					t.Fatal(err)
				}
				rapid.Check(t, func(t *rapid.T) {
					e := &essay.Essay{Text: learnerText().Draw(t, "text")}
					if rapid.IntRange(0, 3).Draw(t, "given") == 3 {
						e = essay.FromWords([][]string{strings.Fields(e.Text)})
					}
					text := e.Text
					engine.Annotate(e)
					batch.Batch{Items: []batch.Item{{Essay: e}}}.Rows(
						func(d *output.Document) { checkDocument(t, d, text) },
						func(reject schemas.Reject) { t.Fatalf("rejected: %s", reject.Reason) })
				})
			})
		}
	}
}

func checkDocument(t *rapid.T, d *output.Document, written string) {
	text := []rune(written)
	if d.Text != written {
		t.Fatalf("the text became %q", d.Text)
	}
	var end int32
	for i, token := range d.Tokens {
		if i > 0 && token.CharStart == d.Tokens[i-1].CharStart && token.CharEnd == end {
			continue // another word of a fused token
		}
		sentence := d.Sentences[token.Sentence-1]
		if token.CharStart < end || token.Form == "" || string(text[token.CharStart:token.CharEnd]) != token.Form ||
			!isSpace(text[end:token.CharStart]) || token.CharStart < sentence.CharStart || token.CharEnd > sentence.CharEnd {
			t.Fatalf("after offset %d comes the token %+v", end, token)
		}
		end = token.CharEnd
	}
	if !isSpace(text[end:]) {
		t.Fatalf("no token covers %q", string(text[end:]))
	}
	for _, sentence := range d.Sentences {
		if string(text[sentence.CharStart:sentence.CharEnd]) != sentence.Text {
			t.Fatalf("the sentence %+v is misplaced", sentence)
		}
	}
	spliced, done := "", int32(0)
	for _, edit := range d.Edits {
		isProbability := edit.Confidence >= 0 && edit.Confidence <= 1
		overlaps := edit.Applied && edit.CharStart < done
		if string(text[edit.CharStart:edit.CharEnd]) != edit.Original || overlaps || !isProbability {
			t.Fatalf("after offset %d comes the edit %+v", done, edit)
		}
		if edit.Applied {
			spliced, done = spliced+string(text[done:edit.CharStart])+edit.Replacement, edit.CharEnd
		}
	}
	if spliced += string(text[done:]); spliced != d.CorrectedText {
		t.Fatalf("the edits give %q, and the corrected text is %q", spliced, d.CorrectedText)
	}
}

func isSpace(text []rune) bool { return strings.TrimFunc(string(text), unicode.IsSpace) == "" }

func TestRecordsReadAreDocumentsPlusRejects(t *testing.T) {
	path := filepath.Join(t.TempDir(), "essays.jsonl")
	rapid.Check(t, func(t *rapid.T) {
		var lines []string
		for i, text := range rapid.SliceOfN(learnerText(), 1, 12).Draw(t, "texts") {
			line, _ := json.Marshal(map[string]string{"text": text})
			if i > 0 && rapid.Bool().Draw(t, "broken") {
				line = line[:len(line)-2]
			}
			lines = append(lines, string(line))
		}
		batchBytes := rapid.Int64Range(1, 4000).Draw(t, "batch bytes")
		source, err := NewSource([]string{path}, map[string]string{"text-field": "text"}, batchBytes)
		if err == nil {
			err = os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
		ids, rejects := map[string]bool{}, 0
		segments, err := source.Segments(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		err = source.Cut(t.Context(), segments[0], nil, func(b batch.Batch) {
			if b, err = source.Reader.Load(t.Context(), b); err != nil {
				t.Fatal(err)
			}
			b.Rows(func(d *output.Document) { ids[d.DocID] = true }, func(schemas.Reject) { rejects++ })
		})
		if err != nil || len(ids)+rejects != len(lines) {
			t.Fatalf("%d records gave %d distinct documents and %d rejects: %v", len(lines), len(ids), rejects, err)
		}
	})
}

func TestManifestNeedsEveryPart(t *testing.T) {
	first := output.Receipt{Counts: output.Counts{Records: 1}}
	last := output.Receipt{Part: 1, Last: true, Counts: output.Counts{Records: 2}}
	t.Chdir(t.TempDir())
	writeFile(t, "essay.txt", "One essay.")
	run, err := begin(t, &Model{}, false)
	if err != nil {
		t.Fatal(err)
	}
	defer run.End(t.Context())
	const dir = "out"
	for _, receipts := range [][]output.Receipt{nil, {first}, {last, last}} {
		if Finish(t.Context(), dir, output.Manifest{}, receipts) == nil {
			t.Errorf("%+v passed for a whole run", receipts)
		}
	}
	for range 2 { // as when a runner tries the last step again
		if err := Finish(t.Context(), dir, output.Manifest{}, []output.Receipt{last, first, last}); err != nil {
			t.Fatal(err)
		}
	}
	if folder, err := output.Open(t.Context(), dir); err != nil || folder.Manifest.Counts.Records != 3 {
		t.Errorf("a doubled receipt: %+v, %v", folder, err)
	}
}
