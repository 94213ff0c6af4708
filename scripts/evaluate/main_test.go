package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/emend-nlp/emend/internal/nlp/metrics"
)

func TestRewriteReplacesOnlyTheMarkedTable(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(page, []byte("Before\n<!-- scores -->\nold\n<!-- end -->\nAfter\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	scores := newTable("scores", "Set", "F1", "Count")
	scores.add("A", 12.36, 7)
	err := rewrite(page, []*table{scores})
	if rewrite(page, []*table{newTable("absent", "Set")}) == nil {
		t.Error("a table with no place was written")
	}
	const want = "Before\n<!-- scores -->\n| Set | F1 | Count |\n|---|--:|--:|\n| A | 12.4 | 7 |\n<!-- end -->\nAfter\n"
	if got, _ := os.ReadFile(page); err != nil || string(got) != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWidestGapIgnoresThinTenths(t *testing.T) {
	tenths := []metrics.Tenth{{Count: minTenth, Claimed: 55, Share: 48}, {Count: minTenth - 1, Claimed: 95, Share: 10}}
	if got := widestGap(tenths); got != 7 {
		t.Errorf("got %v", got)
	}
}

// The gold asks for one correction that the model makes, and one that nothing could foresee.
func TestFiguresBelowTheirFloorsAreReported(t *testing.T) {
	const rest = "|||REQUIRED|||-NONE-|||0\n"
	m2 := &fstest.MapFile{Data: []byte(
		"S She go to school every day .\nA 1 2|||R:VERB:SVA|||goes" + rest + "A 5 6|||R:NOUN|||week" + rest)}
	tree := &fstest.MapFile{Data: []byte("# text = Hello\n1\tHello\thello\tINTJ\tUH\t_\t0\troot\t_\t_\n")}
	files := fstest.MapFS{
		"learner/fce.dev.jsonl": {Data: []byte(`{"text": "We ran to the libary.", "edits": [[0, [[14, 20, "library", "S"]]]]}`)},
		"learner/wi.dev.m2":     m2, "learner/conll2013.dev.m2": m2, "learner/conll2013-5types.dev.m2": m2,
		"treebank/ewt.dev.conllu": tree, "treebank/tle.dev.conllu": tree, "treebank/gum.dev.conllu.zst": {},
	}
	for _, source := range nativeSources {
		files["native/"+source+".txt.zst"] = &fstest.MapFile{}
	}
	b := &bench{model: os.DirFS("../../models/en"), language: "en", data: t.TempDir()}
	if b.readGold() == nil {
		t.Error("an empty folder passed for the gold")
	}
	b.err = os.CopyFS(b.path(""), files)
	if err := b.readGold(); err != nil {
		t.Fatal(err)
	}
	got := b.headline().String()
	for _, row := range []string{"FCE non-words, F1 | 100.0", "precision | 100.0", "recall | 50.0", "EWT, UPOS | 100.0"} {
		if b.err != nil || !strings.Contains(got, row) {
			t.Errorf("%q is not in this table (%v):\n%s", row, b.err, got)
		}
	}
	if len(b.missed) != 1 || !strings.Contains(b.missed[0].Error(), "lemma of misspelt words is 0.00, below its floor") {
		t.Errorf("the misses are %v", b.missed)
	}
}
