// Package training builds the English model's components from a recipe, each from those before it.
package training

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/grammar"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/boundary"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

type englishRecipe struct {
	Native  []edited.Source    `toml:"native"`
	Learner []corrected.Source `toml:"learner"`
	Lexicon lexicon.Recipe     `toml:"lexicon"`
	Ngrams  fluency.Recipe     `toml:"ngrams"`
	Syntax  syntax.Recipe      `toml:"syntax"`
	Reader  readerRecipe       `toml:"reader"`
	Choices choice.Recipe      `toml:"choices"`
	Speller spelling.Recipe    `toml:"speller"`
	Encoder encoderRecipe      `toml:"encoder"`
	// Correctors says who corrected the learners' essays. A report quotes it beside its estimates.
	Correctors string `toml:"correctors"`
}

// run is one call of Train, with what its steps share.
type run struct {
	recipe.Job
	englishRecipe
	model       fs.FS
	words       *lexicon.Lexicon
	essays      []corrected.Essay
	fluency     map[int]*fluency.Model // by the fold left out
	heldOutFold *fold
}

// steps are in the order of training: a step may read what any earlier one wrote.
var steps = []struct {
	components []string
	train      func(*run) error
	// onRequest marks the steps that need the encoder, which run only when --only names them.
	onRequest bool
}{
	{components: []string{lexicon.Component}, train: (*run).trainLexicon},
	{components: []string{fluency.Component}, train: (*run).trainNgrams},
	{components: []string{fluency.LearnerComponent}, train: (*run).trainLearnerNgrams},
	{components: []string{syntax.Clusters, syntax.Tagger, syntax.Parser, syntax.Lemmas, syntax.Relations},
		train: (*run).trainSyntax},
	{components: []string{boundary.Component}, train: (*run).trainSentences},
	{components: []string{edittagger.Component}, train: (*run).trainReader},
	{components: []string{choice.Component}, train: (*run).trainChoices},
	{components: []string{spelling.Component}, train: (*run).trainSpeller},
	{components: []string{encoder.TrainsetFolder}, train: (*run).writeTrainset, onRequest: true},
	{components: []string{encoder.Component}, train: (*run).packAdapter, onRequest: true},
	{components: []string{lessonsFolder}, train: (*run).writeLessons, onRequest: true},
	{components: []string{studyStep}, train: (*run).study, onRequest: true},
	{components: []string{correct.Component}, train: (*run).trainGrammar},
	{components: []string{grammar.ConstructionsComponent}, train: (*run).trainConstructions},
	{components: []string{correct.DetectorComponent}, train: (*run).trainDetector},
	{components: []string{correct.BestComponent}, train: (*run).trainBest, onRequest: true},
}

// Train writes the components that the job asks for.
func Train(job recipe.Job) (err error) {
	r := &run{Job: job, model: os.DirFS(job.Out), fluency: map[int]*fluency.Model{}}
	if err := job.Decode(&r.englishRecipe); err != nil {
		return err
	}
	if err := checkComponents(job.Only); err != nil {
		return err
	}
	if r.essays, err = corrected.Read(job, r.Learner, orthography.Rules); err != nil {
		return err
	}
	for i, step := range steps {
		if slices.ContainsFunc(step.components, job.Wants) && (!step.onRequest || len(job.Only) > 0) {
			if err := step.train(r); err != nil {
				return err
			}
		}
		if i == 0 {
			if r.words, err = lexicon.Load(r.model); err != nil {
				return err
			}
		}
	}
	return modelfile.WriteInfo(job.Out, english.Code, english.Family)
}

func checkComponents(asked []string) error {
	var known []string
	for _, step := range steps {
		known = append(known, step.components...)
	}
	for _, name := range asked {
		if !slices.Contains(known, name) {
			return usererr.Errorf("the English model has no component %q; give --only a list from: %s",
				name, strings.Join(known, ", "))
		}
	}
	return nil
}

func (r *run) trainLexicon() error {
	words, err := lexicon.Train(r.Job, r.Lexicon, r.Native)
	if err != nil {
		return err
	}
	return words.Save(r.Out)
}

func (r *run) trainNgrams() error {
	m, err := fluency.Train(r.Job, r.Ngrams, r.words, r.Native)
	if err != nil {
		return err
	}
	return m.Save(r.Out)
}

func (r *run) trainLearnerNgrams() error {
	return fluency.Model{}.WithLearner(r.Ngrams, r.words, r.essays).SaveLearner(r.Out)
}

// countFolds prepares, for each fold and for none, language models that have not read that fold.
func (r *run) countFolds() error {
	if len(r.fluency) > 0 {
		return nil
	}
	m, err := fluency.LoadNative(r.model)
	if err != nil {
		return fmt.Errorf("train %s first: %w", fluency.Component, err)
	}
	for fold := -1; fold < corrected.Folds; fold++ {
		r.fluency[fold] = m.WithLearner(r.Ngrams, r.words, corrected.Outside(r.essays, fold))
	}
	return nil
}

func (r *run) trainSyntax() error { return syntax.Train(r.Job, r.Syntax, r.words, r.Native) }

func (r *run) trainChoices() error {
	parsing, err := syntax.Load(r.model, r.words, true)
	if err != nil {
		return err
	}
	m, err := choice.Train(r.Job, r.Choices, choice.NewReader(r.words, parsing), r.Native, r.essays)
	if err != nil {
		return err
	}
	return m.Save(r.Out)
}

func (r *run) trainSpeller() error {
	if err := r.countFolds(); err != nil {
		return err
	}
	trainer, err := spelling.NewTrainer(r.Job, r.Speller, r.words)
	if err != nil {
		return err
	}
	clean, err := r.cleanEssays()
	if err != nil {
		return err
	}
	return trainer.Train(r.Job, r.essays, clean, r.fluency).Save(r.Out)
}
