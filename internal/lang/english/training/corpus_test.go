package training_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const tinyRecipe = `family = "english"
native = [{ file = "native.txt", weight = 1 }]
learner = [{ essays = "essays.jsonl" }]
ngrams = { max_ngrams = 2000, max_learner_ngrams = 1000, book_pairs = "pairs.txt" }
syntax = { treebanks = ["trees.conllu"] }
reader = { tokens = 30_000 }
speller = { misspellings = "misspellings.tsv", pronunciations = "sounds.txt" }
choices = { thinning = 1 }

[lexicon]
words = "words.tsv"
names = "names.tsv"
books = "books.tsv"
pronunciations = "sounds.txt"
wordnet = "wordnet.tsv"
inflections = ["inflections.txt"]
`

var (
	nouns = strings.Fields("teacher doctor farmer student painter singer")
	verbs = strings.Fields("help visit follow greet")
)

// clause is a made-up sentence such as "The teacher helps the doctors."
type clause struct {
	subject, verb, object string
	plural                bool
}

func drawClause(random *rand.Rand) clause {
	pick := func(words []string) string { return words[random.IntN(len(words))] }
	return clause{subject: pick(nouns), verb: pick(verbs), object: pick(nouns), plural: random.IntN(2) == 0}
}

func (c clause) words() []string {
	if c.plural {
		return []string{"The", c.subject + "s", c.verb, "the", c.object}
	}
	return []string{"The", c.subject, c.verb + "s", "the", c.object}
}

func (c clause) tree() (lines string) {
	noun, verb := "NN", "VBZ"
	if c.plural {
		noun, verb = "NNS", "VBP"
	}
	analyses := []string{"the DET DT _ 2 det", c.subject + " NOUN " + noun + " _ 3 nsubj", c.verb + " VERB " + verb + " _ 0 root",
		"the DET DT _ 5 det", c.object + " NOUN NN _ 3 obj", ". PUNCT . _ 3 punct"}
	for i, word := range append(c.words(), ".") {
		lines += strings.ReplaceAll(fmt.Sprintf("%d %s %s _ _\n", i+1, word, analyses[i]), " ", "\t")
	}
	return lines + "\n"
}

// drawEssay writes clauses in which some verbs do not agree, and some objects have a doubled letter.
func drawEssay(id int, random *rand.Rand) string {
	text, edits := "", []any{}
	for range 4 {
		c := drawClause(random)
		for i, meant := range c.words() {
			written, errorType := meant, ""
			if i == 2 && !c.plural && random.IntN(2) == 0 {
				written, errorType = c.verb, "AGV"
			} else if at := 1 + random.IntN(4); i == 4 && random.IntN(3) == 0 {
				written, errorType = meant[:at+1]+meant[at:], "S"
			}
			if errorType != "" {
				edits = append(edits, []any{len(text), len(text) + len(written), meant, errorType})
			}
			text += written + " "
		}
		text = strings.TrimSpace(text) + ". "
	}
	line, _ := json.Marshal(map[string]any{"id": fmt.Sprint(id), "text": text, "edits": []any{[]any{0, edits}}})
	return string(line) + "\n"
}

// writeCorpus writes a recipe with all that it names, and returns the recipe's path.
func writeCorpus(t *testing.T) string {
	t.Helper()
	files := map[string]string{
		"recipe.toml": tinyRecipe, "words.tsv": "the\t10\tenglish\twords\n", "names.tsv": "Ann\tforename\n",
		"books.tsv": "the\t9000\n", "sounds.txt": "the DH AH0\n", "wordnet.tsv": "good\tgood\tadj\n",
		"pairs.txt": "the doctor 9000\n", "misspellings.tsv": "1\t0-6\tdocter\tM\tdoctor\n",
	}
	for _, noun := range nouns {
		files["words.tsv"] += fmt.Sprintf("%s\t10\tenglish\twords\n%[1]ss\t10\tenglish\twords\n", noun)
		files["inflections.txt"] += fmt.Sprintf("%s N: %[1]ss\n", noun)
	}
	for _, verb := range verbs {
		files["words.tsv"] += fmt.Sprintf("%s\t10\tenglish\twords\n%[1]ss\t10\tenglish\twords\n", verb)
		files["inflections.txt"] += fmt.Sprintf("%s V: %[1]sed  %[1]sing  %[1]ss\n", verb)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 100 {
		files["trees.conllu"] += drawClause(random).tree()
		files["essays.jsonl"] += drawEssay(i, random)
		for range 6 {
			files["native.txt"] += strings.Join(drawClause(random).words(), " ") + ".\n\n"
		}
	}
	dir := t.TempDir()
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "recipe.toml")
}
