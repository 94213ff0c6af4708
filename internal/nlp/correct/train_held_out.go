package correct

import (
	"errors"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/errortype"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// The trees are few and shallow, since the held-out writers are few.
var (
	blendParams        = boost.Params{Trees: 240, Depth: 4, Rate: 0.04, Shrink: 40}
	bestDetectorParams = boost.Params{Trees: 120, Depth: 4, Rate: 0.06, Shrink: 40}
	detectorParams     = boost.Params{Trees: 32, Depth: 4, Rate: 0.25, Shrink: 40}
)

// HeldOut fits the blends, on essays that nothing else in the model has learned from.
type HeldOut struct {
	Job recipe.Job
	// Model lends its ranker. All else is replaced by Fold's components, and by what Seen teaches.
	Model *Model
	Fold  Fold
	Seen  []corrected.Essay
	// Essays may include edited text, whose candidates are all wrong.
	Essays []corrected.Essay
	// Correctors says who corrected the essays, in words for a report.
	Correctors string
	// OwnTypes lets the language type the correctors' edits, where their own types are not ERRANT's English ones.
	OwnTypes bool
}

// judged is a sentence's slate, with the corrector's verdicts.
type judged struct {
	surveyed
	// rows and right have an entry for each candidate, and wrong for each place.
	rows         []boost.Row
	right, wrong []bool
	// starting has the edits that start at each place.
	starting [][]errortype.Case
}

func (h *HeldOut) model() *Model {
	m := newModel(h.Fold.Parts, h.Seen)
	m.screen, m.ranker, m.soundShare = h.Model.screen, h.Model.ranker, h.Model.soundShare
	return m
}

// TrainDetector writes the DetectorComponent and the EstimatesComponent.
func (h *HeldOut) TrainDetector() error {
	m, w := h.model(), modelfile.NewWriter(version)
	sentences := h.judge(m, func(e *essay.Essay) []encoder.Sentence {
		h.Fold.Parse(e)
		return nil
	})
	data, slopes := placeData(sentences, placeFeatureNames[:standardPlaceFeatures]), []int{pEdits, pDoubt}
	boost.TrainBlend(data, slopes, detectorParams).Put(w, "detector")
	return errors.Join(w.Save(h.Job.Out, DetectorComponent), h.trainEstimator(EstimatesComponent, m, sentences, slopes))
}

// TrainBest writes the BestComponent and the BestEstimatesComponent.
// refine gives a normalized essay its parse, and returns the encoder's readings if it has made them.
func (h *HeldOut) TrainBest(e *encoder.Model, refine func(*essay.Essay) []encoder.Sentence) error {
	m, w := h.model(), modelfile.NewWriter(version)
	m.encoder = &encoderScorer{translator{&e.Description}, e}
	sentences, data := h.judge(m, refine), boost.NewData(featureNames[:])
	for _, s := range sentences {
		for i := range s.rows {
			data.Add(&s.rows[i], s.right[i])
		}
	}
	h.Job.Logf("best: fitting the ranker to %d candidates", data.Len())
	slopes := []int{FEncoderFirst, FEncoderAgain, FEncoderDoubt, FEncoderWriter, FStandard, FCorpus}
	blend := boost.TrainBlend(data, slopes, blendParams)
	for _, s := range sentences {
		for i := range s.rows {
			s.rows[i][FCorpus] = 0 // as at run time
			c := &s.Candidates[i]
			c.Probability = m.probability(c, c.atLeastConfirmed(blend.LogOdds(&s.rows[i])))
			c.general = c.Probability
		}
	}
	blend.Put(w, "ranker")
	data, slopes = placeData(sentences, placeFeatureNames[:]), []int{pEdits, pEncoderWrong, pEncoderWrongElsewhere}
	boost.TrainBlend(data, slopes, bestDetectorParams).Put(w, "detector")
	modelfile.Put(w, "adapter", []byte(e.Checksum))
	return errors.Join(w.Save(h.Job.Out, BestComponent), h.trainEstimator(BestEstimatesComponent, m, sentences, slopes))
}

// judge examines every essay, on all cores. analyse must give a normalized essay its parse.
func (h *HeldOut) judge(m *Model, analyse func(*essay.Essay) []encoder.Sentence) []judged {
	pieces := inPieces(h.Essays)
	results := make([][]judged, len(pieces))
	var work errgroup.Group
	work.SetLimit(runtime.GOMAXPROCS(0))
	examiners := sync.Pool{New: func() any { return m.newExaminer() }}
	for i := range pieces {
		work.Go(func() error {
			x, written := examiners.Get().(*examiner), pieces[i].AsWritten()
			defer examiners.Put(x)
			h.Fold.Normalize(written)
			for passage := range x.passages(written, analyse(written)) {
				for j := range passage {
					results[i] = append(results[i], x.judge(&passage[j], &pieces[i], h.OwnTypes))
				}
			}
			return nil
		})
	}
	_ = work.Wait() // no piece fails
	return slices.Concat(results...)
}

func (x *examiner) judge(s *Sentence, e *corrected.Essay, ownTypes bool) judged {
	mended := &e.Sentences[s.Number]
	j, gold := judged{wrong: wrongPlaces(mended, s.Words)}, goldEffects(mended, !e.Minimal)
	if ownTypes || !e.Minimal { // only M2 files have ERRANT's types
		mended = s.retyped(mended)
	}
	j.starting = startingEdits(mended, s.Words)
	x.examine(s, func(c *Candidate, row *boost.Row) {
		c.Probability = x.model.probability(c, x.model.logOdds(s, c, row))
		c.general, row[FCorpus] = c.Probability, float32(e.Corpus)
		j.Candidates, j.rows = append(j.Candidates, *c), append(j.rows, *row)
		j.right = append(j.right, gold[s.effectOfCandidate(c, mended.Tokens)])
	})
	j.surveyed = x.survey(j.Candidates)
	return j
}

// placeData does not say which corpus a place is from, so the probabilities are those of an average corrector.
func placeData(sentences []judged, features []string) *boost.Data {
	data := boost.NewData(features)
	for _, s := range sentences {
		s.describePlaces(ownChance, func(i int, row *boost.Row) { data.Add(row, s.wrong[i]) })
	}
	return data
}
