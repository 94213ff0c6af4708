package trainset

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/conllu"
	"github.com/emend-nlp/emend/internal/data/corrected"
)

// plurals is a language whose only inflection is an s.
type plurals struct{ moves bool }

func (p plurals) Moves() bool                       { return p.moves }
func (plurals) Spaced(words []string) []string      { return words }
func (plurals) Listed(word string) string           { return strings.ToLower(word) }
func (plurals) Form(from, to string) (string, bool) { return "s", from+"s" == to }

// normalized reads words like "norm", or "norm+" for one that was written as two tokens.
func normalized(text string) (words []essay.Word) {
	at := int32(0)
	for norm := range strings.FieldsSeq(text) {
		last := at + int32(strings.Count(norm, "+"))
		words, at = append(words, essay.Word{First: at, Last: last, Norm: strings.TrimRight(norm, "+")}), last+1
	}
	return words
}

func edit(start, end int, to, errorType string) corrected.Edit {
	return corrected.Edit{Start: start, End: end, To: strings.Fields(to), Type: errorType}
}

func TestTargets(t *testing.T) {
	for _, c := range []struct {
		written, words string
		edit           corrected.Edit
		want           string
	}{
		{"two cat", "two cat", edit(1, 2, "cats", "R:NOUN"), "[{} {step:form:s replacement:cats wrong:true type:R:NOUN} {}]"},
		{"two catz", "two cats", edit(1, 2, "cats", "S"), "[{} {} {}]"},
		{"Cats go", "Cats go", edit(0, 1, "The cats", "MD"), "[{insertion:[the] wrong:true} {} {}]"},
		{"go", "go", edit(1, 1, ".", ""), "[{} {insertion:[.] wrong:true}]"},
		{"go we", "go we", edit(0, 2, "we go", ""), "[{step:swap wrong:true} {step:other wrong:true} {}]"},
		{"i go", "i go", edit(0, 1, "I", ""), "[{step:capitalize replacement:i wrong:true} {} {}]"},
		{"in to", "in to", edit(0, 2, "into", ""), "[{step:join wrong:true} {step:other wrong:true} {}]"},
		{"in to it", "into+ it", edit(2, 3, "", ""), "[{} {step:delete wrong:true} {}]"},
		{"in to it", "into+ it", edit(0, 2, "on", ""), "[{step:replace replacement:on wrong:true} {} {}]"},
		{"so so", "so so", edit(0, 1, "so", "UNK"), "[{step:unclear wrong:true type:UNK} {} {}]"},
	} {
		gold := &corrected.Sentence{Tokens: strings.Fields(c.written), Edits: []corrected.Edit{c.edit}}
		places, _ := json.Marshal(FromCorrected(gold, normalized(c.words), plurals{}).Places)
		if got := strings.NewReplacer(`"`, "", ",", " ").Replace(string(places)); got != c.want {
			t.Errorf("%q with %v gave %s, want %s", c.written, c.edit, got, c.want)
		}
	}
}

func TestAMoveIsOneStepHoweverTheCorpusGivesIt(t *testing.T) {
	for _, c := range []struct {
		edits []corrected.Edit
		want  string
	}{
		{[]corrected.Edit{edit(1, 4, "c d b", "R:WO")}, " move:3 other other  "},
		{[]corrected.Edit{edit(0, 1, "D a", ""), edit(3, 4, "", "")}, "move:4:back other other other  "},
		{[]corrected.Edit{edit(0, 1, "x", ""), edit(1, 2, "c", ""), edit(2, 3, "b", "")}, "replace swap other   "},
		{[]corrected.Edit{edit(1, 2, "", ""), edit(4, 4, "x", "")}, " delete    "},
	} {
		gold := &corrected.Sentence{Tokens: strings.Fields("A b c d e"), Edits: c.edits}
		var steps []string
		for _, place := range FromCorrected(gold, normalized("A b c d e"), plurals{moves: true}).Places {
			steps = append(steps, place.Step)
		}
		if got := strings.Join(steps, " "); got != c.want {
			t.Errorf("%v gave %q, want %q", c.edits, got, c.want)
		}
	}
}

func TestWritesTreesOnlyWhenWhole(t *testing.T) {
	tree := []conllu.Word{{Form: "Go", UPOS: "VERB", XPOS: "VB", Deprel: "root"}}
	sentences := []Sentence{FromTree(tree, plurals{}), FromTree(append(tree, conllu.Word{Form: "!", UPOS: "PUNCT"}), plurals{})}
	dir := t.TempDir()
	if err := Write(dir, []Document{{Corpus: "c", Sentences: sentences}}, []string{" a"}); err != nil {
		t.Fatal(err)
	}
	got, _ := os.ReadFile(filepath.Join(dir, "documents.jsonl"))
	const want = `{"corpus":"c","sentences":[{"words":["Go"],"tags":["VERB VB"],"heads":[0],"relations":["root"]},` +
		`{"words":["Go","!"],"tags":["VERB VB","PUNCT "]}]}` + "\n"
	if string(got) != want {
		t.Errorf("got %s", got)
	}
}
