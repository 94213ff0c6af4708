package generic

import (
	"os"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
	"github.com/emend-nlp/emend/schemas"
)

// report loads the model as a user would, and scores it on the held-out sentences.
func (m *Material) report(job recipe.Job) error {
	model, err := Load(os.DirFS(job.Out), m.Knowledge, essay.Options{MinConfidence: essay.DefaultMinConfidence})
	if err != nil {
		return err
	}
	sentences := make([][]string, len(m.HeldOut))
	for i, s := range m.HeldOut {
		for _, word := range s.Words {
			sentences[i] = append(sentences[i], word.Form)
		}
	}
	e := essay.FromWords(sentences)
	model.Lemmatize(e)
	model.DetectErrors(e)
	var rows tabulate.Rows
	rows.Add(schemas.Document{}, e)
	scores, err := metrics.UD(m.HeldOut, &rows)
	if err != nil {
		return err
	}
	job.Logf("held-out accuracy on %d words: lemma %.2f, UPOS %.2f, features %.2f",
		scores.Words, scores.Lemma, scores.UPOS, scores.Feats)
	if model.Parses {
		job.Logf("held-out parsing: heads %.2f, heads and relations %.2f", scores.UAS, scores.LAS)
	}
	return nil
}
