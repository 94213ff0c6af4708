package generic

import (
	"fmt"
	"slices"
	"sync"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/nlp/encoder/trainset"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

// Corpus is the corrected essays of one file.
type Corpus struct {
	File   string
	Essays []corrected.Essay
}

func (m *Material) addCorrected(file string, essays []corrected.Essay) {
	for _, e := range essays {
		e.Corpus = len(m.corpora)
		m.Corrected = append(m.Corrected, e)
	}
	m.corpora = append(m.corpora, trainset.CorpusName(file))
}

// readCorrected reads the recipe's corrected files, and cuts their text into tokens as the model will.
func (m *Material) readCorrected(job recipe.Job, rules *tokenize.Rules) (err error) {
	for _, name := range m.CorrectedFiles {
		var essays []corrected.Essay
		if corrected.IsM2(name) {
			essays, err = corrected.ReadRuns(job.Path(name), slices.Contains(m.HoldBack, name))
		} else {
			essays, err = corrected.ReadEssays(job.Path(name), rules)
		}
		if err != nil {
			return err
		}
		m.addCorrected(name, essays)
		job.Logf("corrected: %d essays in %s", len(essays), name)
	}
	for _, corpus := range m.OwnCorpora {
		m.addCorrected(corpus.File, corpus.Essays)
	}
	return nil
}

func (r *Recipe) checkHoldBack(job recipe.Job) error {
	for _, name := range r.HoldBack {
		if !corrected.IsM2(name) || !slices.Contains(r.CorrectedFiles, name) {
			return fmt.Errorf("%s: hold_back has %q, which is not an M2 file of corrected; name one that is", job.File, name)
		}
	}
	return nil
}

// learnerLessons returns the learners' sentences as the speller takes them.
func (m *Material) learnerLessons() (lessons []respell.Corrected) {
	for _, e := range m.Corrected {
		for i := range e.Sentences {
			s := &e.Sentences[i]
			lesson := respell.Corrected{Written: s.Tokens, Meant: s.Corrected(), Replaced: map[int]string{}, Fold: e.Fold}
			for _, edit := range s.Edits {
				for _, step := range s.Steps(edit) {
					if step.End == step.Start+1 && len(step.To) == 1 {
						lesson.Replaced[step.Start] = step.To[0]
					}
				}
			}
			lessons = append(lessons, lesson)
		}
	}
	return lessons
}

// modelsByFold returns, for each fold of the corrected essays, the model so far with a speller that has not seen its
// misspellings. Only the speller's ranker, which knows no words, has learned from them.
func (t *trainer) modelsByFold() (models [corrected.Folds]*Model, err error) {
	lessons, err := t.lessons()
	if err != nil {
		return models, err
	}
	for fold, speller := range t.speller.ByFold(t.speller.Sources, lessons) {
		model := *t.Model
		model.speller, model.workers = respell.New(speller, t.speller.Sources), new(sync.Pool)
		models[fold] = &model
	}
	return models, nil
}
