// Package linear holds the linear models that the taggers, the parser and the classifiers share.
//
// A feature is a hash. It picks a place in one flat array, where its row starts: one weight
// for each class. Rows overlap, which costs little because most classes never meet most
// features, and so a table needs no keys and is used straight from the model file.
package linear

import (
	"errors"
	"math"
	"math/bits"
	"unsafe"

	"github.com/emend-nlp/emend/internal/ml/modelfile"
)

// MaxClasses is the length of a row.
const MaxClasses = 1 << 13

// Scorer sums weights: a Table, or a learner that is still training.
type Scorer interface {
	// Score sets scores[i] to the sum of the features' weights for classes[i].
	Score(features []uint32, classes []uint16, scores []float32)
}

// Table holds trained weights, one byte each. It is safe for concurrent use.
type Table struct {
	values []int8
	mask   uint32
	unit   float32
}

// Score implements Scorer.
func (t *Table) Score(features []uint32, classes []uint16, scores []float32) {
	if !t.scoreWindow(features, classes, scores) {
		t.scoreInFours(features, classes, scores)
	}
}

// scoreInFours takes four classes at a time, so that their sums stay in registers.
func (t *Table) scoreInFours(features []uint32, classes []uint16, scores []float32) {
	last := len(classes) - 1
	for at := 0; at <= last; at += 4 {
		// A short last group repeats its last class.
		i1, i2, i3 := min(at+1, last), min(at+2, last), min(at+3, last)
		s0, s1, s2, s3 := t.sum(features, classes[at], classes[i1], classes[i2], classes[i3])
		scores[at], scores[i1] = float32(s0)*t.unit, float32(s1)*t.unit
		scores[i2], scores[i3] = float32(s2)*t.unit, float32(s3)*t.unit
	}
}

// sum is bound by cache misses, and the fewer instructions a feature takes, the more of them overlap.
// It needs no bounds checks, because values has a whole row to spare after the last place.
func (t *Table) sum(features []uint32, c0, c1, c2, c3 uint16) (s0, s1, s2, s3 int32) {
	column := func(class uint16) unsafe.Pointer { return unsafe.Pointer(&t.values[class%MaxClasses]) }
	p0, p1, p2, p3, mask := column(c0), column(c1), column(c2), column(c3), t.mask
	for _, feature := range features {
		place := feature & mask
		s0 += int32(*(*int8)(unsafe.Add(p0, place)))
		s1 += int32(*(*int8)(unsafe.Add(p1, place)))
		s2 += int32(*(*int8)(unsafe.Add(p2, place)))
		s3 += int32(*(*int8)(unsafe.Add(p3, place)))
	}
	return s0, s1, s2, s3
}

// Put stores the table under a name.
func (t *Table) Put(w *modelfile.Writer, name string) {
	modelfile.Put(w, name+".values", t.values)
	modelfile.Put(w, name+".unit", []float32{t.unit})
}

// Get returns a table stored by Put. A failure is left in r.Err.
func Get(r *modelfile.Reader, name string) *Table {
	values, unit := modelfile.Get[int8](r, name+".values"), modelfile.Get[float32](r, name+".unit")
	size := len(values) - MaxClasses
	if size <= 0 || bits.OnesCount(uint(size)) != 1 || len(unit) != 1 {
		r.Fail(errors.New("its weights have the wrong size"))
		return nil
	}
	return &Table{values: values, mask: uint32(size - 1), unit: unit[0]}
}

// quantise rounds weights to bytes, with the step that loses least: a finer step clips more of the largest.
func quantise(weights []float32) *Table {
	var largest float32
	var used []float32
	for _, weight := range weights {
		if weight != 0 {
			used = append(used, weight)
			largest = max(largest, weight, -weight)
		}
	}
	t := &Table{values: make([]int8, len(weights)), mask: uint32(len(weights) - MaxClasses - 1), unit: 1}
	least := math.Inf(1)
	for _, share := range []float32{1, 0.8, 0.6} {
		unit, loss := max(largest, 1e-9)*share/math.MaxInt8, 0.0
		for _, weight := range used {
			miss := float64(weight - float32(round(weight/unit))*unit)
			// Large weights belong to frequent features, so their errors count for more.
			loss += miss * miss * math.Abs(float64(weight))
		}
		if loss < least {
			least, t.unit = loss, unit
		}
	}
	for i, weight := range weights {
		t.values[i] = round(weight / t.unit)
	}
	return t
}

func round(x float32) int8 {
	return int8(max(-math.MaxInt8, min(math.MaxInt8, math.RoundToEven(float64(x)))))
}

// Softmax turns scores into probabilities, in place, and returns the place of the highest.
func Softmax(scores []float32) int {
	const maxLag, floor = 20, 2e-9 // a score so many nats behind the best gets this share, without the cost of Exp
	best := Best(scores)
	top, total := scores[best], float32(1)
	for i, s := range scores {
		switch {
		case i == best:
			scores[i] = 1
		case s-top < -maxLag:
			scores[i] = floor
		default:
			scores[i] = float32(math.Exp(float64(s - top)))
			total += scores[i]
		}
	}
	for i := range scores {
		scores[i] /= total
	}
	return best
}

// Best returns the place of the first highest score.
func Best(scores []float32) int {
	best := 0
	for i, s := range scores {
		if s > scores[best] {
			best = i
		}
	}
	return best
}
