package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

const (
	// maxDistinctEdits bounds the memory of the first count. An edit is sure to survive it
	// when it makes up more than one in so many of all edits.
	maxDistinctEdits = 200_000
	// The page lists so many misspellings, unknown words and other edits, and then tops up each type.
	perList, perType = 100, 15
	linesPerEdit     = 8
	contextLength    = 70
	maxEditLength    = 80
	// laterLine is set in the rank of an essay's later lines, so that they wait behind every essay's first.
	laterLine = 1 << 62
)

// editKey makes edits the same when they differ only in spaces or, for misspellings, in capitals.
type editKey struct {
	Type        string `json:"type"`
	Original    string `json:"original"`
	Replacement string `json:"replacement"`
}

func keyOf(e *schemas.Edit) (key editKey, counted bool) {
	original, replacement := strings.TrimSpace(e.Original), strings.TrimSpace(e.Replacement)
	key = editKey{e.Type, shorten(original, maxEditLength), shorten(replacement, maxEditLength)}
	if key.list() != "" {
		key.Original, key.Replacement = strings.ToLower(key.Original), strings.ToLower(key.Replacement)
	}
	return key, e.Applied || isFlag(e)
}

// list names the page's list for an edit: misspellings, unknown words, or "" for all others.
func (k editKey) list() string {
	if k.Type == essay.TypeSpelling || k.Type == essay.TypeUnknown {
		return k.Type
	}
	return ""
}

func (k editKey) compare(other editKey) int {
	return cmp.Or(cmp.Compare(k.Type, other.Type), cmp.Compare(k.Original, other.Original),
		cmp.Compare(k.Replacement, other.Replacement))
}

// frequentEdits finds the commonest edits in bounded memory, by the method of Misra and Gries.
type frequentEdits struct {
	counts map[editKey]int64
	limit  int
}

func newFrequentEdits(limit int) *frequentEdits { return &frequentEdits{map[editKey]int64{}, limit} }

func (f *frequentEdits) add(d *output.Document) {
	for i := range d.Edits {
		key, counted := keyOf(&d.Edits[i])
		if !counted {
			continue
		}
		if f.counts[key]++; len(f.counts) > f.limit {
			for other := range f.counts {
				if f.counts[other]--; f.counts[other] == 0 {
					delete(f.counts, other)
				}
			}
		}
	}
}

// commonEdit is one of the commonest edits, with some of the places where it was made.
type commonEdit struct {
	editKey
	Count  int64             `json:"count"`
	Essays int64             `json:"essays"`
	Lines  []concordanceLine `json:"lines"`
	// lastEssay is the document that Essays last counted.
	lastEssay string
}

type concordanceLine struct {
	Before      string `json:"before"`
	Original    string `json:"original"`
	Replacement string `json:"replacement"`
	After       string `json:"after"`
	Name        string `json:"name"`
	// Place holds the indexes of the essay and its edit, when the essay is in the sample.
	Place *[2]int `json:"place"`
	docID string
	lot   uint64
	// index is the edit's place among all those of its document.
	index int
}

// commonEdits counts the chosen edits again, exactly.
type commonEdits map[editKey]*commonEdit

func (f *frequentEdits) commonest() commonEdits {
	keys := slices.SortedFunc(maps.Keys(f.counts), func(a, b editKey) int {
		return cmp.Or(cmp.Compare(f.counts[b], f.counts[a]), a.compare(b))
	})
	chosen, inList, ofType := commonEdits{}, map[string]int{}, map[string]int{}
	for _, key := range keys {
		inList[key.list()]++
		if ofType[key.Type]++; inList[key.list()] <= perList || ofType[key.Type] <= perType {
			chosen[key] = &commonEdit{editKey: key}
		}
	}
	return chosen
}

// add takes each edit's lines from the essays with the lowest lots, as the sample does, so that most lines lead to an essay.
func (c commonEdits) add(d *output.Document) {
	var text []rune
	lot := lotOf(d.DocID)
	for i := range d.Edits {
		e := &d.Edits[i]
		key, counted := keyOf(e)
		entry := c[key]
		if !counted || entry == nil {
			continue
		}
		entry.Count++
		rank := lot >> 2
		if entry.lastEssay == d.DocID {
			rank |= laterLine
		} else {
			entry.Essays, entry.lastEssay = entry.Essays+1, d.DocID
		}
		at, _ := slices.BinarySearchFunc(entry.Lines, rank+1, func(l concordanceLine, rank uint64) int {
			return cmp.Compare(l.lot, rank)
		})
		if at >= linesPerEdit {
			continue
		}
		if text == nil {
			text = []rune(d.Text)
		}
		before, after := around(text, int(e.CharStart), int(e.CharEnd))
		entry.Lines = slices.Insert(entry.Lines[:min(len(entry.Lines), linesPerEdit-1)], at, concordanceLine{
			Before: before, After: after,
			Original: shorten(e.Original, maxEditLength), Replacement: shorten(e.Replacement, maxEditLength),
			Name: nameOf(&d.Document), docID: d.DocID, lot: rank, index: i,
		})
	}
}

// around returns the text on either side of a span, cut between words.
func around(text []rune, start, end int) (before, after string) {
	from, to := max(0, start-contextLength), min(len(text), end+contextLength)
	before, after = oneLine(text[from:start]), oneLine(text[end:to])
	if from > 0 {
		before = "…" + before[max(0, strings.IndexByte(before, ' ')):]
	}
	if to < len(text) {
		after = after[:strings.LastIndexByte(after, ' ')+1] + "…"
	}
	return before, after
}

func oneLine(text []rune) string {
	var line strings.Builder
	for i, r := range text {
		if !unicode.IsSpace(r) {
			line.WriteRune(r)
		} else if i == 0 || !unicode.IsSpace(text[i-1]) {
			line.WriteByte(' ')
		}
	}
	return line.String()
}

// ranked lists the edits, the commonest first, and links their lines to the essays shown.
func (c commonEdits) ranked(shown []*sampledEssay) []*commonEdit {
	essays := map[string]int{}
	for i, e := range shown {
		essays[e.docID] = i
	}
	list := slices.AppendSeq([]*commonEdit{}, maps.Values(c))
	slices.SortFunc(list, func(a, b *commonEdit) int { return cmp.Or(cmp.Compare(b.Count, a.Count), a.compare(b.editKey)) })
	for _, entry := range list {
		for i := range entry.Lines {
			line := &entry.Lines[i]
			line.Place = nil
			if e, sampled := essays[line.docID]; sampled {
				if edit := slices.IndexFunc(shown[e].Edits, func(s shownEdit) bool { return s.index == line.index }); edit >= 0 {
					line.Place = &[2]int{e, edit}
				}
			}
		}
	}
	return list
}
