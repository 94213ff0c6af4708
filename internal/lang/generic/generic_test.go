package generic

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/recipe"
)

// writeTreebank makes up Italian sentences of two patterns: "Il gatto dorme nel giardino." and "L'amico vuole vederlo."
func writeTreebank(t *testing.T, dir string) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 1))
	pick := func(words string) string { return strings.Fields(words)[random.IntN(len(strings.Fields(words)))] }
	const stems = "gatt ragazz maestr cavall nonn cuoc medic soldat"
	var text strings.Builder
	for range 240 {
		var lines []string
		word := func(form, lemma, upos, feats string, head int, deprel, misc string) {
			lines = append(lines, fmt.Sprintf("%d\t%s\t%s\t%s\t_\t%s\t%d\t%s\t_\t%s",
				len(lines)+1, form, lemma, upos, feats, head, deprel, misc))
		}
		fused := ""
		if stem, verb := pick(stems), pick("cant parl lavor ball mangi cammin"); random.IntN(3) > 0 {
			n := random.IntN(2)
			number := "Number=" + []string{"Sing", "Plur"}[n]
			word([]string{"Il", "I"}[n], "il", "DET", number, 2, "det", "_")
			word(stem+[]string{"o", "i"}[n], stem+"o", "NOUN", number, 3, "nsubj", "_")
			word(verb+[]string{"a", "ano"}[n], verb+"are", "VERB", number, 0, "root", "_")
			preposition, token, _ := strings.Cut(pick("in:nel su:sul"), ":")
			place := pick("giardino prato palazzo mercato")
			word(preposition, preposition, "ADP", "_", 6, "case", "_")
			word("il", "il", "DET", "Number=Sing", 6, "det", "_")
			word(place, place, "NOUN", "Number=Sing", 3, "obl", "SpaceAfter=No")
			fused = token
		} else {
			subject, infinitive := pick("amico artista operaio"), pick("guardar chiamar aiutar portar salutar")
			clitic := pick("lo la")
			word("L'", "il", "DET", "Number=Sing", 2, "det", "SpaceAfter=No")
			word(subject, subject, "NOUN", "Number=Sing", 3, "nsubj", "_")
			word("vuole", "volere", "VERB", "Number=Sing", 0, "root", "_")
			word(infinitive, infinitive+"e", "VERB", "VerbForm=Inf", 3, "xcomp", "_")
			word(clitic, clitic, "PRON", "_", 4, "obj", "_")
			fused = infinitive + clitic
		}
		word(".", ".", "PUNCT", "_", 3, "punct", "_")
		lines[3] = "4-5\t" + fused + strings.Repeat("\t_", 8) + "\n" + lines[3]
		text.WriteString(strings.Join(lines, "\n") + "\n\n")
	}
	write(t, dir, "train.conllu", text.String())
}

func write(t *testing.T, dir, name, content string) string {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, name)
}

const shortRecipe = "language = 'it'\ntreebank = 'train.conllu'\n"

func train(t *testing.T, more string) (job recipe.Job, log string) {
	t.Helper()
	dir := t.TempDir()
	writeTreebank(t, dir)
	write(t, dir, "pairs.csv", "error;correction\nkavalo;cavallo\n")
	write(t, dir, "words.txt", "giardini\nprato 7\n")
	var progress bytes.Buffer
	job = recipe.Job{File: write(t, dir, "recipe.toml", shortRecipe+more), Out: filepath.Join(dir, "model"), Log: &progress}
	if err := Train(job); err != nil {
		t.Fatal(err)
	}
	return job, progress.String()
}

func annotate(t *testing.T, dir string, options essay.Options, e *essay.Essay) (shown string) {
	t.Helper()
	m, err := Load(os.DirFS(dir), Knowledge{}, options)
	if err != nil {
		t.Fatal(err)
	}
	if !e.Given {
		m.Tokenize(e)
	}
	m.Lemmatize(e)
	m.DetectErrors(e)
	m.Infer(e)
	for _, s := range e.Sentences {
		for i, w := range s.Words {
			shown += fmt.Sprintf("%s/%s/%s/%d ", s.WordSpan(i).In(e.Text), w.Lemma, w.UPOS, w.Head)
		}
	}
	return strings.TrimSpace(shown)
}

func checkItalian(t *testing.T, dir string) {
	t.Helper()
	const market = "I/il/DET/2 cavali/cavallo/NOUN/3 ballano/ballare/VERB/0 "
	for text, want := range map[string]string{
		"I cavali ballano nel mercato.": market + "nel/in/ADP/6 nel/il/DET/6 mercato/mercato/NOUN/3 ././PUNCT/3",
		"L’amico vuole invitarla.": "L’/il/DET/2 amico/amico/NOUN/3 vuole/volere/VERB/0 " +
			"invitarla/invitare/VERB/3 invitarla/la/PRON/4 ././PUNCT/3",
	} {
		for _, decoder := range []string{"", "hmm"} {
			if got := annotate(t, dir, essay.Options{Decoder: decoder}, &essay.Essay{Text: text}); got != want {
				t.Errorf("decoder %q\n got %s\nwant %s", decoder, got, want)
			}
		}
	}
	given := essay.FromWords([][]string{strings.Fields("I cavali ballano in il mercato .")})
	want := market + "in/in/ADP/6 il/il/DET/6 mercato/mercato/NOUN/3 ././PUNCT/3"
	if got := annotate(t, dir, essay.Options{}, given); got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func TestShortRecipeGivesAWorkingModel(t *testing.T) {
	job, log := train(t, "")
	checkItalian(t, job.Out)
	if !strings.Contains(log, "step 2 of 8") || !strings.Contains(log, "lemma 100.00, UPOS 100.00") {
		t.Errorf("the log lacks progress or accuracy:\n%s", log)
	}
}

// The frozen model was trained from writeTreebank in format 1. It stands for users' own models: never train it again.
func TestFrozenModelStillLoads(t *testing.T) { checkItalian(t, "testdata/format-1") }

func TestTrainingIsRepeatableByComponent(t *testing.T) {
	const more = "misspellings = 'pairs.csv'\nword_lists = ['words.txt']\n"
	first, _ := train(t, more)
	second, _ := train(t, more)
	second.Only = []string{spellerComponent, parserComponent}
	if err := Train(second); err != nil {
		t.Fatal(err)
	}
	for _, c := range components {
		a, _ := os.ReadFile(filepath.Join(first.Out, c.name+".bin"))
		if b, err := os.ReadFile(filepath.Join(second.Out, c.name+".bin")); err != nil || !bytes.Equal(a, b) {
			t.Errorf("%s differs between runs: %v", c.name, err)
		}
	}
}

func TestOptionsShapeEditsButNotLemmas(t *testing.T) {
	e := &essay.Essay{Text: "I cavali ballano nel mercato."}
	got := annotate(t, "testdata/format-1", essay.Options{Correct: []string{"none"}, NoParse: true}, e)
	if s := e.Sentences[0]; !strings.Contains(got, "cavali/cavallo/NOUN/0") || len(s.Edits) != 0 || len(s.Respellings) != 1 {
		t.Errorf("got %s with %+v", got, s)
	}
	annotate(t, "testdata/format-1", essay.Options{Words: []string{"Cavali"}}, e)
	if s := e.Sentences[0]; len(s.Edits)+len(s.Respellings) != 0 || !s.Words[1].Protected {
		t.Errorf("the user's word was touched: %+v", s)
	}
}

func TestBadRecipesNameTheCure(t *testing.T) {
	dir := t.TempDir()
	writeTreebank(t, dir)
	write(t, dir, "one.conllu", "1\tciao\tciao\tINTJ\t_\t_\t_\t_\t_\t_\n")
	write(t, dir, "bare.conllu", "1\tciao\t_\t_\t_\t_\t_\t_\t_\t_\n")
	write(t, dir, "lone.txt", "a;b\nlone\n")
	for content, want := range map[string]string{
		"treebank = 'train.conllu'":                 "ISO 639",
		"language = 'it'":                           "name a CoNLL-U file",
		"language = 'it'\ntreebank = 3":             "quotation marks",
		"language = 'it'\ntreebank = 'one.conllu'":  "has 1 sentences",
		"language = 'it'\ntreebank = 'bare.conllu'": "no UPOS",
		shortRecipe + "text = 'absent.txt'":         "absent.txt",
		shortRecipe + "forms = 'lone.txt'":          "needs a [tagset]",
		shortRecipe + "capital_nouns = true":        "need a lexicon",
		shortRecipe + "hold_back = 'a.m2'":          "not an M2 file of corrected",
		shortRecipe + "wordlist = 'a'":              `unknown key "wordlist"`,
		shortRecipe + "misspellings = 'lone.txt'":   "lone.txt, line 2",
	} {
		err := Train(recipe.Job{File: write(t, dir, "recipe.toml", content), Out: t.TempDir()})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", content, err)
		}
	}
}
