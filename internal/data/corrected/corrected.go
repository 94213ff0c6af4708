// Package corrected reads corrected learner essays for training, as tokens with edits.
package corrected

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// Folds is the number of shares into which writers are dealt. Evidence for
// the essays of one fold comes from models trained on the others.
const Folds = 4

// HeldOutFold holds the writers on whom the ranker of the best quality is fitted.
const HeldOutFold = 0

// maxSteppedTokens is the longest edit that Steps breaks up. A longer one is a rewriting.
const maxSteppedTokens = 20

// The costs of pairing two tokens, where inserting or deleting one costs 1.
const (
	recasingCost    = 0.1
	allLettersCost  = 1.6 // added in proportion to the letters that differ
	wordForMarkCost = 1.95
)

// Source is one corpus, as a recipe names it.
type Source struct {
	// Essays is JSON Lines in the format of the BEA 2019 shared task.
	Essays string `toml:"essays"`
	// M2, if given, holds the same essays in the same order, and supplies the tokens and edits.
	// Without Essays, each of its sentences stands alone.
	M2 string `toml:"m2"`
	// Ignore lists edit types that are not errors.
	Ignore []string `toml:"ignore"`
}

// File returns the file that names the corpus.
func (s Source) File() string { return cmp.Or(s.Essays, s.M2) }

// Essay is a corrected essay.
type Essay struct {
	// Corpus is the place of the essay's source in the recipe.
	Corpus int
	Fold   int
	L1     string
	// HeldOut marks half of the writers of HeldOutFold. The encoder never learns from them.
	HeldOut bool
	// Minimal is set when each edit is one error, as in M2 files, and not a rewritten phrase.
	Minimal bool
	// Native marks edited text that stands in as an essay with no errors.
	Native    bool
	Sentences []Sentence
}

// Sentence is a sentence as written, with its edits in order.
type Sentence struct {
	Tokens []string
	Edits  []Edit
}

// Edit replaces Tokens[Start:End].
type Edit struct {
	Start, End int
	To         []string
	// Type is the corpus's own. It is essay.TypeUnknown for an error that was marked but not mended.
	Type string
}

// Read loads the corpora.
func Read(job recipe.Job, sources []Source, rules *tokenize.Rules) ([]Essay, error) {
	var all []Essay
	for corpus, source := range sources {
		if source.Essays == "" {
			sentences, err := readSentences(job.Path(source.M2), corpus)
			if err != nil {
				return nil, err
			}
			all = append(all, sentences...)
			continue
		}
		records, err := readRecords(job.Path(source.Essays))
		if err != nil {
			return nil, err
		}
		essays := make([]Essay, len(records))
		for i, r := range records {
			writer := r.ID
			if r.User != "" {
				writer = r.User
			}
			essays[i] = Essay{Corpus: corpus, L1: r.L1, Minimal: source.M2 != ""}
			essays[i].deal(writer)
			if source.M2 == "" {
				essays[i].Sentences = sentencesOf(&r, rules, source.Ignore)
			}
		}
		if source.M2 != "" {
			if err := dealSentences(job.Path(source.M2), records, essays); err != nil {
				return nil, fmt.Errorf("%s: %w", source.M2, err)
			}
		}
		all = append(all, essays...)
	}
	return all, nil
}

// deal sets the fold by a name that all of a writer's essays share.
func (e *Essay) deal(writer string) {
	lot := modelfile.Mix(modelfile.Hash(writer), 0)
	e.Fold, e.HeldOut = int(lot%Folds), lot%(2*Folds) == HeldOutFold
}

// Outside returns the essays of every fold but one. No essay is in the fold -1.
func Outside(essays []Essay, fold int) []Essay {
	return slices.DeleteFunc(slices.Clone(essays), func(e Essay) bool { return e.Fold == fold })
}

// AsWritten returns the essay ready for the engine, with its sentences and tokens given.
func (e *Essay) AsWritten() *essay.Essay {
	sentences := make([][]string, len(e.Sentences))
	for i := range e.Sentences {
		sentences[i] = e.Sentences[i].Tokens
	}
	return essay.FromWords(sentences)
}

// Corrected returns the tokens with every edit made.
func (s *Sentence) Corrected() []string {
	var tokens []string
	done := 0
	for _, edit := range s.Edits {
		tokens, done = append(append(tokens, s.Tokens[done:edit.Start]...), edit.To...), edit.End
	}
	return append(tokens, s.Tokens[done:]...)
}

// Steps breaks an edit into changes of one word each, but for a swap of two words or a change of spacing.
func (s *Sentence) Steps(edit Edit) []Edit {
	from := s.Tokens[edit.Start:edit.End]
	oneWord, rewritten := len(from) <= 1 && len(edit.To) <= 1, max(len(from), len(edit.To)) > maxSteppedTokens
	respaced := len(from) != len(edit.To) && strings.EqualFold(strings.Join(from, ""), strings.Join(edit.To, ""))
	if oneWord || rewritten || respaced {
		return []Edit{edit}
	}
	var steps []Edit
	for _, step := range align.Steps(from, edit.To, substitutionCost) {
		if !step.Same {
			steps = append(steps, Edit{
				Start: edit.Start + step.From, End: edit.Start + step.FromEnd, To: edit.To[step.To:step.ToEnd], Type: edit.Type,
			})
		}
	}
	return steps
}

// substitutionCost pairs words that look alike, and keeps words from pairing with punctuation.
func substitutionCost(a, b string) float32 {
	if (letters.CaseOf(a) == letters.NoLetters) != (letters.CaseOf(b) == letters.NoLetters) {
		return wordForMarkCost
	}
	distance := align.Distance(strings.ToLower(a), strings.ToLower(b))
	return recasingCost + allLettersCost*float32(distance)/float32(max(len(a), len(b)))
}

// add appends an edit without the tokens that it leaves as they are. It drops one that overlaps the last.
func (s *Sentence) add(edit Edit) {
	for edit.Type != essay.TypeUnknown && edit.Start < edit.End && len(edit.To) > 0 {
		if s.Tokens[edit.Start] == edit.To[0] {
			edit.Start, edit.To = edit.Start+1, edit.To[1:]
		} else if s.Tokens[edit.End-1] == edit.To[len(edit.To)-1] {
			edit.End, edit.To = edit.End-1, edit.To[:len(edit.To)-1]
		} else {
			break
		}
	}
	if (edit.Start < edit.End || len(edit.To) > 0) && (len(s.Edits) == 0 || s.Edits[len(s.Edits)-1].End <= edit.Start) {
		s.Edits = append(s.Edits, edit)
	}
}
