// Package grammar is English as package correct needs it: its words, rules, agreement and error types.
package grammar

import (
	"io/fs"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
)

// Parts are the other components that the grammar stands on.
type Parts struct {
	Lexicon *lexicon.Lexicon
	Fluency *fluency.Model
	Syntax  *syntax.Model
	Reader  *edittagger.Model
	Choices *choice.Model
}

// common returns the parts as the corrector takes them.
func (l *language) common() correct.Parts {
	return correct.Parts{
		NewLanguage: func() correct.Language { return l }, // it has no state
		Native:      l.parts.Fluency.Native, Learner: l.parts.Fluency.Learner, Reader: l.parts.Reader,
	}
}

// Load reads the grammar from a model folder.
func Load(model fs.FS, parts Parts) (*correct.Model, error) {
	r, err := correct.Open(model)
	if err != nil {
		return nil, err
	}
	l := newLanguage(parts)
	l.families = modelfile.Get[int32](r, "families")
	if l.confirmed, err = LoadRecords(model); err != nil {
		return nil, err
	}
	return correct.Load(model, r, l.common())
}

// NewFold returns what may look at the essays that are not among those seen. records may be nil.
func NewFold(parts Parts, speller *spelling.Speller, seen []corrected.Essay, records Records) correct.Fold {
	l := newLanguage(parts)
	l.families, l.confirmed = learnFamilies(parts.Lexicon, seen), records
	return correct.Fold{Parts: l.common(), Parse: parts.Syntax.ParseEssay, Normalize: func(e *essay.Essay) {
		analyser := parts.Syntax.Analyser()
		defer analyser.Release()
		speller.Normalize(e, analyser)
	}}
}

// Save writes the component of a model that was trained on NewFold's folds.
func Save(m *correct.Model, dir string) error {
	w := m.Writer()
	modelfile.Put(w, "families", m.NewLanguage().(*language).families)
	return w.Save(dir, correct.Component)
}
