package spelling

import (
	"math/rand/v2"
	"slices"

	"github.com/emend-nlp/emend/internal/core/align"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/lang/english/fluency"
	"github.com/emend-nlp/emend/internal/ml/boost"
)

// One essay in so many is read again with its names in small letters, one without its apostrophes, and one with a lookalike.
const smallNamesPeriod, apostrophePeriod, lookalikePeriod = 3, 7, 4

// A real word of edited text counts so many times. To replace one there changes what a careful writer said.
const cleanRealWordWeight = 4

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
			if i%lookalikePeriod == 0 && !e.Native {
				copied, misspelt := held.withLookalike(e, rand.New(rand.NewPCG(1, uint64(i))))
				held.collect(copied, misspelt, taught)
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
				for again := 1; again < cleanRealWordWeight && e.Native && s.isWord; again++ {
					data.Add(row, false)
				}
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

func isEdited(s *corrected.Sentence, first, last int) bool {
	return slices.ContainsFunc(s.Edits, func(edit corrected.Edit) bool { return edit.Start <= last && first < edit.End })
}
