package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/measure"
	"github.com/emend-nlp/emend/internal/study/rates"
)

// The layers that lexical diversity is measured on.
const (
	writtenLayer = iota
	respeltLayer
	lemmaLayer
	layers
)

// counts is what one essay adds to its groups.
type counts struct {
	rates.Essay
	// diversity has the MTLD of each layer. It is nil for a short essay.
	diversity []float64
}

func countEssay(d *output.Document, types *rates.Types) *counts {
	c := &counts{}
	for i := range d.Edits {
		if d.Edits[i].Applied {
			c.Found = types.Add(c.Found, d.Edits[i].Type, 1)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(d.EstimatedByType)) {
		c.Estimated = types.Add(c.Estimated, name, d.EstimatedByType[name])
	}
	var words [layers][]string
	for i := range d.Tokens {
		if t := &d.Tokens[i]; measure.IsWord(t) {
			c.Words++
			for layer, word := range [layers]string{t.Form, t.Norm, t.Lemma} {
				if word = strings.TrimSpace(word); word != "" {
					words[layer] = append(words[layer], letters.Fold(word))
				}
			}
		}
	}
	if c.Words >= measure.MinDiversityWords {
		for layer := range words {
			c.diversity = append(c.diversity, measure.Number(words[layer]).MTLD())
		}
	}
	return c
}

// tally sums the essays of one group.
type tally struct {
	essays    int64
	errors    rates.Tally
	diversity rates.Means
}

func (t *tally) add(c *counts) {
	t.essays++
	if t.errors.Add(&c.Essay); c.diversity != nil {
		t.diversity.Add(c.Learner, c.diversity)
	}
}

func (t *tally) clone() *tally { return &tally{t.essays, t.errors.Clone(), t.diversity.Clone()} }

// group is the figures of the essays that share a metadata value, or of the whole run.
type group struct {
	Name   string `json:"name"`
	Essays int64  `json:"essays"`
	Words  int64  `json:"words"`
	// Each list of rates follows the order of the page's types. Estimated is nil when no essay has estimates,
	// and Corrected when too few were corrected. Corrected holds only all errors if nothing tells their types.
	Found     []rates.Rate `json:"found"`
	Estimated []rates.Rate `json:"estimated"`
	Corrected []rates.Rate `json:"corrected"`
	// Checked counts the essays of the corrected sample.
	Checked int `json:"checked"`
	// Diversity is the mean MTLD of the LongEssays, on each layer.
	LongEssays int64              `json:"longEssays"`
	Diversity  [layers]rates.Mean `json:"diversity"`
}

// group takes the numbers of the types. typed tells whether the corrected sample has those types.
func (t *tally) group(name string, types []int, typed bool) group {
	g := group{Name: name, LongEssays: t.diversity.Essays()}
	g.Essays, g.Words = t.errors.Size()
	each := func(rate func(kind int) rates.Rate) (all []rates.Rate) {
		for _, kind := range types {
			all = append(all, rate(kind))
		}
		return all
	}
	if g.Found = each(t.errors.Found); t.errors.EstimatedEssays() > 0 {
		g.Estimated = each(t.errors.Estimated)
	}
	var learners int
	switch g.Checked, learners = t.errors.Sample(); {
	case learners < rates.MinSample:
	case typed:
		g.Corrected = each(t.errors.Corrected)
	default: // the sample gives the number of errors, and the model their mix
		g.Corrected = []rates.Rate{t.errors.Corrected(rates.All)}
		for i := 1; i < len(g.Estimated) && g.Estimated[0].Value > 0; i++ {
			g.Corrected = append(g.Corrected, g.Estimated[i].Scaled(g.Corrected[0].Value/g.Estimated[0].Value))
		}
	}
	for layer := range g.Diversity {
		g.Diversity[layer] = t.diversity.Of(layer)
	}
	return g
}

// leading returns the truest rates that a group has for every type.
func (g *group) leading() []rates.Rate {
	switch {
	case len(g.Corrected) == len(g.Found):
		return g.Corrected
	case g.Estimated != nil:
		return g.Estimated
	}
	return g.Found
}
