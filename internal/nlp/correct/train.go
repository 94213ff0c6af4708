package correct

import (
	"maps"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/profile"
)

// Fold is what may look at the essays of one fold: components that learned only from the other folds.
type Fold struct {
	Parts
	// Normalize gives an essay as written its normalized layer, and Parse then its trees.
	Normalize, Parse func(*essay.Essay)
}

// trainingCase is a candidate with its verdict.
type trainingCase struct {
	features  [standardFeatures]float32
	cues      cues
	sources   Source
	prior     profile.Key
	l1        string
	fold      int
	right     bool
	ofLearner bool
}

func (c *trainingCase) row() *boost.Row {
	var row boost.Row
	copy(row[:], c.features[:])
	return &row
}

// One essay in piecePeriod is read a sentence or two at a time. Otherwise only
// edited text would ever be short, and the ranker would trust every short text.
const piecePeriod = 6

func inPieces(essays []corrected.Essay) (pieces []corrected.Essay) {
	for i, e := range essays {
		size := len(e.Sentences)
		if i%piecePeriod == 0 {
			size = 1 + i/piecePeriod%2
		}
		for piece := range slices.Chunk(e.Sentences, max(size, 1)) {
			e.Sentences = piece
			pieces = append(pieces, e)
		}
	}
	return pieces
}

// Train fits the model. prepare builds the components without a fold, and with all of them for -1.
// clean holds edited text, dealt into folds, whose candidates are all wrong. Each counts cleanWeight times.
func Train(job recipe.Job, essays, clean []corrected.Essay, cleanWeight int, prepare func(without int) Fold) *Model {
	var cases []trainingCase
	var m *Model
	pieces := inPieces(slices.Concat(essays, clean))
	for without := corrected.Folds - 1; without >= -1; without-- {
		fold := prepare(without)
		m = newModel(fold.Parts, corrected.Outside(essays, without))
		x := m.newExaminer()
		for _, piece := range pieces {
			if piece.Fold == without {
				cases = x.collect(cases, &piece, fold)
			}
		}
		job.Logf("grammar: %d candidates so far", len(cases))
	}
	cases = repeatClean(cases, cleanWeight)
	m.screen = trainScreen(cases)
	cases = slices.DeleteFunc(cases, func(c trainingCase) bool { return !m.passes(c.sources, c.row()) })
	job.Logf("grammar: %d candidates pass the screen", len(cases))
	data := boost.NewData(featureNames[:standardFeatures])
	for fold := range corrected.Folds {
		memory := learnLexicalModel(cases, fold)
		for i := range cases {
			if c := &cases[i]; c.fold == fold {
				c.features[FMemory] = memory.recall(&c.cues)
				data.Add(c.row(), c.right)
			}
		}
	}
	m.memory = learnLexicalModel(cases, -1)
	m.ranker = boost.Train(data, boost.Params{Trees: 256, Depth: 6, Rate: 0.08, Shrink: 20})
	m.soundShare = soundShare(cases)
	m.ByLanguage = m.languagePriors(cases)
	return m
}

// minJudgedWords is the length from which a text can be told for an editor's. A shorter one is not repeated,
// or the ranker would overlook plain errors in a single sentence.
const minJudgedWords = 80

func repeatClean(cases []trainingCase, times int) []trainingCase {
	for _, c := range cases {
		for n := 1; n < times && !c.ofLearner && c.features[FEssaySize] >= minJudgedWords; n++ {
			cases = append(cases, c)
		}
	}
	return cases
}

func trainScreen(cases []trainingCase) *boost.Forest {
	data := boost.NewData(featureNames[:quickFeatures])
	for i := range cases {
		data.Add(cases[i].row(), cases[i].right)
	}
	return boost.Train(data, boost.Params{Trees: 24, Depth: 5, Rate: 0.3, Shrink: 20})
}

// collect appends the candidates of a corrected essay.
func (x *examiner) collect(cases []trainingCase, e *corrected.Essay, fold Fold) []trainingCase {
	written := e.AsWritten()
	fold.Normalize(written)
	fold.Parse(written)
	for passage := range x.passages(written, nil) {
		for i := range passage {
			s, mended := &passage[i], &e.Sentences[passage[i].Number]
			gold := goldEffects(mended, !e.Minimal)
			x.examine(s, func(c *Candidate, row *boost.Row) {
				row[FCorpus] = float32(e.Corpus)
				cases = append(cases, trainingCase{
					features: [standardFeatures]float32(row[:]), cues: s.cuesOf(c), sources: c.Sources, prior: s.priorOf(c),
					l1: e.L1, fold: e.Fold, right: gold[s.effectOfCandidate(c, mended.Tokens)], ofLearner: !e.Native,
				})
			})
		}
	}
	return cases
}

func soundShare(cases []trainingCase) float32 {
	var seen, right float32
	for i := range cases {
		if c := &cases[i]; c.sources&FromSound != 0 && c.ofLearner {
			seen, right = seen+1, right+boost.Flag(c.right)
		}
	}
	return right / (seen + 1)
}

func (m *Model) observe(c *trainingCase) profile.Observation {
	return profile.Observation{Key: c.prior, LogOdds: float64(m.ranker.LogOdds(c.row())), Right: c.right}
}

func (m *Model) languagePriors(cases []trainingCase) map[string]profile.Shifts {
	const minCandidates = 500
	observed := map[string][]profile.Observation{}
	for i := range cases {
		if c := &cases[i]; c.l1 != "" {
			observed[c.l1] = append(observed[c.l1], m.observe(c))
		}
	}
	maps.DeleteFunc(observed, func(_ string, seen []profile.Observation) bool { return len(seen) < minCandidates })
	priors := map[string]profile.Shifts{}
	for l1, seen := range observed {
		priors[l1] = profile.Estimate(seen)
	}
	return priors
}

// Adapt estimates how the errors of a corrected sample differ from what the model expects.
func (m *Model) Adapt(sample []corrected.Essay, normalize, parse func(*essay.Essay)) profile.Shifts {
	x := m.newExaminer()
	var observed []profile.Observation
	for i := range sample {
		for _, c := range x.collect(nil, &sample[i], Fold{Normalize: normalize, Parse: parse}) {
			c.features[FMemory] = m.memory.recall(&c.cues)
			observed = append(observed, m.observe(&c))
		}
	}
	return profile.Estimate(observed)
}
