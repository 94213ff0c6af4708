//go:build shared

package evaluate

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/emend-nlp/emend/internal/data/fce"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
)

// shared finds a file in the folder of data and reference tools beside the repository.
func shared(name string) string {
	return filepath.Join(cmp.Or(os.Getenv("EMEND_SHARED"), "../../../../shared"), name)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestMaxMatchGivesTheOfficialScorersAnswers(t *testing.T) {
	for _, c := range []struct {
		hypothesis, gold     string
		precision, recall, f float64
	}{
		{hypothesis: "conll2013.harper.txt", gold: "conll2013.dev.m2", precision: 30.46, recall: 3.99, f: 13.08},
		{hypothesis: "conll2013.harper.txt", gold: "conll2013-5types.dev.m2", precision: 23.30, recall: 6.27, f: 9.88},
		{hypothesis: "wi.aspell.txt", gold: "wi.dev.m2", precision: 28.27, recall: 3.04, f: 10.62},
	} {
		request := Request{Run: shared("data/oracle/" + c.hypothesis), Gold: shared("data/en/learner/" + c.gold)}
		result, err := Score(t.Context(), request)
		check(t, err)
		got := result.(*metrics.Result)
		f := got.F05
		if strings.Contains(c.gold, "5types") {
			f = got.F1
		}
		if got.Precision != c.precision || got.Recall != c.recall || f != c.f {
			t.Errorf("%v: got %+v", c, got.Scores)
		}
	}
}

func referenceScorer(t *testing.T, args ...string) []byte {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "python3", append([]string{shared("tools/score.py")}, args...)...).Output()
	check(t, err)
	return out
}

func agree(t *testing.T, measure, gold, hypothesis string) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "hypothesis")
	check(t, os.WriteFile(file, []byte(hypothesis), 0o600))
	result, err := Score(t.Context(), Request{Run: file, Gold: gold, Measure: measure})
	check(t, err)
	encoded, err := json.Marshal(result)
	check(t, err)
	var got, want map[string]any
	check(t, json.Unmarshal(encoded, &got))
	check(t, json.Unmarshal(referenceScorer(t, measure, gold, file), &want))
	if filepath.Base(gold) == "exams.dev.conllu" { // it has no trees, and score.py counts a missing head as a right one
		want["uas"], want["las"] = 0.0, 0.0
	}
	t.Log(measure, want)
	for key := range want {
		if got[key] != want[key] {
			t.Errorf("%s %s: got %v, and score.py gives %v", measure, key, got[key], want[key])
		}
	}
}

// garble drops, repeats, joins and swaps a few words, to make alignments that can be read in several ways.
func garble(text string, random *rand.Rand) string {
	words := strings.Split(text, " ")
	for i := 1; i < len(words); i++ {
		switch random.IntN(100) {
		case 0:
			words[i] = ""
		case 1:
			words[i] += " " + words[random.IntN(len(words))]
		case 2:
			words[i-1], words[i] = "", words[i-1]+words[i]
		case 3:
			words[i-1], words[i] = words[i], strings.ToUpper(words[i-1])
		}
	}
	return strings.Join(words, " ")
}

func TestSpellingAgreesWithTheReference(t *testing.T) {
	file, random := shared("data/en/learner/fce.dev.jsonl"), rand.New(rand.NewPCG(1, 2))
	gold, err := readGold(file, fce.Read)
	check(t, err)
	var hypothesis strings.Builder
	for _, e := range gold {
		// The text for the spelling measure makes every correction that is not relabelled S.
		partly := fce.Essay{Text: e.Text}
		for _, mark := range e.Marks {
			mark.Type = []string{"S", "R", "R"}[random.IntN(3)]
			partly.Marks = append(partly.Marks, mark)
		}
		text := garble(partly.SpellingInput(), random)
		check(t, json.NewEncoder(&hypothesis).Encode(map[string]string{"corrected_text": text, "normalized_text": text}))
	}
	agree(t, metrics.MeasureSpelling, file, hypothesis.String())
	agree(t, metrics.MeasureMisspellings, file, hypothesis.String())

	var input bytes.Buffer
	check(t, WriteSpellingInput(&input, file))
	decode := func(lines []byte) (rows []map[string]string) {
		check(t, json.Unmarshal([]byte("["+strings.ReplaceAll(strings.TrimSpace(string(lines)), "\n", ",")+"]"), &rows))
		return rows
	}
	if !reflect.DeepEqual(decode(input.Bytes()), decode(referenceScorer(t, "spelling-input", file))) {
		t.Error("the texts for the spelling measure differ from score.py's")
	}
}

func TestTaggingAgreesWithTheReference(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, name := range []string{
		"en/treebank/ewt.dev.conllu", "en/treebank/tle.dev.conllu", "et/learner/exams.dev.conllu", "it/partut.dev.conllu",
	} {
		file := shared("data/" + name)
		lines, err := readLines(file)
		check(t, err)
		for i, line := range lines {
			if cells := strings.Split(line, "\t"); len(cells) == 10 && cells[2] != "_" {
				column := []int{2, 2, 3, 4, 6, 7, 9}[random.IntN(7)]
				if inTree := column == 6 || column == 7; !inTree || cells[6] != "_" {
					cells[column] = map[int]string{2: cells[1], 3: "NOUN", 4: "_", 6: "1", 7: "obl:x", 9: "_"}[column]
				}
				lines[i] = strings.Join(cells, "\t")
			}
		}
		agree(t, metrics.MeasureUD, file, strings.Join(lines, "\n")+"\n")
	}
}
