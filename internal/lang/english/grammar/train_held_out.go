package grammar

import (
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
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
}

// judged is a sentence's slate, with the corrector's verdicts.
type judged struct {
	slate
	// rows and right have an entry for each candidate, and wrong for each place.
	rows         []boost.Row
	right, wrong []bool
}

func (h *HeldOut) model() *Model {
	m := newModel(h.Fold.Parts, h.Seen)
	m.screen, m.ranker, m.soundShare = h.Model.screen, h.Model.ranker, h.Model.soundShare
	return m
}

// TrainDetector writes the DetectorComponent.
func (h *HeldOut) TrainDetector() error {
	m, w := h.model(), modelfile.NewWriter(version)
	sentences := h.judge(m, func(e *essay.Essay) []encoder.Sentence {
		m.Syntax.ParseEssay(e)
		return nil
	})
	data := placeData(sentences, placeFeatureNames[:standardPlaceFeatures])
	boost.TrainBlend(data, []int{pEdits, pDoubt}, detectorParams).Put(w, "detector")
	return w.Save(h.Job.Out, DetectorComponent)
}

// TrainBest writes the BestComponent. refine lets the encoder read a normalized essay.
func (h *HeldOut) TrainBest(e *encoder.Model, refine func(*essay.Essay) []encoder.Sentence) error {
	m, w := h.model(), modelfile.NewWriter(version)
	m.encoder = &encoderScorer{newTranslator(&e.Description, m.vocabulary), e}
	sentences, data := h.judge(m, refine), boost.NewData(featureNames[:])
	for _, s := range sentences {
		for i := range s.rows {
			data.Add(&s.rows[i], s.right[i])
		}
	}
	h.Job.Logf("best: fitting the ranker to %d candidates", data.Len())
	slopes := []int{fEncoderFirst, fEncoderAgain, fEncoderDoubt, fEncoderWriter, fStandard, fCorpus}
	blend := boost.TrainBlend(data, slopes, blendParams)
	for _, s := range sentences {
		for i := range s.rows {
			s.rows[i][fCorpus] = 0 // as at run time
			s.candidates[i].probability = m.probability(&s.candidates[i], blend.LogOdds(&s.rows[i]))
		}
	}
	blend.Put(w, "ranker")
	data = placeData(sentences, placeFeatureNames[:])
	boost.TrainBlend(data, []int{pEdits, pEncoderWrong, pEncoderWrongElsewhere}, bestDetectorParams).Put(w, "detector")
	modelfile.Put(w, "adapter", []byte(e.Checksum))
	return w.Save(h.Job.Out, BestComponent)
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
			x, written := examiners.Get().(*examiner), m.normalize(&pieces[i], h.Fold.Speller)
			defer examiners.Put(x)
			for passage := range x.passages(written, analyse(written)) {
				for j := range passage {
					results[i] = append(results[i], x.judge(&passage[j], &pieces[i]))
				}
			}
			return nil
		})
	}
	_ = work.Wait() // no piece fails
	return slices.Concat(results...)
}

func (x *examiner) judge(s *sentence, e *corrected.Essay) judged {
	mended := &e.Sentences[s.number]
	j, gold := judged{slate: slate{sentence: s}, wrong: wrongPlaces(mended, s.words)}, goldEffects(mended, !e.Minimal)
	x.examine(s, func(c *candidate, row *boost.Row) {
		c.probability = x.model.probability(c, x.model.logOdds(s, c, row))
		row[fCorpus] = float32(e.Corpus)
		j.candidates, j.rows = append(j.candidates, *c), append(j.rows, *row)
		j.right = append(j.right, gold[s.effectOfCandidate(c, mended.Tokens)])
	})
	return j
}

// placeData does not say which corpus a place is from, so the probabilities are those of an average corrector.
func placeData(sentences []judged, features []string) *boost.Data {
	data := boost.NewData(features)
	for _, s := range sentences {
		s.describePlaces(func(i int, row *boost.Row) { data.Add(row, s.wrong[i]) })
	}
	return data
}
