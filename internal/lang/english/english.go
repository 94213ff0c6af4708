// Package english joins the English model's parts into the engine's stages.
package english

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/grammar"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/refine"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/nlp/boundary"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
	"github.com/emend-nlp/emend/internal/nlp/correct/profile"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// The model's family and language, as model.json names them.
const (
	Family = "english"
	Code   = "en"
)

// Language is safe for concurrent use.
type Language struct {
	options   essay.Options
	parses    bool
	words     *lexicon.Lexicon
	sentences *boundary.Model
	syntax    *syntax.Model
	speller   *spelling.Speller
	// grammar and checker are nil when only spelling may be corrected.
	grammar *correct.Model
	checker *correct.Checker
	settler correct.Settler
	// refiner is set in the best quality.
	refiner *refine.Refiner
}

// Load reads the components that the options need.
func Load(model fs.FS, options essay.Options) (*Language, error) {
	checksGrammar := options.ChecksGrammar()
	l := &Language{options: options, parses: checksGrammar || !options.NoParse}
	decoders := []string{"", spelling.NoCorrection, spelling.Pipeline, spelling.NoContext, correct.Independent}
	if !slices.Contains(decoders, options.Decoder) {
		return nil, fmt.Errorf("%w: the English model has no decoder %q; leave --decoder out, or give one of %s",
			usererr.ErrOption, options.Decoder, strings.Join(decoders[1:], ", "))
	}
	shifts, err := correct.ShiftsOf(options.Profile, Code)
	if err != nil {
		return nil, err
	}
	words, wordsErr := lexicon.Load(model)
	counts, countsErr := fluency.Load(model)
	sentences, sentencesErr := boundary.Load(model, orthography.Rules)
	if err := errors.Join(wordsErr, countsErr, sentencesErr); err != nil {
		return nil, err
	}
	parsing, syntaxErr := syntax.Load(model, words, l.parses)
	speller, spellerErr := spelling.Load(model, words, counts)
	if err := errors.Join(syntaxErr, spellerErr); err != nil {
		return nil, err
	}
	l.words, l.sentences, l.syntax, l.speller = words, sentences, parsing, spelling.NewSpeller(speller, options)
	l.settler = grammar.NewSettler(words, float32(options.MinConfidence), options.Decoder != correct.Independent)
	if !checksGrammar {
		return l, nil
	}
	network, readerErr := edittagger.Load(model)
	choices, choicesErr := choice.Load(model)
	if err := errors.Join(readerErr, choicesErr); err != nil {
		return nil, err
	}
	parts := grammar.Parts{Lexicon: words, Fluency: counts, Syntax: parsing, Reader: network, Choices: choices}
	if l.grammar, err = grammar.Load(model, parts); err != nil {
		return nil, err
	}
	l.checker = correct.NewChecker(l.grammar, options, shifts, options.Decoder == "" || options.Decoder == correct.Independent)
	return l, nil
}

// UseEncoder finishes loading the best quality.
func (l *Language) UseEncoder(model fs.FS, e *encoder.Model) (err error) {
	if l.refiner, err = refine.New(e, l.syntax, l.speller); err != nil {
		return err
	}
	return l.grammar.UseEncoder(model, e)
}

// Modules lists the modules that may edit.
func (l *Language) Modules() []string { return essay.Modules }

// Tokenize sets the sentences and their tokens.
func (l *Language) Tokenize(e *essay.Essay) { e.Sentences = l.sentences.Split(e.Text) }

// Preview searches for the readings that Lemmatize will want.
func (l *Language) Preview(e *essay.Essay) { l.speller.Preview(e) }

// Lemmatize sets the normalized layer.
func (l *Language) Lemmatize(e *essay.Essay) {
	analyser := l.syntax.Analyser()
	l.speller.Normalize(e, analyser)
	analyser.Release()
}

// DetectErrors parses the essay and proposes grammatical edits. In the best quality it first refines the normalized layer.
func (l *Language) DetectErrors(e *essay.Essay) { l.check(e, l.parse(e)) }

// DetectionPasses is DetectErrors in parts. The encoder's readings are too large to keep for a whole batch.
func (l *Language) DetectionPasses() []func(*essay.Essay) {
	if l.refiner != nil {
		return []func(*essay.Essay){l.DetectErrors}
	}
	return []func(*essay.Essay){l.Parse, func(e *essay.Essay) { l.check(e, nil) }}
}

func (l *Language) check(e *essay.Essay, readings []encoder.Sentence) {
	if l.checker != nil && !e.Foreign {
		l.checker.Detect(e, readings)
	}
}

// Parse is DetectErrors without the edits.
func (l *Language) Parse(e *essay.Essay) { l.parse(e) }

func (l *Language) parse(e *essay.Essay) []encoder.Sentence {
	if l.refiner != nil && !e.Foreign {
		return l.refiner.Refine(e)
	}
	if l.parses {
		l.syntax.ParseEssay(e)
	}
	return nil
}

// Infer chooses which edits to apply. The trees are mended only then, since the grammar learned from them as they come.
func (l *Language) Infer(e *essay.Essay) {
	for i := range e.Sentences {
		s := &e.Sentences[i]
		l.settler.Settle(e, s)
		if l.options.NoParse && l.parses { // the parse was only for the grammar modules
			s.ForgetParse()
		}
	}
	l.syntax.MendTrees(e)
}

// Adapt estimates a profile from corrected essays. The grammar modules must be switched on.
func (l *Language) Adapt(sample []corrected.Essay) profile.Shifts {
	return l.grammar.Adapt(sample, l.Lemmatize, l.syntax.ParseEssay)
}

// FirstLanguages lists the codes that have built-in priors.
func (l *Language) FirstLanguages() []string {
	if l.grammar == nil {
		return nil
	}
	return l.grammar.FirstLanguages()
}
