package grammar

import (
	"cmp"
	"slices"
	"sync"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/ml/boost"
	"github.com/emend-nlp/emend/internal/nlp/correct/profile"
)

// minStored is the confidence below which an edit is not worth a row, unless the user would apply it.
const minStored = 0.1

// Checker finds errors with one set of options. It is safe for concurrent use.
type Checker struct {
	model      *Model
	options    essay.Options
	shifts     profile.Shifts
	workspaces sync.Pool
}

// NewChecker takes the shifts of the user's profile, which may be nil.
func NewChecker(m *Model, options essay.Options, shifts profile.Shifts) *Checker {
	return &Checker{model: m, options: options, shifts: shifts, workspaces: sync.Pool{New: func() any { return m.newWorkspace() }}}
}

// Detect adds candidate edits to an essay that has been tagged and parsed.
func (k *Checker) Detect(e *essay.Essay) {
	w := k.workspaces.Get().(*workspace)
	// A profile already holds the habits of its writers, whatever their first language.
	d := detector{workspace: w, options: &k.options, shifts: k.shifts}
	if d.shifts == nil && e.L1 != "" {
		d.shifts = k.model.ByLanguage[profile.LanguageCode(e.L1)]
	}
	w.passages(e, func() {
		var again []secondLook
		for i := range w.sentences {
			d.rank(&w.sentences[i])
			w.Edits = d.appendEdits(w.Edits)
			if look, needed := d.planSecondLook(); needed {
				again = append(again, look)
			}
		}
		d.lookAgain(again)
	})
	k.workspaces.Put(w)
}

type detector struct {
	*workspace
	options *essay.Options
	shifts  profile.Shifts
}

// rank leaves the sentence's candidates in the workspace, the likeliest first, without the hopeless ones.
func (d *detector) rank(s *sentence) {
	d.propose(s)
	d.describeIf(d.isAllowed, func(c *candidate, row *boost.Row) {
		cues := d.cuesOf(c)
		row[fMemory] = d.memory.recall(&cues)
		logOdds := d.ranker.LogOdds(row)
		if d.shifts != nil {
			logOdds += d.shifts.For(d.priorOf(c))
		}
		c.probability = boost.Logistic(logOdds)
		if c.sources&fromSound != 0 {
			c.probability = max(c.probability, d.soundShare)
		}
		if d.options.Explain {
			for _, f := range explained {
				if row[f] != absent && row[f] != 0 {
					c.evidence = append(c.evidence, essay.Evidence{Name: featureNames[f], Value: row[f]})
				}
			}
		}
	})
	floor := float32(max(min(minStored, d.options.MinConfidence), 0.02))
	d.candidates = slices.DeleteFunc(d.candidates, func(c candidate) bool { return c.probability < floor })
	slices.SortStableFunc(d.candidates, func(a, b candidate) int { return cmp.Compare(b.probability, a.probability) })
}

func (d *detector) isAllowed(c *candidate) bool {
	// A new form of a respelt word would mend its spelling too.
	return d.options.Allows(c.kind.module()) &&
		(d.options.Allows(essay.ModuleSpelling) || !slices.ContainsFunc(d.places[c.from:c.to], func(p place) bool { return p.respelt }))
}

// priorOf names what a profile can say about a candidate.
func (w *workspace) priorOf(c *candidate) profile.Key {
	key := profile.Key{Type: c.kind.String()}
	old := w.old(&c.change)
	if c.recase == 0 && c.to-c.from <= 1 && c.size <= 1 && (old < 0 || w.classOf(old) != content) && (c.size == 0 || w.classOf(c.ids[0]) != content) {
		key.From, key.To = w.word(old), w.word(c.first())
	}
	return key
}

func (d *detector) appendEdits(edits []essay.Edit) []essay.Edit {
	first := len(edits)
	edits = slices.Grow(edits, len(d.candidates))
	for i := range d.candidates {
		c := &d.candidates[i]
		span, replacement, ok := d.render(d.wordingOf(&c.change))
		if !ok {
			continue
		}
		edit := essay.Edit{Span: span, Replacement: replacement, Type: c.kind.String(), Module: c.kind.module(),
			Confidence: c.probability, Evidence: c.evidence, Alternatives: []string{replacement}}
		if number, sets := d.numbersOf(c); sets {
			edit.Numbers = []essay.Number{number}
		}
		for j := first; j < len(edits); j++ {
			if edits[j].Span == span {
				edit.Alternatives = append(edit.Alternatives, edits[j].Replacement)
				edits[j].Alternatives = append(edits[j].Alternatives, replacement)
			}
		}
		edits = append(edits, edit)
	}
	return edits
}
