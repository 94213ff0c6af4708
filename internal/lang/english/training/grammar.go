package training

import (
	"errors"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/edited"
	"github.com/emend-nlp/emend/internal/lang/english/choice"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/grammar"
	"github.com/emend-nlp/emend/internal/lang/english/orthography"
	"github.com/emend-nlp/emend/internal/lang/english/spelling"
	"github.com/emend-nlp/emend/internal/lang/english/syntax"
	"github.com/emend-nlp/emend/internal/nlp/correct"
	"github.com/emend-nlp/emend/internal/nlp/correct/edittagger"
)

const (
	// cleanTokens is the most that one native source adds to the ranker's text without errors.
	cleanTokens = 45_000
	// The grammar's ranker counts a change to that text so many times, since a wrong change is worse than a missed one.
	cleanWeight = 10
)

// fold holds the components that have learned only from some essays.
type fold struct {
	grammar.Parts
	speller *spelling.Speller
	seen    []corrected.Essay
}

func (r *run) trainGrammar() error {
	prepare, prepareErr := r.foldMaker()
	clean, cleanErr := r.cleanEssays()
	if err := errors.Join(prepareErr, cleanErr); err != nil {
		return err
	}
	return grammar.Save(correct.Train(r.Job, r.essays, clean, cleanWeight, func(without int) correct.Fold {
		f := prepare(without)
		if without == corrected.HeldOutFold {
			r.heldOutFold = &f
		}
		return grammar.NewFold(f.Parts, f.speller, f.seen, nil)
	}), r.Out)
}

// loadAnalysers returns the lexicon, the language models, the syntax and the speller.
func (r *run) loadAnalysers() (grammar.Parts, *spelling.Model, error) {
	counts, countsErr := fluency.Load(r.model)
	parsing, syntaxErr := syntax.Load(r.model, r.words, true)
	if err := errors.Join(countsErr, syntaxErr); err != nil {
		return grammar.Parts{}, nil, err
	}
	speller, err := spelling.Load(r.model, r.words, counts)
	return grammar.Parts{Lexicon: r.words, Fluency: counts, Syntax: parsing}, speller, err
}

func (r *run) trainConstructions() error {
	parts, speller, err := r.loadAnalysers()
	if err != nil {
		return err
	}
	return grammar.TrainConstructions(r.Out, parts, spelling.NewSpeller(speller, essay.Options{}), r.essays)
}

// foldMaker returns a function that builds the components without a fold, or with all of them for -1.
func (r *run) foldMaker() (func(without int) fold, error) {
	if err := r.countFolds(); err != nil {
		return nil, err
	}
	parsing, syntaxErr := syntax.Load(r.model, r.words, true)
	reader, readerErr := r.loadReader()
	choices, choicesErr := choice.Load(r.model)
	speller, spellerErr := spelling.Load(r.model, r.words, r.fluency[-1])
	spellers, trainerErr := spelling.NewTrainer(r.Job, r.Speller, r.words)
	lessons, lessonsErr := r.readLessons()
	text, textErr := r.drawNative(tuningTokens, tuningStep)
	return func(without int) fold {
		seen, counts := corrected.Outside(r.essays, without), r.fluency[without]
		tuned := reader.Tune(edittagger.Material{Native: text, Essays: seen, Lessons: lessons}, tuning)
		return fold{
			Parts:   grammar.Parts{Lexicon: r.words, Fluency: counts, Syntax: parsing, Reader: tuned, Choices: choices},
			speller: spelling.NewSpeller(spellers.Retrained(speller, counts, seen), essay.Options{}), seen: seen,
		}
	}, errors.Join(syntaxErr, readerErr, choicesErr, spellerErr, trainerErr, lessonsErr, textErr)
}

// cleanEssays returns native passages that no component has read, to teach the ranker to leave good writing alone.
func (r *run) cleanEssays() ([]corrected.Essay, error) {
	return r.nativeEssays(edited.Tune, 1, func(edited.Source) int { return cleanTokens })
}

// nativeEssays reads every step-th passage of a part of each source, until it has the most tokens for that source.
func (r *run) nativeEssays(part edited.Part, step int, most func(edited.Source) int) (essays []corrected.Essay, err error) {
	for _, source := range r.Native {
		tokens := 0
		err = errors.Join(err, edited.Passages(r.Path(source.File), part, step, func(text string) {
			if tokens >= most(source) {
				return
			}
			e := corrected.Essay{Fold: len(essays) % corrected.Folds, Native: true}
			for _, sentence := range orthography.Rules.Split(text) {
				words := make([]string, len(sentence.Tokens))
				for i, span := range sentence.Tokens {
					words[i] = letters.Plain(span.In(text))
				}
				e.Sentences, tokens = append(e.Sentences, corrected.Sentence{Tokens: words}), tokens+len(words)
			}
			essays = append(essays, e)
		}))
	}
	return essays, err
}
