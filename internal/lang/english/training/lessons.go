package training

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english"
	"github.com/emend-nlp/emend/internal/lang/english/wording"
	"github.com/emend-nlp/emend/internal/nlp/encoder/teacher"
	"github.com/emend-nlp/emend/internal/nlp/encoder/trainset"
)

// lessonsFolder is the step in which the encoder labels essays, and its folder inside the model's.
const lessonsFolder = "lessons"

func (r *run) lessonsFile(corpus string) string {
	return filepath.Join(r.Out, lessonsFolder, trainset.CorpusName(corpus)+".jsonl")
}

func (r *run) writeLessons() error {
	model, modelErr := r.loadEncoder()
	language, languageErr := english.Load(r.model, essay.Options{Correct: []string{essay.ModuleSpelling}, NoParse: true})
	if err := errors.Join(modelErr, languageErr); err != nil {
		return err
	}
	label := func(text string) (lessons []teacher.Lesson) {
		e := &essay.Essay{Text: text}
		language.Tokenize(e)
		if language.Lemmatize(e); e.Foreign {
			return nil
		}
		sentences := make([][]string, len(e.Sentences))
		for i := range sentences {
			sentences[i] = wording.Sentence(e.Sentences[i].Words)
		}
		for i, reading := range model.Read(sentences, false) {
			lessons = append(lessons, teacher.NewLesson(&model.Description, sentences[i], reading.Places))
		}
		return lessons
	}
	for _, corpus := range r.Encoder.Unlabelled {
		texts, err := readTexts(r.Path(corpus))
		if err != nil {
			return err
		}
		if err := teacher.Write(r.Job, r.lessonsFile(corpus), texts, label); err != nil {
			return err
		}
	}
	return nil
}

func readTexts(path string) (texts []string, err error) {
	err = recipe.Lines(path, func(line string) error {
		var record struct{ Text string }
		if err := json.Unmarshal([]byte(line), &record); err != nil {
			return fmt.Errorf(`write each essay on a line of its own, like {"text": "..."}: %w`, err)
		}
		texts = append(texts, record.Text)
		return nil
	})
	return texts, err
}

// readLessons returns the sentences that the encoder has labelled, which may be none.
func (r *run) readLessons() (all []teacher.Lesson, err error) {
	for _, corpus := range r.Encoder.Unlabelled {
		essays, err := teacher.Read(r.lessonsFile(corpus))
		if errors.Is(err, os.ErrNotExist) {
			r.Logf("%s is left out, which costs accuracy; label it with --only %s", corpus, lessonsFolder)
		} else if err != nil {
			return nil, err
		}
		all = append(all, slices.Concat(essays...)...)
	}
	return all, nil
}
