package generic

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
	"github.com/emend-nlp/emend/internal/nlp/encoder/encodertest"
)

// madeUp is a right sentence of the tiny encoder's language, such as "He makes a good cake ."
type madeUp struct {
	words      []string
	verb       string
	isSingular bool
}

var (
	madeUpVerbs   = []string{"make", "read", "watch"}
	madeUpObjects = [][]string{{"cake", "mistake", "noise"}, {"book", "letter"}, {"film", "game"}}
)

func conjugate(verb string, isSingular bool) string {
	if isSingular {
		return strings.Replace(verb+"s", "chs", "ches", 1)
	}
	return verb
}

func makeUp(random *rand.Rand) madeUp {
	subject, verb := random.IntN(4), random.IntN(len(madeUpVerbs))
	return madeUp{verb: madeUpVerbs[verb], isSingular: subject < 2, words: []string{
		[]string{"He", "She", "They", "We"}[subject], conjugate(madeUpVerbs[verb], subject < 2), "a",
		[]string{"hard", "good"}[random.IntN(2)], madeUpObjects[verb][random.IntN(len(madeUpObjects[verb]))], ".",
	}}
}

func (s madeUp) tree() (lines string) {
	number := map[bool]string{true: "Number=Sing", false: "Number=Plur"}[s.isSingular]
	for i, rest := range []string{
		"PRON _ " + number + " 2 nsubj", "VERB _ " + number + " 0 root", "DET _ PronType=Art 5 det", "ADJ _ _ 5 amod",
		"NOUN _ _ 2 obj", "PUNCT _ _ 2 punct",
	} {
		lemma := strings.ToLower(s.words[i])
		if i == 1 {
			lemma = s.verb
		}
		lines += strings.ReplaceAll(fmt.Sprintf("%d %s %s %s _ _\n", i+1, s.words[i], lemma, rest), " ", "\t")
	}
	return lines + "\n"
}

// asLearnersWrite returns the sentence in M2, often with a wrong form, a missing article or a late verb.
func (s madeUp) asLearnersWrite(random *rand.Rand) string {
	written, edit := slices.Clone(s.words), "-1 -1|||noop|||-NONE-"
	switch chance := random.IntN(6); {
	case chance < 2 && s.isSingular:
		written[1], edit = s.verb, "1 2|||R:VERB:SVA|||"+s.words[1]
	case chance == 2:
		written, edit = slices.Delete(written, 2, 3), "2 2|||M:DET|||a"
	case chance == 3:
		copy(written[1:], s.words[2:5])
		written[4], edit = s.words[1], "1 5|||R:WO|||"+strings.Join(s.words[1:5], " ")
	}
	return fmt.Sprintf("S %s\nA %s|||REQUIRED|||-NONE-|||0\n\n", strings.Join(written, " "), edit)
}

// madeUpJob writes a recipe whose held-back sentences alone have the word "secret".
func madeUpJob(t *testing.T) recipe.Job {
	dir, random := t.TempDir(), rand.New(rand.NewPCG(1, 1))
	var trees, essays strings.Builder
	for range 240 {
		trees.WriteString(makeUp(random).tree())
	}
	for i := range 2700 {
		s := makeUp(random)
		if corrected.IsHeldBack(i) {
			s.words[4] = "secret"
		}
		essays.WriteString(s.asLearnersWrite(random))
	}
	write(t, dir, "train.conllu", trees.String())
	write(t, dir, "essays.train.m2", essays.String())
	const keys = "language = 'xx'\ntreebank = 'train.conllu'\ncorrected = 'essays.train.m2'\nhold_back = 'essays.train.m2'\n"
	return recipe.Job{File: write(t, dir, "recipe.toml", keys), Out: filepath.Join(dir, "model")}
}

func checkTrainset(t *testing.T, dir string) {
	documents, _ := os.ReadFile(filepath.Join(dir, "documents.jsonl"))
	for text, want := range map[string]bool{
		`{"corpus":"xx/essays","sentences"`: true, `{"corpus":"xx/essays","held_out":true`: true,
		`{"corpus":"xx/artificial","sentences"`: true, `"xx/artificial","held_out"`: false, "secret": false,
		`{"step":"form:Number=Sing","replacement":" makes","wrong":true,"type":"R:VERB:SVA"}`: true,
		`{"step":"move:4:back","wrong":true,"type":"R:WO"}`:                                   true,
		`{"insertion":[" a"],"wrong":true}`:                                                   true,
	} {
		if strings.Contains(string(documents), text) != want {
			t.Errorf("the training set holds %s: %v", text, !want)
		}
	}
	if words, _ := os.ReadFile(filepath.Join(dir, "words.json")); !strings.HasPrefix(string(words), `["."," a",`) {
		t.Errorf("its words are %s", words)
	}
}

func TestTheBestQualityFromARecipeToItsEdits(t *testing.T) {
	encodertest.Hub(t)
	job := madeUpJob(t)
	run := func(steps ...string) error {
		job.Only = steps
		return Train(job)
	}
	if err := run(); err != nil {
		t.Fatal(err)
	}
	trainset := filepath.Join(job.Out, encoder.TrainsetFolder)
	if _, err := os.Stat(trainset); err == nil {
		t.Error("the training set was written unasked")
	}
	if err := run("trainset", "adapter"); err == nil || !strings.Contains(err.Error(), "there is no adapter") {
		t.Errorf("with no adapter it gave %v", err)
	}
	checkTrainset(t, trainset)
	write(t, trainset, "adapter.safetensors", string(encodertest.File(t, encodertest.Shared+"/adapter.safetensors")))
	if err := run("adapter", "best"); err != nil {
		t.Fatal(err)
	}

	folder, options := os.DirFS(job.Out), essay.Options{Quality: essay.QualityBest, MinConfidence: 0.5, Explain: true}
	load := func(folder fs.FS, options essay.Options) (*Model, error) { return Load(folder, Knowledge{}, options) }
	c, err := LoadCorrector(folder, options, load)
	if err != nil {
		t.Fatal(err)
	}
	model, err := encoder.LoadPacked(job, "xx")
	if err := errors.Join(err, c.UseEncoder(folder, model)); err != nil {
		t.Fatal(err)
	}
	e := &essay.Essay{Text: "He make a good cake. We read good letter. They a hard film watch. She reads a good book."}
	for _, stage := range []func(*essay.Essay){c.Tokenize, c.Lemmatize, c.DetectErrors, c.Infer} {
		stage(e)
	}
	var applied []string
	for _, s := range e.Sentences {
		for _, edit := range s.Edits {
			if !edit.Applied {
				continue
			}
			applied = append(applied, edit.In(e.Text)+">"+edit.Replacement)
			if first := edit.Evidence[0]; first.Name != "encoder's log-odds" || first.Value < 2 {
				t.Errorf("the evidence for %q is %v", edit.Replacement, edit.Evidence)
			}
		}
	}
	if got, want := strings.Join(applied, "|"), "make>makes|>a |a hard film watch>watch a hard film"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheBestQualityNeedsCorrectedEssays(t *testing.T) {
	job, _ := train(t, "")
	job.Only = []string{encoder.TrainsetFolder}
	if err := Train(job); err == nil || !strings.Contains(err.Error(), "needs 1000 corrections to learn from, and has 0") {
		t.Errorf("got %v", err)
	}
}
