package spelling

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/lang/english/lexicon"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// One essay in so many is read again with its names in small letters, and one without its apostrophes.
const smallNamesPeriod, apostrophePeriod = 3, 7

// lessons gathers the rankers' training cases.
type lessons struct {
	nonWords, realWords *boost.Data
	// verdicts holds every reading of the first corpus's non-words.
	verdicts []verdict
}

// verdict says whether a corrector made exactly one reading's edit.
type verdict struct {
	features boost.Row
	made     bool
}

// plainShare fits, by least squares, the factor between a ranker's probabilities and the verdicts.
func plainShare(ranker *boost.Forest, verdicts []verdict) float32 {
	made, claimed := 1.0, 1.0
	for i := range verdicts {
		p := float64(ranker.Probability(&verdicts[i].features))
		made, claimed = made+p*float64(boost.Flag(verdicts[i].made)), claimed+p*p
	}
	return float32(min(made/claimed, 1))
}

// Train fits the rankers to each fold's essays, as seen by counts from the other folds.
// clean is edited text with no errors. fluencyWithout holds language models that have not read a fold.
func (t *Trainer) Train(job recipe.Job, essays, clean []corrected.Essay, fluencyWithout map[int]*fluency.Model) *Model {
	taught := &lessons{nonWords: boost.NewData(featureNames[:]), realWords: boost.NewData(featureNames[:])}
	for fold := range corrected.Folds {
		held := t.Retrained(nil, fluencyWithout[fold], corrected.Outside(essays, fold))
		for i, e := range slices.Concat(essays, clean) {
			if e.Fold != fold {
				continue
			}
			held.collect(&e, nil, taught)
			if i%smallNamesPeriod == 0 && !e.Native {
				copied, names := held.withSmallNames(e)
				held.collect(copied, names, taught)
			}
			if i%apostrophePeriod == 0 && !e.Native {
				copied, joined := held.withoutApostrophes(e)
				held.collect(copied, joined, taught)
			}
		}
	}
	job.Logf("speller: %d readings of non-words, %d of real words", taught.nonWords.Len(), taught.realWords.Len())
	m := t.Retrained(nil, fluencyWithout[-1], essays)
	m.nonWords = boost.Train(taught.nonWords, boost.Params{Trees: 320, Depth: 6, Rate: 0.06, Shrink: 10})
	m.realWords = boost.Train(taught.realWords, boost.Params{Trees: 240, Depth: 5, Rate: 0.06, Shrink: 10})
	m.plainShare = plainShare(m.nonWords, taught.verdicts)
	job.Logf("speller: correctors only respell a non-word, and change nothing else in it, %.0f%% of the time", 100*m.plainShare)
	return m
}

// collect adds an essay's readings to the data: those of every site, or of only some spellings.
func (m *Model) collect(e *corrected.Essay, only map[string]bool, into *lessons) {
	p := m.read(e.AsWritten(), nil)
	p.findDoubts()
	for i := range e.Sentences {
		gold := map[[2]int]corrected.Edit{}
		mended(&e.Sentences[i], func(step corrected.Edit, _, _ string) { gold[[2]int{step.Start, step.End}] = step })
		sites := p.sites(i)
		p.learner.Score(m.fluency.Learner, p.guesses)
		for _, s := range sites {
			if only != nil && !only[s.written] {
				continue
			}
			step := gold[[2]int{s.first, s.last + 1}]
			meant, data := folded(step.To), into.realWords
			right, _ := m.parse(meant, learned)
			if !s.isWord {
				at := slices.IndexFunc(s.choices, func(c choice) bool { return c.ids == right.ids })
				edited := isEdited(&e.Sentences[i], s.first, s.last)
				if at >= 0 && step.Type != "S" { // FCE's type for a misspelling and nothing else
					right = *m.withLearnersForm(&s, at)
				}
				if only == nil && e.Corpus == 0 && !e.Native {
					whole := slices.ContainsFunc(e.Sentences[i].Edits, func(edit corrected.Edit) bool {
						return edit.Start == s.first && edit.End == s.last+1
					})
					p.describe(i, &s, func(c *choice, row *boost.Row) {
						into.verdicts = append(into.verdicts, verdict{*row, whole && at >= 0 && c.ids == s.choices[at].ids})
					})
				}
				// Where a corrector chose another word altogether, nobody knows which word was misspelt.
				if data = into.nonWords; edited && at < 0 && !isNear(s.written, meant) {
					continue
				}
			}
			p.describe(i, &s, func(c *choice, row *boost.Row) {
				row[fCorpus] = float32(e.Corpus)
				data.Add(row, c.ids == right.ids)
			})
		}
	}
}

// withLearnersForm undoes the grammar that a corrector mended along with a spelling:
// "recieve" stands for "receive", even where "received" was called for.
func (m *Model) withLearnersForm(s *site, chosen int) *reading {
	best := s.choices[chosen].reading
	if best.words != 1 || best.kind == reinflected {
		return best
	}
	for _, c := range s.choices {
		if _, related := m.words.Related(c.ids[0], best.ids[0]); related && c.words == 1 && c.distance < best.distance {
			best = c.reading
		}
	}
	return best
}

func isNear(written, meant string) bool { return align.Distance(written, meant) <= len(written)/3 }

// withSmallNames copies an essay with its rare, uncorrected names in small letters, and returns those.
// The exam scripts have too few such names to teach that they are not misspellings.
func (m *Model) withSmallNames(e corrected.Essay) (copied *corrected.Essay, names map[string]bool) {
	names, e.Sentences = map[string]bool{}, slices.Clone(e.Sentences)
	for i := range e.Sentences {
		s := &e.Sentences[i]
		s.Tokens = slices.Clone(s.Tokens)
		for j, token := range s.Tokens {
			isName := j > 0 && letters.CaseOf(token) == letters.Title && !m.words.Entry(m.words.ID(token)).IsWord()
			if isName && !isEdited(s, j, j) {
				s.Tokens[j] = strings.ToLower(token)
				names[s.Tokens[j]] = true
			}
		}
	}
	return &e, names
}

// withoutApostrophes copies an essay with "dont" for "don't", and returns the spellings that it made.
// M2 files cut such words in two, so the real ones teach nothing. "Were" and "its" are left to real errors.
func (m *Model) withoutApostrophes(e corrected.Essay) (copied *corrected.Essay, joined map[string]bool) {
	const realWordCount = lexicon.Uses1000
	joined, e.Sentences = map[string]bool{}, slices.Clone(e.Sentences)
	for i, s := range e.Sentences {
		var made corrected.Sentence
		for j := 0; j < len(s.Tokens); j++ {
			pair := s.Tokens[j:min(j+2, len(s.Tokens))]
			bare := strings.ReplaceAll(strings.Join(pair, ""), "'", "")
			if !isContraction(folded(pair)) || isEdited(&s, j, j+1) || m.words.Entry(m.words.ID(bare)).Count >= realWordCount {
				made.Tokens = append(made.Tokens, s.Tokens[j])
				continue
			}
			made.Edits = append(made.Edits, corrected.Edit{Start: len(made.Tokens), End: len(made.Tokens) + 1, To: pair})
			made.Tokens, joined[letters.Fold(bare)] = append(made.Tokens, bare), true
			j++
		}
		e.Sentences[i] = made
	}
	return &e, joined
}

func isEdited(s *corrected.Sentence, first, last int) bool {
	return slices.ContainsFunc(s.Edits, func(edit corrected.Edit) bool { return edit.Start <= last && first < edit.End })
}
