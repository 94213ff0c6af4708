package spelling

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/boost"
	"github.com/emend-nlp/emend/internal/channel"
	"github.com/emend-nlp/emend/internal/english/fluency"
	"github.com/emend-nlp/emend/internal/learner"
	"github.com/emend-nlp/emend/internal/recipe"
	"github.com/emend-nlp/emend/internal/tokenize"
)

// One essay in so many is read again with its names in small letters, and one without its apostrophes.
const smallNamesPeriod, apostrophePeriod = 3, 7

// Train fits the rankers to each fold's essays, as seen by counts from the other folds.
// clean is edited text with no errors. fluencyWithout holds language models that have not read a fold.
func (t *Trainer) Train(job recipe.Job, essays, clean []learner.Essay, fluencyWithout map[int]*fluency.Model) *Model {
	nonWords, realWords := boost.NewData(featureNames[:]), boost.NewData(featureNames[:])
	for fold := range learner.Folds {
		held := t.Retrained(nil, fluencyWithout[fold], learner.Outside(essays, fold))
		for i, e := range slices.Concat(essays, clean) {
			if e.Fold != fold {
				continue
			}
			held.collect(&e, nil, nonWords, realWords)
			if i%smallNamesPeriod == 0 && !e.Native {
				copied, names := held.withSmallNames(e)
				held.collect(copied, names, nonWords, realWords)
			}
			if i%apostrophePeriod == 0 && !e.Native {
				copied, joined := held.withoutApostrophes(e)
				held.collect(copied, joined, nonWords, realWords)
			}
		}
	}
	job.Logf("speller: %d readings of non-words, %d of real words", nonWords.Len(), realWords.Len())
	m := t.Retrained(nil, fluencyWithout[-1], essays)
	m.nonWords = boost.Train(nonWords, boost.Params{Trees: 320, Depth: 6, Rate: 0.06, Shrink: 10})
	m.realWords = boost.Train(realWords, boost.Params{Trees: 240, Depth: 5, Rate: 0.06, Shrink: 10})
	return m
}

// collect adds an essay's readings to the data: those of every site, or of only some spellings.
func (m *Model) collect(e *learner.Essay, only map[string]bool, nonWords, realWords *boost.Data) {
	p := m.read(e.AsWritten(), nil)
	p.findDoubts()
	for i := range e.Sentences {
		gold := map[[2]int]string{}
		mended(&e.Sentences[i], func(step learner.Edit, _, meant string) { gold[[2]int{step.Start, step.End}] = meant })
		sites := p.sites(i)
		p.learner.Score(m.fluency.Learner, p.guesses)
		for _, s := range sites {
			if only != nil && !only[s.written] {
				continue
			}
			meant, data := gold[[2]int{s.first, s.last + 1}], nonWords
			if s.isWord {
				data = realWords
			}
			right, _ := m.parse(meant, learned)
			// Where a corrector chose another word altogether, nobody knows which word was misspelt.
			if !s.isWord && isEdited(&e.Sentences[i], s.first, s.last) && !slices.ContainsFunc(s.choices, func(c choice) bool { return c.ids == right.ids }) && !isNear(s.written, meant) {
				continue
			}
			p.describe(i, &s, func(c *choice, row *boost.Row) {
				row[fCorpus] = float32(e.Corpus)
				data.Add(row, c.ids == right.ids)
			})
		}
	}
}

func isNear(written, meant string) bool { return channel.Distance(written, meant) <= len(written)/3 }

// withSmallNames copies an essay with its rare, uncorrected names in small letters, and returns those.
// The exam scripts have too few such names to teach that they are not misspellings.
func (m *Model) withSmallNames(e learner.Essay) (copied *learner.Essay, names map[string]bool) {
	names, e.Sentences = map[string]bool{}, slices.Clone(e.Sentences)
	for i := range e.Sentences {
		s := &e.Sentences[i]
		s.Tokens = slices.Clone(s.Tokens)
		for j, token := range s.Tokens {
			if j > 0 && tokenize.CaseOf(token) == tokenize.Title && !m.words.Entry(m.words.ID(token)).IsWord() && !isEdited(s, j, j) {
				s.Tokens[j] = strings.ToLower(token)
				names[s.Tokens[j]] = true
			}
		}
	}
	return &e, names
}

// withoutApostrophes copies an essay with "dont" for "don't", and returns the spellings that it made.
// M2 files cut such words in two, so the real ones teach nothing. "Were" and "its" are left to real errors.
func (m *Model) withoutApostrophes(e learner.Essay) (copied *learner.Essay, joined map[string]bool) {
	const rareCount = 80
	joined, e.Sentences = map[string]bool{}, slices.Clone(e.Sentences)
	for i, s := range e.Sentences {
		var made learner.Sentence
		for j := 0; j < len(s.Tokens); j++ {
			pair := s.Tokens[j:min(j+2, len(s.Tokens))]
			bare := strings.ReplaceAll(strings.Join(pair, ""), "'", "")
			if !isContraction(folded(pair)) || isEdited(&s, j, j+1) || m.words.Entry(m.words.ID(bare)).Count >= rareCount {
				made.Tokens = append(made.Tokens, s.Tokens[j])
				continue
			}
			made.Edits = append(made.Edits, learner.Edit{Start: len(made.Tokens), End: len(made.Tokens) + 1, To: pair})
			made.Tokens, joined[tokenize.Fold(bare)] = append(made.Tokens, bare), true
			j++
		}
		e.Sentences[i] = made
	}
	return &e, joined
}

func isEdited(s *learner.Sentence, first, last int) bool {
	return slices.ContainsFunc(s.Edits, func(edit learner.Edit) bool { return edit.Start <= last && first < edit.End })
}
