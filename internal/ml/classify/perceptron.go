// Package classify holds the learners that choose a word from a confusion set, and
// the error statistics that adapt them to learners (Rozovskaya 2013, chapters 5 and 6).
package classify

import (
	"errors"
	"math"
	"slices"

	"github.com/emend-nlp/emend/internal/ml/linear"
	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// MaxClasses is the size of the largest confusion set.
const MaxClasses = 16

var columns = []uint16{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

// Shape describes a confusion set.
type Shape struct {
	Classes int
	// Optional makes class 0 the absence of a word. Presence and choice are then learned
	// apart (Gamon et al. 2008): column 0 scores absence, and the others only their rivalry.
	Optional bool
}

// first returns the first class that takes part in the choice.
func (s Shape) first() int {
	if s.Optional {
		return 1
	}
	return 0
}

// Perceptron is a trained averaged perceptron. It is safe for concurrent use.
type Perceptron struct {
	Shape
	// Presence and Choice scale the scores into log-odds.
	Presence, Choice float32
	table            *linear.Table
}

// LogProbs sets the log-probability of each class, in scores[:Classes].
func (p *Perceptron) LogProbs(features []uint32, scores []float32) {
	p.table.Score(features, columns[:p.Classes], scores)
	p.normalise(scores[:p.Classes])
}

func (p *Perceptron) normalise(scores []float32) {
	rivals := scores[p.first():]
	top, total := slices.Max(rivals), 0.0
	for i := range rivals {
		rivals[i] = (rivals[i] - top) * p.Choice
		total += math.Exp(float64(rivals[i]))
	}
	shift := float32(-math.Log(total))
	if p.Optional {
		odds := max(-30, min(30, scores[0]*p.Presence))
		present := -float32(math.Log1p(math.Exp(float64(odds))))
		scores[0], shift = odds+present, shift+present
	}
	for i := range rivals {
		rivals[i] += shift
	}
}

// Put stores the perceptron under a name.
func (p *Perceptron) Put(w *modelfile.Writer, name string) {
	w.PutJSON(name, p)
	p.table.Put(w, name)
}

// Get returns a perceptron of a known shape, stored by Put. A failure is left in r.Err.
func Get(r *modelfile.Reader, name string, shape Shape) *Perceptron {
	p := &Perceptron{table: linear.Get(r, name)}
	if r.JSON(name, p); p.Shape != shape {
		r.Fail(errors.New("its classes are not those of this emend"))
	}
	return p
}

// Every heldOutPeriod-th example, up to maxHeldOut, is kept from training to fit the scales.
const (
	heldOutPeriod = 40
	maxHeldOut    = 20000
)

type example struct {
	features []uint32
	class    int
}

// Trainer learns a Perceptron in one pass over shuffled examples.
type Trainer struct {
	shape   Shape
	learner *linear.Perceptron
	scores  [MaxClasses]float32
	seen    int
	heldOut []example
}

// NewTrainer starts a perceptron of 2^bits weights.
func NewTrainer(shape Shape, bits int) *Trainer {
	return &Trainer{shape: shape, learner: linear.NewPerceptron(bits)}
}

// marginPerFeature is the lead that the right class needs to be left alone. A wide
// margin regularises: it takes several updates of every feature to reach it.
const marginPerFeature = 1

// Learn shows the trainer one example.
func (t *Trainer) Learn(features []uint32, class int) {
	if t.seen++; t.seen%heldOutPeriod == 0 && len(t.heldOut) < maxHeldOut {
		t.heldOut = append(t.heldOut, example{slices.Clone(features), class})
		return
	}
	defer t.learner.Next()
	first, margin := t.shape.first(), marginPerFeature*float32(len(features))
	if class < first {
		t.learner.Score(features, columns[:1], t.scores[:])
		if t.scores[0] < margin {
			t.learner.Add(features, 0, 2)
		}
		return
	}
	scores := t.scores[:t.shape.Classes]
	t.learner.Score(features, columns[:len(scores)], scores)
	if t.shape.Optional && scores[0] > -margin {
		t.learner.Add(features, 0, -2)
	}
	scores[class] -= margin
	if rival := first + linear.Best(scores[first:]); rival != class {
		t.learner.Add(features, uint16(class), 1)
		t.learner.Add(features, uint16(rival), -1)
	}
}

// Perceptron returns the averaged weights, with the scales that best fit the held-out examples.
func (t *Trainer) Perceptron() *Perceptron {
	p := &Perceptron{Shape: t.shape, Presence: 0.01, Choice: 0.01, table: t.learner.Table()}
	if len(t.heldOut) == 0 {
		return p
	}
	raw := make([][MaxClasses]float32, len(t.heldOut))
	for i, e := range t.heldOut {
		p.table.Score(e.features, columns[:p.Classes], raw[i][:])
	}
	for _, scale := range []*float32{&p.Presence, &p.Choice} {
		best, most := *scale, math.Inf(-1)
		const minScale, maxScale, scaleStep = 0.0005, 0.2, 1.2 // nats for each unit of a raw score
		for *scale = minScale; *scale < maxScale; *scale *= scaleStep {
			var likelihood float64
			for i, scores := range raw {
				p.normalise(scores[:p.Classes])
				likelihood += float64(scores[t.heldOut[i].class])
			}
			if likelihood > most {
				best, most = *scale, likelihood
			}
		}
		*scale = best
	}
	return p
}
