package metrics

import (
	"cmp"
	"slices"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/schemas"
)

const (
	tenths = 10
	topK   = 5
)

// goldError is one of the gold's errors, and what the run made of it.
type goldError struct {
	kind            string
	found, detected bool
	// rank is the best place of the gold's correction among alternatives, from 1, or 0 for none.
	rank int
}

func (e *goldError) offeredAt(index int) {
	if e.detected = true; e.rank == 0 || index+1 < e.rank {
		e.rank = index + 1
	}
}

// tally gathers the breakdowns that all measures of corrections share.
type tally struct {
	types            map[string]TypeScore
	modules          map[string]ModuleScore
	errors, detected int
	withinRank       [topK]int
	calibration      calibration
}

func newTally() *tally {
	return &tally{types: map[string]TypeScore{}, modules: map[string]ModuleScore{}}
}

func (t *tally) addError(e goldError) {
	if e.found {
		e.offeredAt(0) // several edits may have made the correction together
	}
	row := t.types[e.kind]
	row.Gold++
	row.Found += count(e.found)
	row.Detected += count(e.detected)
	row.InTop5 += count(e.rank > 0 && e.rank <= topK)
	t.types[e.kind] = row
	t.errors++
	t.detected += count(e.detected)
	for k := e.rank; k > 0 && k <= topK; k++ {
		t.withinRank[k-1]++
	}
}

// addEdit counts a stored edit. It is exact when the gold has it as it stands, and
// useful also when it makes a gold edit together with its neighbours.
func (t *tally) addEdit(edit *schemas.Edit, exact, useful bool) {
	if edit.Type == essay.TypeUnknown {
		return
	}
	t.calibration.add(edit.Confidence, exact)
	if edit.Applied {
		row, module := t.types[edit.Type], t.modules[edit.Module]
		row.Applied, row.Confirmed = row.Applied+1, row.Confirmed+count(useful)
		module.Applied, module.Confirmed = module.Applied+1, module.Confirmed+count(useful)
		t.types[edit.Type], t.modules[edit.Module] = row, module
	}
}

// result sums up. Without a curve there were no stored edits to judge.
func (t *tally) result(measure string, total Counts, c *curve) *Result {
	r := &Result{Measure: measure, Scores: total.scores(), Types: []TypeScore{}}
	for name, row := range t.types {
		row.Type, row.Precision, row.Recall = name, percent(row.Confirmed, row.Applied), percent(row.Found, row.Gold)
		r.Types = append(r.Types, row)
	}
	slices.SortFunc(r.Types, func(a, b TypeScore) int {
		return cmp.Or(b.Gold-a.Gold, b.Applied-a.Applied, cmp.Compare(a.Type, b.Type))
	})
	if c == nil {
		return r
	}
	for name, row := range t.modules {
		row.Module, row.Precision = name, percent(row.Confirmed, row.Applied)
		r.Modules = append(r.Modules, row)
	}
	slices.SortFunc(r.Modules, func(a, b ModuleScore) int { return cmp.Or(b.Applied-a.Applied, cmp.Compare(a.Module, b.Module)) })
	for i, found := range t.withinRank {
		r.KBest = append(r.KBest, KBest{
			K: i + 1, Found: found, Recall: percent(found, t.errors), OfDetected: percent(found, t.detected),
		})
	}
	for i, counts := range c.counts {
		r.Curve = append(r.Curve, Threshold{threshold(i), counts.scores()})
	}
	r.Calibration = t.calibration.table()
	return r
}

// calibration sorts claims by their confidence.
type calibration [tenths]struct {
	claims, confirmed int
	sum               float64
}

func (c *calibration) add(confidence float64, confirmed bool) {
	bin := &c[min(max(int(confidence*tenths), 0), tenths-1)]
	bin.claims++
	bin.confirmed += count(confirmed)
	bin.sum += confidence
}

func (c *calibration) table() []Tenth {
	var table []Tenth
	for i, bin := range c {
		if bin.claims > 0 {
			table = append(table, Tenth{
				From: float64(i) / tenths, To: float64(i+1) / tenths, Count: bin.claims, Confirmed: bin.confirmed,
				Claimed: twoDecimals(100 * bin.sum / float64(bin.claims)), Share: percent(bin.confirmed, bin.claims),
			})
		}
	}
	return table
}

func count(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
