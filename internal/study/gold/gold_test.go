package gold

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/data/output/outputtest"
	"github.com/emend-nlp/emend/internal/study/rates"
)

func runOf(t *testing.T, texts ...string) *output.Folder {
	var documents []*output.Document
	for _, text := range texts {
		documents = append(documents, outputtest.Document(text, nil))
	}
	return outputtest.Folder(t, documents)
}

func open(t *testing.T, folder *output.Folder, name, content string) (*Sample, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Open(t.Context(), folder, path)
}

func TestEachFormOfSampleFindsItsEssays(t *testing.T) {
	folder := runOf(t, "Zoë go home.\r\n\r\nShe is “teacher”.", "Not in the sample.", "- I do a lot mistake, Then I cry.")
	for _, c := range []struct {
		name, content, want string
		typed               bool
	}{
		{
			name: "drawn.csv", want: "1: 2 [1 go>goes 2 >a] | 3: 3 [1 do>make 1 mistake>of mistakes 1 ,>.]",
			content: "doc_id,text,corrected_text\n" +
				"x,\"Zoë go home.\nShe is “teacher”.\",\"Zoë goes home. She is a “teacher”.\"\n" +
				"y,\"'- I do a lot mistake, Then I cry.\",- I make a lot of mistakes. Then I cry.\nz,Not in the sample.,\n",
		},
		{
			name: "two-annotators.m2", want: "1: 1.5 [1 go>goes 1 go>went 2 >a]", typed: true,
			content: "S Zoë go home .\nA 1 2|||R:VERB:SVA|||goes|||REQUIRED|||-NONE-|||0\n" +
				"A 1 2|||R:VERB:TENSE|||went|||REQUIRED|||-NONE-|||1\n\n" +
				"S She is \" teacher \" .\nA 2 2|||M:DET|||a|||REQUIRED|||-NONE-|||0\n",
		},
		{
			name: "own-types.jsonl", want: "2: 1 [1 in>among]",
			content: `{"text": "Not in the sample.", "edits": [[0, [[4, 6, "among", "RT"]]]]}`,
		},
	} {
		sample, err := open(t, folder, c.name, c.content)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for d, err := range sample.Overlay(folder.DocumentsWithoutTokens(t.Context())) {
			if err != nil {
				t.Fatal(err)
			}
			var edits []string
			for _, e := range d.ReferenceEdits {
				edits = append(edits, fmt.Sprint(e.Sentence, " ", e.Original, ">", strings.TrimSpace(e.Replacement)))
			}
			if marked := sample.Marked(d, new(rates.Types)); marked != nil {
				got = append(got, fmt.Sprint(d.DocID[len(d.DocID)-1:], ": ", marked[rates.All], edits))
			}
		}
		if strings.Join(got, " | ") != c.want || sample.IsTyped() != c.typed {
			t.Errorf("%s: got %q, typed %v", c.name, got, sample.IsTyped())
		}
	}
}

func TestWrongSamples(t *testing.T) {
	folder := runOf(t, "She go home. It is late.")
	for _, c := range []struct{ name, content, want string }{
		{"a.csv", "text,corrected_text\nShe goes home. It is late.,She goes home. It is late.\n", `line 2: no essay of the run`},
		{"a.csv", "text,corrected_text\nShe go home. It is late.,\n", "holds no corrected essay"},
		{"a.csv", "text,corrected_text\nShe go home. It is late.,ok\n", "line 2: corrected_text is under half"},
		{"a.m2", "S She go home .\nA 1 2|||R:VERB:SVA|||goes|||REQUIRED|||-NONE-|||0\n", "give whole essays"},
	} {
		if _, err := open(t, folder, c.name, c.content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gave %v", c.content, err)
		}
	}
	if _, err := Open(t.Context(), folder, Own); err == nil || !strings.Contains(err.Error(), "emend sample") {
		t.Errorf("a corpus with no corrections gave %v", err)
	}
}

func TestADrawIsEvenAndCanBeExtended(t *testing.T) {
	texts := []string{""}
	for i := range 20 {
		texts = append(texts, fmt.Sprint("Essay ", i))
	}
	folder := runOf(t, texts...)
	draw := func(size int, seed int64) (drawn []string) {
		_, rows, err := Draw(t.Context(), folder, size, seed)
		if err != nil {
			t.Fatal(err)
		}
		for cells, err := range rows {
			if err != nil {
				t.Fatal(err)
			}
			drawn = append(drawn, cells[2].(string))
		}
		return drawn
	}
	if small, all := draw(5, 1), draw(99, 1); len(all) != 20 || !slices.Equal(small, all[:5]) {
		t.Errorf("got %q and %q", small, all)
	}
	times := map[string]int{}
	for seed := range int64(100) {
		for _, text := range draw(10, seed) {
			times[text]++
		}
	}
	for _, text := range texts[1:] {
		if times[text] < 33 || times[text] > 67 {
			t.Errorf("%q was drawn %d times in 100", text, times[text])
		}
	}
}
