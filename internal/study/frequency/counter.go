// Package frequency counts lemmas, forms or n-grams, and finds those that are key to a group of essays.
package frequency

import (
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// Layers lists what can be counted. The first is the default.
var Layers = []string{"lemma", "normalized", "written"}

// maxCells is the most pairs of an item and a group that a Counter holds, at about 120 bytes each.
const maxCells = 1_000_000

// cell counts an item in one group.
type cell struct {
	count         int64
	essays, group int32
}

type entry struct {
	cells     []cell
	lastEssay int32
}

func (e *entry) total() (sum cell) {
	for _, c := range e.cells {
		sum.count, sum.essays = sum.count+c.count, sum.essays+c.essays
	}
	return sum
}

// Counter counts the items of a run in bounded memory. When it overflows it forgets the rarest, by the Misra-Gries
// method. A second pass then counts the rest exactly, and the list is complete for every item that is commoner than Floor.
type Counter struct {
	layer  string
	length int
	limit  int

	entries map[string]*entry
	cells   int
	// groups names each group, and sizes counts its items.
	groups     []string
	groupIndex map[string]int32
	sizes      []int64
	essays     int32
	// Floor is 0 unless the Counter overflowed.
	Floor     int64
	recounted bool
	window    []string
	key       []byte
}

// NewCounter counts runs of so many words of one of Layers.
func NewCounter(layer string, length int) *Counter {
	return &Counter{layer: layer, length: length, limit: maxCells, entries: map[string]*entry{}, groupIndex: map[string]int32{}}
}

func (c *Counter) wordOf(t *schemas.Token) string {
	switch c.layer {
	case "written":
		return letters.Fold(t.Form)
	case "normalized":
		return letters.Fold(t.Norm)
	}
	return letters.Fold(t.Lemma)
}

// Add counts an essay of a group. An n-gram crosses neither a punctuation mark nor the end of a sentence.
func (c *Counter) Add(d *output.Document, group string) {
	index, known := c.groupIndex[group]
	if !known {
		index = int32(len(c.groups))
		c.groupIndex[group], c.groups, c.sizes = index, append(c.groups, strings.Clone(group)), append(c.sizes, 0)
	}
	c.essays++
	for i := range d.Tokens {
		t := &d.Tokens[i]
		if i == 0 || t.Sentence != d.Tokens[i-1].Sentence || t.UPOS == "PUNCT" {
			c.window = c.window[:0]
		}
		word := c.wordOf(t)
		writtenAgain := c.layer == "written" && i > 0 && t.CharStart == d.Tokens[i-1].CharStart // a fused token's second row
		if t.UPOS == "PUNCT" || word == "" || writtenAgain {
			continue
		}
		if c.window = append(c.window, word); len(c.window) == c.length {
			c.countWindow(index)
			c.window = slices.Delete(c.window, 0, 1)
		}
	}
	if c.cells > c.limit && !c.recounted {
		c.forgetRarest()
	}
}

func (c *Counter) countWindow(group int32) {
	c.key = append(c.key[:0], c.window[0]...)
	for _, word := range c.window[1:] {
		c.key = append(append(c.key, ' '), word...)
	}
	c.sizes[group]++
	e := c.entries[string(c.key)]
	if e == nil && c.recounted {
		return
	} else if e == nil {
		e = &entry{}
		c.entries[string(c.key)] = e
	}
	at := slices.IndexFunc(e.cells, func(c cell) bool { return c.group == group })
	if at < 0 {
		at, e.cells, c.cells = len(e.cells), append(e.cells, cell{group: group}), c.cells+1
	}
	if e.cells[at].count++; e.lastEssay != c.essays {
		e.cells[at].essays, e.lastEssay = e.cells[at].essays+1, c.essays
	}
}

// forgetRarest takes the median count from every item. No item has then lost more than Floor.
func (c *Counter) forgetRarest() {
	totals := make([]int64, 0, len(c.entries))
	for _, e := range c.entries {
		totals = append(totals, e.total().count)
	}
	slices.Sort(totals)
	median := totals[len(totals)/2]
	for item, e := range c.entries {
		if left := e.total().count - median; left > 0 {
			e.cells = append(e.cells[:0], cell{count: left, group: e.cells[0].group})
		} else {
			delete(c.entries, item)
		}
	}
	c.Floor, c.cells = c.Floor+median, len(c.entries)
}

// NeedsRecount tells whether every essay must be added once more, and prepares for that.
func (c *Counter) NeedsRecount() bool {
	if c.Floor == 0 || c.recounted {
		return false
	}
	for _, e := range c.entries {
		e.cells = e.cells[:0]
	}
	clear(c.sizes)
	c.recounted = true
	return true
}
