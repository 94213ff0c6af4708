package frequency

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// Item is a word or an n-gram, as counted in a group or in the whole run.
type Item struct {
	Text       string  `json:"text"`
	Count      int64   `json:"count"`
	Essays     int64   `json:"essays"`
	PerMillion float64 `json:"perMillion"`
}

// Key compares an item's use in one group with its use in all the others.
type Key struct {
	Item
	CountElsewhere      int64   `json:"countElsewhere"`
	PerMillionElsewhere float64 `json:"perMillionElsewhere"`
	// LogLikelihood is G2, from the two observed and expected counts.
	LogLikelihood float64 `json:"logLikelihood"`
	// LogRatio is binary: each point doubles the group's rate over the others'.
	LogRatio float64 `json:"logRatio"`
}

const (
	// significant is the log-likelihood of p = 0.05.
	significant = 3.84
	// countOfAbsent stands for 0 in a log ratio.
	countOfAbsent = 0.5
)

func round(x float64) float64 { return math.Round(x*1e4) / 1e4 }

func perMillion(count, size int64) float64 { return round(1e6 * float64(count) / float64(size)) }

func (c cell) item(text string, size int64) Item {
	return Item{Text: text, Count: c.count, Essays: int64(c.essays), PerMillion: perMillion(c.count, size)}
}

func (c *Counter) size() (size int64) {
	for _, n := range c.sizes {
		size += n
	}
	return size
}

// Groups lists the groups, in the order in which they first came.
func (c *Counter) Groups() []string { return c.groups }

// Commonest lists the items that the run has at least so many times, the commonest first.
func (c *Counter) Commonest(least int64) []Item {
	items, size := []Item{}, c.size()
	for text, e := range c.entries {
		if sum := e.total(); sum.count >= max(least, c.Floor+1) {
			items = append(items, sum.item(text, size))
		}
	}
	slices.SortFunc(items, func(a, b Item) int { return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Text, b.Text)) })
	return items
}

// Keys lists those items for a group, from the most overused to the most underused. One that the group lacks is listed
// only if the lack is significant. There are none when the group, or the rest of the run, has no items at all.
func (c *Counter) Keys(group string, least int64) []Key {
	index, keys := c.groupIndex[group], []Key{}
	size, sizeElsewhere := c.sizes[index], c.size()-c.sizes[index]
	if size == 0 || sizeElsewhere == 0 {
		return keys
	}
	for text, e := range c.entries {
		var own cell
		if at := slices.IndexFunc(e.cells, func(c cell) bool { return c.group == index }); at >= 0 {
			own = e.cells[at]
		}
		total := e.total().count
		if total < max(least, c.Floor+1) {
			continue
		}
		elsewhere := total - own.count
		likelihood, ratio := keyness(float64(own.count), float64(size), float64(elsewhere), float64(sizeElsewhere))
		if own.count > 0 || likelihood >= significant {
			keys = append(keys, Key{
				Item:           own.item(text, size),
				CountElsewhere: elsewhere, PerMillionElsewhere: perMillion(elsewhere, sizeElsewhere),
				LogLikelihood: round(likelihood), LogRatio: round(ratio),
			})
		}
	}
	slices.SortFunc(keys, func(a, b Key) int {
		return cmp.Or(cmp.Compare(b.signed(), a.signed()), strings.Compare(a.Text, b.Text))
	})
	return keys
}

func (k *Key) signed() float64 {
	return math.Copysign(k.LogLikelihood, k.PerMillion-k.PerMillionElsewhere)
}

func keyness(count, size, elsewhere, sizeElsewhere float64) (logLikelihood, logRatio float64) {
	rate := (count + elsewhere) / (size + sizeElsewhere)
	term := func(observed, size float64) float64 {
		if observed == 0 {
			return 0
		}
		return observed * math.Log(observed/(rate*size))
	}
	return max(0, 2*(term(count, size)+term(elsewhere, sizeElsewhere))),
		math.Log2(max(count, countOfAbsent) / size / (max(elsewhere, countOfAbsent) / sizeElsewhere))
}
