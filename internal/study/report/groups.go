package report

import (
	"cmp"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/ingest"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/nlp/metrics"
)

const (
	// A column looks like groups when it has few short values, and most of them repeat.
	maxOfferedGroups, maxGroupName = 50, 120
	maxOfferedColumns              = 24
	maxAskedGroups                 = 300
	maxWatchedColumns              = 500
	blankGroup                     = "(blank)"
	// These two columns are not metadata, but are how many corpora are divided.
	fileColumn, folderColumn = "input file", "input folder"
)

// usualGroups matches the names of columns that researchers most often compare.
var usualGroups = regexp.MustCompile(`(?i)(^|[^a-z])(level|cefr|grade|l1|group|class|proficiency)($|[^a-z])`)

// column is a way to divide the essays.
type column struct {
	Name   string  `json:"name"`
	Groups []group `json:"groups"`
}

// grouper tallies the whole run, and each column's groups until the column proves to have too many.
type grouper struct {
	asked []string
	// columns has a nil entry for a column that was given up.
	columns map[string]map[string]*tally
	// all is the whole run.
	all *tally
}

func newGrouper(asked []string) *grouper {
	return &grouper{asked: asked, columns: map[string]map[string]*tally{}, all: newTally()}
}

// rank is a column's place among those asked for, or -1.
func (g *grouper) rank(name string) int {
	return slices.IndexFunc(g.asked, func(asked string) bool { return strings.EqualFold(strings.TrimSpace(asked), name) })
}

func (g *grouper) add(d *output.Document) error {
	m := measure(d)
	g.all.add(m)
	values := map[string]string{fileColumn: d.Source}
	if folder := path.Dir(d.Metadata[ingest.PathKey]); folder != "." {
		values[folderColumn] = folder
	}
	maps.Copy(values, d.Metadata)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		groups, known := g.columns[name]
		value, asked := strings.TrimSpace(values[name]), g.rank(name) >= 0
		if !known && (asked || len(g.columns) < maxWatchedColumns) {
			groups = map[string]*tally{}
			g.columns[name] = groups
		}
		switch {
		case groups == nil || value == "":
			continue
		case groups[value] != nil:
		case asked && len(groups) == maxAskedGroups:
			return usererr.Errorf("--by %s: the column has more than %d different values; "+
				"choose one that sorts the essays into groups", name, maxAskedGroups)
		case !asked && (len(groups) == maxOfferedGroups || shorten(value, maxGroupName) != value):
			g.columns[name] = nil
			continue
		default:
			groups[value] = newTally()
		}
		groups[value].add(m)
	}
	return nil
}

func (g *grouper) finish(accuracy *metrics.Result) ([]errorType, group, []column, error) {
	types := describeTypes(g.all.errors, accuracy)
	var names []string
	for name, groups := range g.columns {
		if g.rank(name) >= 0 || groups != nil && looksLikeGroups(groups, g.all.essays) {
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
		return len(g.columns[name])
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(interest(a)-interest(b), cmp.Compare(a, b)) })
	for _, asked := range g.asked {
		if !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(asked), name) }) {
			return nil, group{}, nil, usererr.Errorf("--by %s: the run has no such column; %s", asked, g.advice(names))
		}
	}
	columns := []column{}
	for _, name := range names[:min(len(names), max(maxOfferedColumns, len(g.asked)))] {
		columns = append(columns, g.column(name, types))
	}
	return types, g.all.group("All essays", types), columns, nil
}

func looksLikeGroups(groups map[string]*tally, essays int64) bool {
	var named int64
	for _, t := range groups {
		named += t.essays
	}
	return (len(groups) > 1 || len(groups) == 1 && named < essays) && named >= 2*int64(len(groups))
}

func (g *grouper) advice(offered []string) string {
	if len(offered) > 0 {
		return "these look like groups: " + strings.Join(offered, ", ")
	}
	return "choose from: " + strings.Join(slices.Sorted(maps.Keys(g.columns)), ", ")
}

func (g *grouper) column(name string, types []errorType) column {
	c, blank := column{Name: shorten(name, maxGroupName)}, *g.all
	blank.errors = maps.Clone(blank.errors)
	for _, value := range inNaturalOrder(slices.Sorted(maps.Keys(g.columns[name]))) {
		c.Groups = append(c.Groups, g.columns[name][value].group(shorten(value, maxGroupName), types))
		blank.subtract(g.columns[name][value])
	}
	if blank.essays > 0 {
		c.Groups = append(c.Groups, blank.group(blankGroup, types))
	}
	return c
}

// inNaturalOrder puts 2.5 before 10, and "Year 9" before "Year 10".
func inNaturalOrder(values []string) []string {
	words := collate.New(language.Und, collate.Numeric)
	slices.SortStableFunc(values, func(a, b string) int {
		x, errA := strconv.ParseFloat(a, 64)
		y, errB := strconv.ParseFloat(b, 64)
		switch {
		case errA == nil && errB == nil:
			return cmp.Compare(x, y)
		case errA == nil:
			return -1
		case errB == nil:
			return 1
		}
		return words.CompareString(a, b)
	})
	return values
}
