package report

import (
	"cmp"
	"context"
	"slices"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/frequency"
	"github.com/emend-nlp/emend/internal/study/grouping"
)

const (
	lemmasShown, keysShown = 50, 10
	// A key word must pass p < 0.0001, and be in a few essays, so that one essay's topic does not make it key.
	minKeyness, minKeyEssays = 15.13, 3
)

// wordLists is the top of what `emend frequencies` writes.
type wordLists struct {
	Commonest []frequency.Item `json:"commonest"`
	// Keys has an entry for each column that was asked for.
	Keys []keyColumn `json:"keys"`
}

type keyColumn struct {
	Name   string     `json:"name"`
	Groups []keyGroup `json:"groups"`
}

type keyGroup struct {
	Name string          `json:"name"`
	Keys []frequency.Key `json:"keys"`
}

// lemmaCounters counts the lemmas by each column that was asked for, or else as one group.
type lemmaCounters struct {
	columns  []string
	counters []*frequency.Counter
}

func newLemmaCounters(asked []string) *lemmaCounters {
	l := &lemmaCounters{columns: asked}
	if len(asked) == 0 {
		l.columns = []string{""}
	}
	for range l.columns {
		l.counters = append(l.counters, frequency.NewCounter(frequency.Layers[0], 1))
	}
	return l
}

func (l *lemmaCounters) add(d *output.Document, fields map[string]string) {
	for i := range l.counters {
		l.addTo(i, d, fields)
	}
}

func (l *lemmaCounters) addTo(counter int, d *output.Document, fields map[string]string) {
	value, _ := grouping.Value(fields, l.columns[counter])
	l.counters[counter].Add(d, cmp.Or(value, grouping.Blank))
}

func (l *lemmaCounters) finish(ctx context.Context, folder *output.Folder) (lists wordLists, err error) {
	lists.Keys = []keyColumn{}
	for i, counter := range l.counters {
		if counter.NeedsRecount() {
			for d, err := range folder.Documents(ctx) {
				if err != nil {
					return lists, err
				}
				l.addTo(i, d, grouping.Fields(d))
			}
		}
		if len(counter.Groups()) > 1 {
			lists.Keys = append(lists.Keys, keysOf(l.columns[i], counter))
		}
	}
	commonest := l.counters[0].Commonest(1)
	lists.Commonest = commonest[:min(len(commonest), lemmasShown)]
	for i := range lists.Commonest {
		lists.Commonest[i].Text = shorten(lists.Commonest[i].Text, maxGroupName)
	}
	return lists, nil
}

func keysOf(name string, counter *frequency.Counter) keyColumn {
	c := keyColumn{Name: shorten(name, maxGroupName)}
	for _, group := range grouping.InNaturalOrder(counter.Groups()) {
		keys := slices.DeleteFunc(counter.Keys(group, minKeyEssays), func(k frequency.Key) bool {
			return k.LogRatio <= 0 || k.LogLikelihood < minKeyness || k.Essays < minKeyEssays || len(k.Text) > maxGroupName
		})
		c.Groups = append(c.Groups, keyGroup{shorten(group, maxGroupName), slices.Clone(keys[:min(len(keys), keysShown)])})
	}
	return c
}
