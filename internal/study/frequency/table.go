package frequency

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/grouping"
	"github.com/emend-nlp/emend/internal/study/sheet"
)

// maxLength is the longest n-gram.
const maxLength = 8

// Options holds the user's choices.
type Options struct {
	// Layer is one of Layers, and Length the number of words in an item.
	Layer  string
	Length int
	// MinCount is the least count in the whole run. 0 means 1 for words, and 2 for n-grams.
	MinCount int64
	// By names a column whose groups are compared.
	By       string
	Warnings io.Writer
}

// Table returns a row for each item or, with a column to compare by, for each item in each group.
func Table(ctx context.Context, folder *output.Folder, options Options) ([]sheet.Column, sheet.Rows, error) {
	switch {
	case !slices.Contains(Layers, options.Layer):
		return nil, nil, usererr.Errorf("--layer %s: choose one of %s", options.Layer, strings.Join(Layers, ", "))
	case options.Length < 1 || options.Length > maxLength:
		return nil, nil, usererr.Errorf("--ngram is %d; give a number from 1 to %d", options.Length, maxLength)
	case options.MinCount < 0:
		return nil, nil, usererr.Errorf("--min-count is %d; give 1 or more", options.MinCount)
	}
	c, least := NewCounter(options.Layer, options.Length), cmp.Or(options.MinCount, int64(min(options.Length, 2)))
	if err := c.countRun(ctx, folder, options.By); err != nil {
		return nil, nil, err
	}
	if c.Floor >= least {
		_, _ = fmt.Fprintf(options.Warnings, "emend: the run has too many different items to hold, "+
			"so the list has only those that occur %d times or more\n", c.Floor+1)
	}
	columns := []sheet.Column{
		{Name: "item"}, {Name: "count", Kind: sheet.Count}, {Name: "per_million", Kind: sheet.Decimal},
		{Name: "essays", Kind: sheet.Count},
	}
	if options.By == "" {
		return columns, c.plainRows(least), nil
	}
	return slices.Concat([]sheet.Column{{Name: "group"}}, columns, []sheet.Column{
		{Name: "count_elsewhere", Kind: sheet.Count}, {Name: "per_million_elsewhere", Kind: sheet.Decimal},
		{Name: "log_likelihood", Kind: sheet.Decimal}, {Name: "log_ratio", Kind: sheet.Decimal},
	}), c.keyRows(least), nil
}

func (c *Counter) countRun(ctx context.Context, folder *output.Folder, by string) error {
	names, found := map[string]bool{}, false
	for first := true; first || c.NeedsRecount(); first = false {
		for d, err := range folder.Documents(ctx) {
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			fields := grouping.Fields(d)
			group, has := grouping.Value(fields, by)
			for name := range fields {
				names[name] = true
			}
			found = found || has
			if c.Add(d, cmp.Or(group, grouping.Blank)); len(c.groups) > grouping.MaxGroups {
				return grouping.TooMany(by)
			}
		}
	}
	switch {
	case by != "" && !found:
		return grouping.NoSuchColumn(by, "choose from: "+strings.Join(slices.Sorted(maps.Keys(names)), ", "))
	case by != "" && len(c.groups) < 2:
		return usererr.Errorf("--by %s: every essay has the same value, so there is nothing to compare; choose another", by)
	}
	return nil
}

func (c *Counter) plainRows(least int64) sheet.Rows {
	return func(yield func([]any, error) bool) {
		for _, item := range c.Commonest(least) {
			if !yield([]any{item.Text, item.Count, item.PerMillion, item.Essays}, nil) {
				return
			}
		}
	}
}

func (c *Counter) keyRows(least int64) sheet.Rows {
	return func(yield func([]any, error) bool) {
		for _, group := range grouping.InNaturalOrder(c.groups) {
			for _, k := range c.Keys(group, least) {
				cells := []any{
					group, k.Text, k.Count, k.PerMillion, k.Essays,
					k.CountElsewhere, k.PerMillionElsewhere, k.LogLikelihood, k.LogRatio,
				}
				if !yield(cells, nil) {
					return
				}
			}
		}
	}
}
