package correct

import (
	"io/fs"
	"math"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
	"github.com/emend-nlp/emend/internal/nlp/correct/errortype"
)

// The components that estimate how many errors of each type a corrector would mark. Each is written with its quality's detector.
const (
	EstimatesComponent     = "estimates"
	BestEstimatesComponent = "best-estimates"
)

// estimator counts edits, where the detector counts wrong words: an edit of three words is one error.
type estimator struct {
	// starts gives the log-odds that an edit starts at a place.
	starts *boost.Blend
	types  *errortype.Model
	// editsPerStart is a little over 1, since a word can be replaced and have another put before it.
	editsPerStart float32
}

// loadEstimator returns nil for a model that was trained without the component.
func loadEstimator(model fs.FS, component string) (*estimator, error) {
	if !modelfile.Exists(model, component) {
		return nil, nil
	}
	r, err := modelfile.Open(model, component, version)
	if err != nil {
		return nil, err
	}
	x := &estimator{starts: boost.GetBlend(r, "starts", estimateFeatureNames), types: errortype.Get(r, "types")}
	r.JSON("edits-per-start", &x.editsPerStart)
	return x, r.Err()
}

// Correctors says whose standard a model's estimates follow. It is empty for a model that makes none.
func Correctors(model fs.FS) (string, error) {
	if !modelfile.Exists(model, EstimatesComponent) {
		return "", nil
	}
	r, err := modelfile.Open(model, EstimatesComponent, version)
	if err != nil {
		return "", err
	}
	return r.Text("correctors"), r.Err()
}

// minTyped is the probability of an edit below which a place is not worth typing. Its share goes to the essay's other places.
const minTyped = 0.02

// estimate sums the expected errors of one essay.
type estimate struct {
	*estimator
	byType       []float32
	total, typed float32
	place        errortype.Place
	shares       []float32
}

func (x *estimator) start() *estimate {
	return &estimate{estimator: x, byType: make([]float32, len(x.types.Types))}
}

// add sets the estimate of each sentence of a passage, whose rows are in hand.
func (t *estimate) add(x *examiner, passage []surveyed) {
	x.placeOdds = t.starts.AppendLogOdds(x.placeOdds[:0], x.placeRows)
	rows, logOdds := x.placeRows, x.placeOdds
	for n := range passage {
		s := &passage[n]
		s.Layers.EstimatedErrors = 0
		for i := range s.Places {
			probability := s.chanceAt(i, &rows[i], logOdds[i])
			s.Layers.EstimatedErrors += float32(probability * t.editsPerStart)
			if probability >= minTyped || t.typed == 0 {
				s.describeForTyping(&t.place, i, &rows[i], x.model.encoder)
				t.addTypes(probability)
			}
		}
		t.total, rows, logOdds = t.total+s.Layers.EstimatedErrors, rows[len(s.Places):], logOdds[len(s.Places):]
	}
}

func (t *estimate) addTypes(probability float32) {
	t.shares, t.typed = t.types.Shares(&t.place, t.shares), t.typed+probability
	for i, share := range t.shares {
		t.byType[i] += float32(probability * share)
	}
}

func (t *estimate) finish(e *essay.Essay) {
	if len(e.Sentences) == 0 {
		return
	}
	e.EstimatedErrors = make(map[string]float32, len(t.byType))
	for i, name := range t.types.Types {
		e.EstimatedErrors[name] = t.byType[i] * t.total / max(t.typed, math.SmallestNonzeroFloat32)
	}
}

// The sources of hints. Stored estimators depend on the order.
const (
	hintOfCandidates = iota
	hintOfEncoder
)

// A hint's strength is the logarithm of its probability in these units.
const candidateHintUnit, encoderHintUnit = 0.02, 0.005

// describeForTyping says what bears on the type of an error at a place. Stored estimators depend on each cue's number.
func (s *Slate) describeForTyping(p *errortype.Place, i int, row *boost.Row, encoder *encoderScorer) {
	p.Cues, p.Hints = p.Cues[:0], p.Hints[:0]
	cue := func(number, value uint64) { p.Cues = append(p.Cues, modelfile.Mix(modelfile.Mix(number, 0), value)) }
	before, tag := modelfile.Hash(s.TagAt(i-1)), modelfile.Hash(s.TagAt(i))
	here := &s.Places[i]
	cue(1, tag)
	cue(2, before)
	cue(3, modelfile.Hash(s.TagAt(i+1)))
	cue(4, modelfile.Mix(before, tag))
	cue(5, modelfile.Hash(s.WordAt(i)))
	cue(6, uint64(here.Capitals)<<1|uint64(boost.Flag(i == 0)))
	cue(7, modelfile.Mix(stepOf(here.Doubt), stepOf(here.GapDoubt)))
	cue(8, modelfile.Mix(stepOf(row[pWordEdit]), stepOf(row[pGapEdit])))
	cue(9, stepOf(row[pEditAfter]))
	cue(10, modelfile.Mix(stepOf(row[pRespelt]), uint64(row[pUnknown])))
	if row[pRespelt] > 0 {
		cue(11, s.kindOfRespelling(i))
	}
	for j := range s.Candidates {
		if c := &s.Candidates[j]; c.From == i && c.general > 0 {
			p.Hints = addVote(p.Hints, c.Kind.String(), c.general)
		}
	}
	for j := range p.Hints {
		p.Hints[j].Strength = hintStrength(p.Hints[j].Strength, candidateHintUnit)
	}
	if encoder == nil || row[pRespelt] > 0 { // it read the word as respelt, and so types the errors that are left
		return
	}
	for _, choice := range s.opinion.places[i].Types {
		p.Hints = append(p.Hints, errortype.Hint{
			Type: encoder.Types[choice.Index], Source: hintOfEncoder, Strength: hintStrength(choice.Probability, encoderHintUnit),
		})
	}
}

// stepOf sorts a probability into none, slight, some or likely.
func stepOf(probability float32) (step uint64) {
	for _, bound := range [...]float32{0.02, 0.12, 0.4} {
		step += uint64(boost.Flag(probability > bound))
	}
	return step
}

func hintStrength(probability, unit float32) float32 {
	return float32(math.Log1p(float64(probability / unit)))
}

// addVote sums the probabilities of the candidates of one type.
func addVote(hints []errortype.Hint, kind string, probability float32) []errortype.Hint {
	for i := range hints {
		if hints[i].Type == kind {
			hints[i].Strength += probability
			return hints
		}
	}
	return append(hints, errortype.Hint{Type: kind, Source: hintOfCandidates, Strength: probability})
}

// kindOfRespelling tells the respelling's own type, and whether the learner wrote another real word.
func (s *Slate) kindOfRespelling(i int) uint64 {
	for _, respelling := range s.Layers.Respellings {
		if respelling.Overlaps(s.spanOf(i)) {
			isWord := s.Entry(s.ID(respelling.In(s.Essay.Text))).IsWord
			return modelfile.Mix(modelfile.Hash(respelling.Type), uint64(boost.Flag(isWord)))
		}
	}
	return 0
}
