package boundary

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/conllu"
)

var testRules = &tokenize.Rules{OrdinalStops: true}

// tinyModel learns from made-up sentences, and goes through a model folder.
func tinyModel(t *testing.T) *Model {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	pick := func(words string) string { return strings.Split(words, "|")[random.IntN(strings.Count(words, "|")+1)] }
	var treebank []conllu.Sentence
	for i := range 3000 {
		text := pick("We|They|You") + " " + pick("saw|liked|found") + " " + pick(
			"the old house.|the green boat.|plan B.|J. Smith there.|K. Jones there.|the 3. class today.|fruit, esp. figs.")
		treebank = append(treebank, conllu.Sentence{Text: text, NewParagraph: i%4 == 0})
	}
	m, err := Train(testRules, Material{Documents: Documents(treebank, 0), Abbreviations: []string{"govt"}})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := m.Save(dir); err != nil {
		t.Fatal(err)
	}
	if m, err = Load(os.DirFS(dir), testRules); err != nil {
		t.Fatal(err)
	}
	return m
}

// shown puts a space between tokens and a bar between sentences.
func shown(m *Model, text string) string {
	var sentences []string
	for _, sentence := range m.Split(text) {
		var words []string
		for _, token := range sentence.Tokens {
			words = append(words, token.In(text))
		}
		sentences = append(sentences, strings.Join(words, " "))
	}
	return strings.Join(sentences, " | ")
}

func TestSplit(t *testing.T) {
	m := tinyModel(t)
	for _, c := range [][2]string{
		{" \n", ""},
		{"We saw plan B. They saw J. Smith there.", "We saw plan B . | They saw J. Smith there ."},
		{"We liked fruit, esp. figs.", "We liked fruit , esp. figs ."},
		{"We saw the govt. house.", "We saw the govt. house ."},
		{"We saw the old house. they saw plan B.", "We saw the old house . | they saw plan B ."},
		{"We saw the 3. Class today.", "We saw the 3. Class today ."},
		{"We saw the\n\nold house.", "We saw the old house ."},
		{"We saw the old house\n\nThey saw the green boat.", "We saw the old house | They saw the green boat ."},
		{"We saw the old house\n\n, too.", "We saw the old house , too ."},
	} {
		if got := shown(m, c[0]); got != c[1] {
			t.Errorf("%q\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestSentencesHoldAllTheTextAndAreNeverTooLong(t *testing.T) {
	m, random := tinyModel(t), rand.New(rand.NewPCG(3, 4))
	pieces := append(strings.Fields(`We house esp B 3 . . ? … , " ) é @PERSON1`), " ", " ", "\n", "\r\n\r\n")
	texts := []string{strings.Repeat("old ", tokenize.MaxSentence-2) + "B. Smith", strings.Repeat("old ", 3*tokenize.MaxSentence)}
	for range 2000 {
		var text strings.Builder
		for range random.IntN(14) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		texts = append(texts, text.String())
	}
	for _, text := range texts {
		var kept strings.Builder
		for _, s := range m.Split(text) {
			if len(s.Tokens) == 0 || len(s.Tokens) > tokenize.MaxSentence {
				t.Fatalf("%q has a sentence of %d tokens", text, len(s.Tokens))
			}
			for _, token := range s.Tokens {
				kept.WriteString(token.In(text))
			}
		}
		if kept.String() != strings.Join(strings.Fields(text), "") {
			t.Fatalf("%q became %q", text, kept.String())
		}
	}
}

func TestAFolderWithoutTheComponentFollowsTheRules(t *testing.T) {
	dir := t.TempDir()
	m, err := Load(os.DirFS(dir), testRules)
	const text = "We liked fruit, esp. figs. We saw the\n\nhouse."
	if err != nil || !reflect.DeepEqual(m.Split(text), testRules.Split(text)) {
		t.Errorf("got %v", err)
	}
	if err := os.WriteFile(filepath.Join(dir, Component+".bin"), []byte("damaged"), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(os.DirFS(dir), testRules); err == nil || !strings.Contains(err.Error(), "sentences.bin") {
		t.Errorf("a damaged component gave %v", err)
	}
}

func TestAbbreviationsAreToldFromWords(t *testing.T) {
	words := survey{}
	for _, listed := range []string{"app", "max"} {
		words.of(listed).listed = true
	}
	for range 40 {
		words.addParagraph("See fig. 2 and no. 3, esp. the end. I have no app, and no time, no pen, no ink and no Max at all.")
	}
	for word, want := range map[string]habit{
		"esp": shortBeforeWords, "fig": shortBeforeWords | shortBeforeNumbers, "no": shortBeforeNumbers,
		"max": shortInSmallLetters, "app": 0, "end": 0,
	} {
		if got := words.of(word).habit() & abbreviations; got != want {
			t.Errorf("%s: got %b, want %b", word, got, want)
		}
	}
}

func TestAHeadingEndsAParagraphOnlyWhereNoneAreMarked(t *testing.T) {
	documents := Documents([]conllu.Sentence{
		{Text: "Rain"}, {Words: []conllu.Word{{Form: "It"}, {Form: "fell", Misc: "SpaceAfter=No"}, {Form: "."}}},
		{Text: "Thanks", NewDocument: true, NewParagraph: true}, {Text: "Ann"},
	}, 0)
	var texts []string
	for i := range documents {
		text, starts := faithful.write(&documents[i])
		texts = append(texts, fmt.Sprint(text, starts))
	}
	if want := []string{"Rain\n\nIt fell.map[0:true 6:true]", "Thanks Annmap[0:true 7:true]"}; !reflect.DeepEqual(texts, want) {
		t.Errorf("got %q", texts)
	}
}
