package report

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/study/grouping"
)

const (
	// A column looks like groups when it has few short values, and most of them repeat.
	maxOfferedGroups, maxGroupName = 50, 120
	maxOfferedColumns              = 24
	maxWatchedColumns              = 500
)

// usualGroups matches the names of columns that researchers most often compare.
var usualGroups = regexp.MustCompile(`(?i)(^|[^a-z])(level|cefr|grade|l1|group|class|proficiency)($|[^a-z])`)

// column is a way to divide the essays.
type column struct {
	Name   string  `json:"name"`
	Groups []group `json:"groups"`
}

// division tallies a column's groups, and the essays that have no value in it.
type division struct {
	named map[string]*tally
	blank *tally
}

// grouper tallies the whole run, and each column's groups until the column proves to have too many.
type grouper struct {
	asked []string
	// columns has a nil entry for a column that was given up.
	columns map[string]*division
	// all is the whole run.
	all *tally
}

func newGrouper(asked []string) *grouper {
	return &grouper{asked: asked, columns: map[string]*division{}, all: &tally{}}
}

// rank is a column's place among those asked for, or -1.
func (g *grouper) rank(name string) int {
	return slices.IndexFunc(g.asked, func(asked string) bool { return grouping.Names(asked, name) })
}

func (g *grouper) add(fields map[string]string, c *counts) error {
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if _, known := g.columns[name]; !known && (g.rank(name) >= 0 || len(g.columns) < maxWatchedColumns) {
			g.columns[name] = &division{named: map[string]*tally{}, blank: g.all.clone()} // no earlier essay had it
		}
	}
	g.all.add(c)
	for name, d := range g.columns {
		switch value, asked := fields[name], g.rank(name) >= 0; {
		case d == nil:
		case value == "":
			d.blank.add(c)
		case d.named[value] != nil:
			d.named[value].add(c)
		case asked && len(d.named) == grouping.MaxGroups:
			return grouping.TooMany(name)
		case !asked && (len(d.named) == maxOfferedGroups || shorten(value, maxGroupName) != value):
			g.columns[name] = nil
		default:
			d.named[value] = &tally{}
			d.named[value].add(c)
		}
	}
	return nil
}

// finish returns the columns that were asked for, and then those that look like groups. describe gives a group its figures.
func (g *grouper) finish(describe func(name string, t *tally) group) ([]column, error) {
	var names []string
	for name, d := range g.columns {
		if g.rank(name) >= 0 || d != nil && d.looksLikeGroups(g.all.essays) {
			names = append(names, name)
		}
	}
	interest := func(name string) int {
		switch {
		case g.rank(name) >= 0:
			return g.rank(name) - len(g.asked)
		case usualGroups.MatchString(name):
			return 0
		}
		return len(g.columns[name].named)
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(interest(a)-interest(b), cmp.Compare(a, b)) })
	for _, asked := range g.asked {
		if !slices.ContainsFunc(names, func(name string) bool { return grouping.Names(asked, name) }) {
			return nil, grouping.NoSuchColumn(asked, g.advice(names))
		}
	}
	columns := []column{}
	for _, name := range names[:min(len(names), max(maxOfferedColumns, len(g.asked)))] {
		c, d := column{Name: shorten(name, maxGroupName)}, g.columns[name]
		for _, value := range grouping.InNaturalOrder(slices.Collect(maps.Keys(d.named))) {
			c.Groups = append(c.Groups, describe(shorten(value, maxGroupName), d.named[value]))
		}
		if d.blank.essays > 0 {
			c.Groups = append(c.Groups, describe(grouping.Blank, d.blank))
		}
		columns = append(columns, c)
	}
	return columns, nil
}

func (d *division) looksLikeGroups(essays int64) bool {
	named := essays - d.blank.essays
	return (len(d.named) > 1 || len(d.named) == 1 && named < essays) && named >= 2*int64(len(d.named))
}

func (g *grouper) advice(offered []string) string {
	if len(offered) > 0 {
		return "these look like groups: " + strings.Join(offered, ", ")
	}
	return "choose from: " + strings.Join(slices.Sorted(maps.Keys(g.columns)), ", ")
}
