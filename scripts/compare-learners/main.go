// Compare-learners prints, as Markdown, the comparisons of docs/learners.md: four learners on
// five kinds of error, with and without adaptation, alone and jointly, and on native text.
//
//	go run ./scripts/compare-learners --data ../shared/data
package main

import (
	"flag"
	"fmt"
	"os"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
)

// Of the training essays, one in tuningPeriod tunes the thresholds, and the others give the error statistics.
const tuningPeriod = 10

// nativeThinning keeps a few thousand of the held-out native sentences.
const nativeThinning = 4

func main() {
	job := recipe.Job{Log: os.Stderr}
	flag.StringVar(&job.File, "recipe", "models/en/recipe.toml", "the recipe that names the native text and the learner essays")
	flag.StringVar(&job.Data, "data", "../shared/data", "the folder that the paths start from")
	model := flag.String("model", "models/en", "the model that tags, parses, and supplies the language model")
	gold := flag.String("gold", "en/learner/conll2013-5types.dev.m2", "the corrections to measure on")
	thinning := flag.Float64("thinning", 50, "train on one passage in this many, divided by the source's weight")
	flag.Parse()
	if err := run(job, *model, *gold, *thinning); err != nil {
		fmt.Fprintln(os.Stderr, "compare-learners:", err)
		os.Exit(1)
	}
}

// lab holds the models that every comparison starts from.
type lab struct {
	lexicon *lexicon.Lexicon
	fluency *fluency.Model
	reader  *choice.Reader
	rich    richTemplates
}

func load(dir string) (*lab, error) {
	model, l := os.DirFS(dir), &lab{rich: newRichTemplates()}
	var err error
	if l.lexicon, err = lexicon.Load(model); err != nil {
		return nil, err
	}
	if l.fluency, err = fluency.Load(model); err != nil {
		return nil, err
	}
	analyser, err := syntax.Load(model, l.lexicon, true)
	if err != nil {
		return nil, err
	}
	l.reader = choice.NewReader(l.lexicon, analyser)
	return l, nil
}

func readGold(path string) ([]m2.Sentence, error) {
	var text strings.Builder
	if err := recipe.Lines(path, func(line string) error { _, err := text.WriteString(line + "\n"); return err }); err != nil {
		return nil, err
	}
	gold, err := m2.Read(strings.NewReader(text.String()))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return gold, nil
}

func run(job recipe.Job, model, goldFile string, thinning float64) error {
	var sources struct {
		Native  []edited.Source
		Learner []corrected.Source
	}
	if _, err := toml.DecodeFile(job.File, &sources); err != nil {
		return err
	}
	l, err := load(model)
	if err != nil {
		return err
	}
	r := report{lab: l}
	if r.gold, err = readGold(job.Path(goldFile)); err != nil {
		return err
	}
	for _, s := range r.gold {
		r.test = append(r.test, l.describe(corrected.Sentence{Tokens: s.Tokens}))
	}
	essays, err := corrected.Read(job, sources.Learner, orthography.Rules)
	if err != nil {
		return err
	}
	var counted []corrected.Essay
	for i, e := range essays {
		if i%tuningPeriod != 0 {
			counted = append(counted, e)
			continue
		}
		for _, s := range e.Sentences {
			r.tuning = append(r.tuning, l.describe(s))
		}
	}
	training, err := choice.Sample(job, sources.Native, edited.Train, thinning)
	if err != nil {
		return err
	}
	heldOut, err := choice.Sample(job, sources.Native, edited.Test, nativeThinning)
	if err != nil {
		return err
	}
	job.Logf("training on %d sentences", len(training))
	r.learners = l.train(training, choice.CountConfusions(l.reader, counted), r.test, r.tuning)
	return r.print(os.Stdout, heldOut)
}
