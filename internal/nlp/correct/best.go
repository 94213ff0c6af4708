package correct

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// The components that are fitted on held-out writers. A model may lack either.
const (
	// DetectorComponent gives the standard quality its error probabilities.
	DetectorComponent = "detector"
	// BestComponent holds the ranker and the detector that weigh the encoder against all the other evidence.
	BestComponent = "best"
)

// loadDetector leaves a model that was trained without the component as it is.
func (m *Model) loadDetector(model fs.FS) error {
	if !modelfile.Exists(model, DetectorComponent) {
		return nil
	}
	r, err := modelfile.Open(model, DetectorComponent, version)
	if err != nil {
		return err
	}
	m.detector = boost.GetBlend(r, "detector", placeFeatureNames[:])
	return r.Err()
}

// UseEncoder turns the model into that of the best quality.
func (m *Model) UseEncoder(model fs.FS, e *encoder.Model) error {
	r, err := modelfile.Open(model, BestComponent, version)
	if err != nil {
		return err
	}
	if fitted := r.Text("adapter"); fitted != e.Checksum {
		r.Fail(fmt.Errorf("it was fitted to the adapter %s, and the model has %s", fitted, e.Checksum))
	}
	m.encoder = &encoderScorer{translator{&e.Description}, e}
	m.blend, m.detector = boost.GetBlend(r, "ranker", featureNames[:]), boost.GetBlend(r, "detector", placeFeatureNames[:])
	m.estimator, err = loadEstimator(model, BestEstimatesComponent)
	return errors.Join(r.Err(), err)
}

// logOdds ranks a candidate whose row the witnesses have filled.
func (m *Model) logOdds(s *Sentence, c *Candidate, row *boost.Row) float32 {
	// The lexical model has read the writers on whom a blend is fitted, so a blend must do without it.
	if m.memory != nil && m.encoder == nil {
		cues := s.cuesOf(c)
		row[FMemory] = m.memory.recall(&cues)
	}
	row[FStandard] = m.ranker.LogOdds(row)
	if m.blend == nil {
		return c.atLeastConfirmed(row[FStandard])
	}
	return c.atLeastConfirmed(m.blend.LogOdds(row))
}

// atLeastConfirmed keeps a ranker from doubting a rule's cure. It has seen too few of them to know better than their record.
func (c *Candidate) atLeastConfirmed(logOdds float32) float32 {
	if c.Confirmed == 0 {
		return logOdds
	}
	return max(logOdds, boost.Logit(c.Confirmed, minRanked))
}

func (m *Model) probability(c *Candidate, logOdds float32) float32 {
	if c.Sources&FromSound != 0 {
		return max(boost.Logistic(logOdds), m.soundShare)
	}
	return max(boost.Logistic(logOdds), c.Entailed)
}
