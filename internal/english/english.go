// Package english joins the English model's parts into the engine's stages.
package english

import (
	"io/fs"

	"github.com/emend-nlp/emend/internal/english/fluency"
	"github.com/emend-nlp/emend/internal/english/lexicon"
	"github.com/emend-nlp/emend/internal/english/orthography"
	"github.com/emend-nlp/emend/internal/english/spelling"
	"github.com/emend-nlp/emend/internal/english/syntax"
	"github.com/emend-nlp/emend/internal/essay"
	"github.com/emend-nlp/emend/internal/infer"
)

// Language is safe for concurrent use.
type Language struct {
	options essay.Options
	syntax  *syntax.Model
	speller *spelling.Speller
}

// Load reads the components that the options need.
func Load(model fs.FS, options essay.Options) (*Language, error) {
	l := &Language{options: options}
	words, err := lexicon.Load(model)
	if err != nil {
		return nil, err
	}
	counts, err := fluency.Load(model)
	if err != nil {
		return nil, err
	}
	if l.syntax, err = syntax.Load(model, words, !options.NoParse); err != nil {
		return nil, err
	}
	speller, err := spelling.Load(model, words, counts)
	if err != nil {
		return nil, err
	}
	l.speller, err = spelling.NewSpeller(speller, options)
	return l, err
}

// Modules lists the modules that may edit.
func (l *Language) Modules() []string { return essay.Modules }

// Tokenize sets the sentences and their tokens.
func (l *Language) Tokenize(e *essay.Essay) { e.Sentences = orthography.Rules.Split(e.Text) }

// Lemmatize sets the normalized layer.
func (l *Language) Lemmatize(e *essay.Essay) {
	analyser := l.syntax.Analyser()
	l.speller.Normalize(e, analyser)
	analyser.Release()
}

// DetectErrors parses the essay and proposes grammatical edits.
func (l *Language) DetectErrors(e *essay.Essay) {
	if l.options.NoParse {
		return
	}
	analyser := l.syntax.Analyser()
	for i := range e.Sentences {
		analyser.Parse(e.Sentences[i].Words)
	}
	analyser.Release()
}

// Infer chooses which edits to apply.
func (l *Language) Infer(e *essay.Essay) {
	for i := range e.Sentences {
		infer.Settle(e.Sentences[i].Edits, infer.Problem{MinConfidence: float32(l.options.MinConfidence)})
	}
}
