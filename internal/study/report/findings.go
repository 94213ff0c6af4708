package report

import (
	"cmp"
	"context"
	"slices"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/gold"
	"github.com/emend-nlp/emend/internal/study/grouping"
	"github.com/emend-nlp/emend/internal/study/measure"
	"github.com/emend-nlp/emend/internal/study/rates"
)

// basis is what the page says of where its rates come from.
type basis struct {
	// LearnerColumn is empty when every essay counts as another learner's.
	LearnerColumn string
	// WhyNoEstimates is empty for a run with estimates. Unestimated then counts its essays that have words and none.
	WhyNoEstimates string
	Unestimated    int64
	// Gold is nil without a corrected sample. Alone is the rate that the sample would give without the model.
	Gold  *gold.Sample
	Alone rates.Rate
	// Headline is the truest rate of all errors. It is nil when there are only the found ones.
	Headline *rates.Rate
}

// findings gathers the figures that cover the whole run.
type findings struct {
	basis
	types  rates.Types
	groups *grouper
	lemmas *lemmaCounters
}

func newFindings(ctx context.Context, folder *output.Folder, options Options) (f *findings, err error) {
	f = &findings{groups: newGrouper(options.By), lemmas: newLemmaCounters(options.By)}
	if f.LearnerColumn, err = findLearnerColumn(ctx, folder, options.Learner); err == nil && options.Gold != "" {
		f.Gold, err = gold.Open(ctx, folder, options.Gold)
	}
	return f, err
}

// add takes a document from the gold sample's Overlay.
func (f *findings) add(d *output.Document) error {
	c, fields := countEssay(d, &f.types), grouping.Fields(d)
	if c.Marked = f.Gold.Marked(d, &f.types); f.LearnerColumn != "" {
		c.Learner = learnerOf(d, f.LearnerColumn)
	}
	if c.Estimated == nil && c.Words > 0 {
		f.Unestimated++
	}
	f.lemmas.add(d, fields)
	return f.groups.add(fields, c)
}

func (f *findings) finish(ctx context.Context, folder *output.Folder, p *page) (err error) {
	names, typed := f.types.Names(), f.Gold != nil && f.Gold.IsTyped()
	order := make([]int, len(names))
	for i := range order {
		order[i] = i
	}
	describe := func(name string, t *tally) group { return t.group(name, order, typed) }
	unsorted := describe("", f.groups.all)
	leading := unsorted.leading()
	slices.SortFunc(order[1:], func(a, b int) int {
		return cmp.Or(cmp.Compare(leading[b].Value, leading[a].Value), cmp.Compare(names[a], names[b]))
	})
	for _, kind := range order {
		p.Data.Types = append(p.Data.Types, describeType(names[kind], p.accuracy))
	}
	p.Data.Overall = describe("All essays", f.groups.all)
	if err := f.explain(&p.Data.Overall, &folder.Manifest); err != nil {
		return err
	}
	p.basis = f.basis
	if p.Data.Columns, err = f.groups.finish(describe); err != nil {
		return err
	}
	p.Data.Words, err = f.lemmas.finish(ctx, folder)
	return err
}

func (f *findings) explain(overall *group, run *output.Manifest) error {
	if overall.Estimated == nil {
		f.WhyNoEstimates, f.Unestimated = measure.WhyNoEstimates(run), 0
	} else {
		f.Headline = &overall.Estimated[rates.All]
	}
	if f.Gold == nil {
		return nil
	}
	if _, learners := f.groups.all.errors.Sample(); overall.Corrected == nil {
		return usererr.Errorf("--gold %s: a rate needs wholly corrected essays by %d learners, and this has %d; correct about %d",
			f.Gold.Name, rates.MinSample, learners, gold.DefaultSize)
	}
	f.Headline, f.Alone = &overall.Corrected[rates.All], f.groups.all.errors.SampleAlone(rates.All)
	return nil
}
