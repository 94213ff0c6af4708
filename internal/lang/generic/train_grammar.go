package generic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/lang/generic/grammar"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// grammarComponents are trained last, and only from a recipe with corrected essays.
var grammarComponents = []string{edittagger.Component, correct.Component}

// encoderSteps make the best quality. They run only when --only names them.
var encoderSteps = []string{encoder.TrainsetFolder, encoder.Component, correct.BestComponent}

const (
	defaultReaderTokens = 12_000_000
	// With fewer corrections than this, the ranker cannot tell good edits from bad, and the model gets no grammar.
	minGrammarEdits = 1000
)

func (t *trainer) trainGrammar() error {
	edits := 0
	for _, e := range t.material.Corrected {
		for _, s := range e.Sentences {
			edits += len(s.Edits)
		}
	}
	switch forEncoder := slices.ContainsFunc(encoderSteps, t.isAsked); {
	case forEncoder && edits < minGrammarEdits:
		return fmt.Errorf("%s: the best quality needs %d corrections to learn from, and has %d; name more essays under corrected",
			t.job.File, minGrammarEdits, edits)
	case edits == 0 || !forEncoder && !slices.ContainsFunc(grammarComponents, t.job.Wants):
		return nil
	case edits < minGrammarEdits:
		t.job.Logf("grammar: the corrected essays have %d edits, and it needs %d; the model will mend only spelling",
			edits, minGrammarEdits)
		return nil
	}
	models, err := t.modelsByFold()
	if err != nil {
		return err
	}
	trainer := grammar.Trainer{
		Job: t.job, Analyser: analyser{t.Model}, Essays: t.material.Corrected, Correctors: t.material.Correctors,
		Fold: func(without int) correct.Fold {
			return correct.Fold{Normalize: models[without].Lemmatize, Parse: models[without].DetectErrors}
		},
	}
	if trainer.Native, trainer.Clean, err = t.nativeText(); err != nil {
		return err
	}
	if t.job.Wants(edittagger.Component) {
		if err := trainer.TrainReader(int(cmp.Or(t.material.ReaderTokens, defaultReaderTokens))); err != nil {
			return err
		}
	}
	if t.job.Wants(correct.Component) {
		if err := trainer.TrainGrammar(); err != nil {
			return err
		}
	}
	return t.trainForEncoder(&trainer)
}

func (t *trainer) isAsked(step string) bool { return slices.Contains(t.job.Only, step) }

func (t *trainer) trainForEncoder(trainer *grammar.Trainer) error {
	if t.isAsked(encoder.TrainsetFolder) {
		if err := trainer.WriteTrainset(t.material.Language, t.material.corpora); err != nil {
			return err
		}
	}
	if t.isAsked(encoder.Component) {
		if err := encoder.PackAdapter(t.job, t.material.Language); err != nil {
			return err
		}
	}
	if !t.isAsked(correct.BestComponent) {
		return nil
	}
	model, err := encoder.LoadPacked(t.job, t.material.Language)
	if err != nil {
		return err
	}
	return trainer.TrainBest(model)
}

// nativeText returns the sentences that the language model has read, and as essays those that it has not.
func (t *trainer) nativeText() (read [][]string, unread []corrected.Essay, err error) {
	var tuning []corrected.Sentence
	for i, s := range t.sentences {
		if tokens := s.corrected().Meant; t.isTuning(i) {
			tuning = append(tuning, corrected.Sentence{Tokens: tokens})
		} else {
			read = append(read, tokens)
		}
	}
	for _, name := range t.material.Text {
		err = errors.Join(err, edited.Sentences(t.job.Path(name), edited.Train, 1, &t.Rules, func(words []string) {
			read = append(read, slices.Clone(words))
		}), edited.Sentences(t.job.Path(name), edited.Tune, 1, &t.Rules, func(words []string) {
			tuning = append(tuning, corrected.Sentence{Tokens: slices.Clone(words)})
		}))
	}
	unread = corrected.Runs(tuning)
	for i := range unread {
		unread[i].Native = true
	}
	return read, unread, err
}
