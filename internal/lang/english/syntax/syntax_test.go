package syntax

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
)

var builtIn = sync.OnceValues(func() (*Model, error) {
	folder := os.DirFS("../../../../models/en")
	words, err := lexicon.Load(folder)
	if err != nil {
		return nil, err
	}
	return Load(folder, words, true)
})

func builtInModel(t testing.TB) *Model {
	t.Helper()
	m, err := builtIn()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func tagged(a *Analyser, text string) (words []essay.Word) {
	for word := range strings.FieldsSeq(text) {
		words = append(words, essay.Word{Norm: word})
	}
	a.Tag(words)
	return words
}

func column(words []essay.Word, cell func(essay.Word) string) string {
	var cells []string
	for _, word := range words {
		cells = append(cells, cell(word))
	}
	return strings.Join(cells, " ")
}

func lemmaAndTag(w essay.Word) string { return w.Lemma + "/" + w.XPOS }

func TestLemmasAndTags(t *testing.T) {
	a := builtInModel(t).Analyser()
	for text, want := range map[string]string{
		"She wo n't swim .":                "she/PRP will/MD not/RB swim/VB ./.",
		"She wo n’t swim .":                "she/PRP will/MD not/RB swim/VB ./.",
		"I ´m hap\u00adpier now .":         "I/PRP be/VBP happy/JJR now/RB ./.",
		"THE CHILDREN WERE PLAYING HERE .": "the/DT child/NNS be/VBD play/VBG here/RB ./.",
		"i often go to the shops":          "I/PRP often/RB go/VBP to/IN the/DT shop/NNS",
		"They slew 12,500 blorfs .":        "they/PRP slay/VBD 12500/CD blorf/NNS ./.",
	} {
		if got := column(tagged(a, text), lemmaAndTag); got != want {
			t.Errorf("%s: %s, want %s", text, got, want)
		}
	}
	if feats := tagged(a, "We walked home .")[1].Feats; !strings.Contains(feats, "Number=Plur|Person=1|Tense=Past") {
		t.Errorf("walked has %s", feats)
	}
	if word := tagged(a, "\u00ad")[0]; word.Lemma == "" || word.UPOS == "" {
		t.Errorf("an invisible word is %+v", word)
	}
}

func TestParseSurvivesLearnerErrors(t *testing.T) {
	a := builtInModel(t).Analyser()
	words := tagged(a, "My brother want new bicycle .")
	a.Parse(words)
	got := column(words, func(w essay.Word) string { return w.Deprel })
	if got != "nmod:poss nsubj root amod obj punct" || words[1].Head != 3 {
		t.Errorf("got %s", got)
	}
}

func TestDecodeLetsTagsChooseTheWord(t *testing.T) {
	words, path, posteriors := builtInModel(t).Analyser().Decode([]Option{
		{First: 0, Last: 0, Words: []string{"I", "can"}, LogProb: 0},
		{First: 1, Last: 1, Words: []string{"sea"}, LogProb: -0.6},
		{First: 1, Last: 1, Words: []string{"see"}, LogProb: -0.8},
		{First: 2, Last: 3, Words: []string{"them"}, LogProb: 0},
	}, 1)
	if got := column(words, lemmaAndTag); got != "I/PRP can/MD see/VB they/PRP" || !slices.Equal(path, []int32{0, 2, 3}) {
		t.Fatalf("got %s by %v", got, path)
	}
	if last := words[3]; last.First != 2 || last.Last != 3 || words[2].LemmaConfidence > posteriors[2] {
		t.Errorf("got %+v with posteriors %v", words, posteriors)
	}
}

const toyTreebank = `1 The the DET DT Definite=Def|PronType=Art 2 det _ _
2 kettles kettle NOUN NNS Number=Plur 3 nsubj _ _
3 boild boil VERB VBD Tense=Past|Typo=Yes 0 root _ CorrectForm=boiled
4 . . PUNCT . _ 3 punct _ _

`

func TestTrainsFromARecipe(t *testing.T) {
	words, dir := builtInModel(t).lexicon, t.TempDir()
	for name, text := range map[string]string{
		"toy.conllu": strings.Repeat(strings.ReplaceAll(toyTreebank, " ", "\t"), 30),
		"toy.txt":    strings.Repeat("The kettles boiled. The pots cooled.\n", 5),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	job, text := recipe.Job{File: "toy.toml", Data: dir, Out: dir}, []edited.Source{{File: "toy.txt", Weight: 2}}
	if err := Train(job, Recipe{}, words, text); err == nil || !strings.Contains(err.Error(), "toy.toml names no treebank") {
		t.Errorf("a recipe with no treebank gave %v", err)
	}
	if err := Train(job, Recipe{Treebanks: []string{"toy.conllu"}}, words, text); err != nil {
		t.Fatal(err)
	}
	m, err := Load(os.DirFS(dir), words, true)
	if err != nil {
		t.Fatal(err)
	}
	a := m.Analyser()
	sentence := tagged(a, "The kettles boiled .")
	a.Parse(sentence)
	if got := column(sentence, lemmaAndTag); got != "the/DT kettle/NNS boil/VBD ./." ||
		sentence[2].Feats != "Tense=Past" || sentence[2].Deprel != "root" {
		t.Errorf("got %+v", sentence)
	}
}

func BenchmarkAnalyser(b *testing.B) {
	a := builtInModel(b).Analyser()
	words := tagged(a, "Many students believe that working in groups help them to learn faster , "+
		"but I do n't agree with this opinion .")
	for _, stage := range []struct {
		name string
		run  func([]essay.Word)
	}{{"Tag", a.Tag}, {"Parse", a.Parse}} {
		b.Run(stage.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				stage.run(words)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(words)), "ns/word")
		})
	}
}
