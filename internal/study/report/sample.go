package report

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/internal/study/examples"
	"github.com/emend-nlp/emend/schemas"
)

const (
	maxSampleBytes  = 10 << 20
	maxExampleBytes = 5 << 20
	// An essay is shown up to the last sentence that ends within maxEssayLength characters.
	maxEssayLength          = 20_000
	maxFields, maxFieldText = 60, 300
)

// lotOf draws a document's lot. The sample is the lowest lots, so the same run always shows the same essays.
func lotOf(docID string) uint64 {
	digest := sha256.Sum256([]byte(docID))
	return binary.BigEndian.Uint64(digest[:])
}

func nameOf(d *schemas.Document) string { return shorten(cmp.Or(d.SourceID, d.DocID), maxGroupName) }

// sampledEssay is an essay as the viewer takes it.
type sampledEssay struct {
	Name   string      `json:"name"`
	Fields [][2]string `json:"fields"`
	Text   string      `json:"text"`
	Cut    bool        `json:"cut"`
	// Tokens holds, for each token: start, end, lemma, index of its tags, intended word
	// when it is not the written one, and the lemma's confidence in percent.
	Tokens json.RawMessage `json:"tokens"`
	Tags   []string        `json:"tags"`
	Edits  []shownEdit     `json:"edits"`

	docID           string
	lot             uint64
	position, bytes int
	sentences       []schemas.Sentence
	rows            []schemas.Edit
}

type shownEdit struct {
	Start        int32    `json:"start"`
	End          int32    `json:"end"`
	Replacement  string   `json:"replacement"`
	Type         string   `json:"type"`
	Confidence   float64  `json:"confidence"`
	Applied      bool     `json:"applied"`
	Reviewed     bool     `json:"reviewed,omitempty"`
	Alternatives []string `json:"alternatives,omitempty"`
	// Examples are indexes into the page's examples.
	Examples []int `json:"examples,omitempty"`

	index int
	query *examples.Query
}

// sample keeps the essays with the lowest lots, within a number and a size.
type sample struct {
	essays       []*sampledEssay
	limit, bytes int
	// cutoff is the lowest lot that was turned away.
	cutoff uint64
}

func newSample(limit int) *sample { return &sample{limit: limit, cutoff: math.MaxUint64} }

func (s *sample) add(d *output.Document, position int) {
	lot := lotOf(d.DocID)
	if lot >= s.cutoff {
		return
	}
	e := newSampledEssay(d)
	e.lot, e.position = lot, position
	at, _ := slices.BinarySearchFunc(s.essays, lot, func(e *sampledEssay, lot uint64) int { return cmp.Compare(e.lot, lot) })
	s.essays, s.bytes = slices.Insert(s.essays, at, e), s.bytes+e.bytes
	for len(s.essays) > s.limit || s.bytes > maxSampleBytes {
		last := s.essays[len(s.essays)-1]
		s.essays, s.bytes, s.cutoff = s.essays[:len(s.essays)-1], s.bytes-last.bytes, last.lot
	}
}

// newSampledEssay copies what it needs, since a document's rows share their memory with a whole part.
func newSampledEssay(d *output.Document) *sampledEssay {
	e := &sampledEssay{
		Name: nameOf(&d.Document), Text: d.Text, Fields: [][2]string{}, Tags: []string{}, Edits: []shownEdit{}, docID: d.DocID,
	}
	for _, name := range slices.Sorted(maps.Keys(d.Metadata)) {
		if value := d.Metadata[name]; value != "" && len(e.Fields) < maxFields {
			e.Fields = append(e.Fields, [2]string{shorten(name, maxGroupName), shorten(value, maxFieldText)})
		}
	}
	end := int32(math.MaxInt32)
	if text := []rune(d.Text); len(text) > maxEssayLength {
		end = 0
		for _, s := range d.Sentences {
			if s.CharEnd <= maxEssayLength {
				end = s.CharEnd
			}
		}
		e.Text, e.Cut = string(text[:end]), true
	}
	tokens := [][6]any{}
	for _, t := range d.Tokens {
		if t.CharEnd > end {
			break
		}
		tags := strings.Join([]string{t.UPOS, t.XPOS, t.Feats}, " ")
		if !slices.Contains(e.Tags, tags) {
			e.Tags = append(e.Tags, tags)
		}
		if t.Norm == t.Form {
			t.Norm = ""
		}
		percent := math.Round(100 * t.LemmaConfidence)
		tokens = append(tokens, [6]any{t.CharStart, t.CharEnd, t.Lemma, slices.Index(e.Tags, tags), t.Norm, percent})
	}
	e.Tokens, _ = json.Marshal(tokens) // strings and finite numbers always encode
	for i, row := range d.Edits {
		if row.CharEnd > end {
			break
		}
		if e.rows = append(e.rows, row); worthShowing(&row) {
			e.Edits = append(e.Edits, shownEdit{
				Start: row.CharStart, End: row.CharEnd, Replacement: row.Replacement, Type: row.Type, Confidence: row.Confidence,
				Applied: row.Applied, Reviewed: row.Reviewed, Alternatives: row.Alternatives[min(1, len(row.Alternatives)):],
				index: i,
			})
		}
	}
	for _, s := range d.Sentences {
		if s.CharEnd <= end {
			e.sentences = append(e.sentences, s)
		}
	}
	encoded, _ := json.Marshal(e)
	e.bytes = len(encoded)
	return e
}

// ask requests examples for every edit shown.
func (s *sample) ask(finder *examples.Finder) {
	for _, e := range s.essays {
		for i := range e.Edits {
			index := e.Edits[i].index
			number := e.rows[index].Sentence
			from, to := index, index
			for from > 0 && e.rows[from-1].Sentence == number {
				from--
			}
			for to < len(e.rows) && e.rows[to].Sentence == number {
				to++
			}
			if at := slices.IndexFunc(e.sentences, func(s schemas.Sentence) bool { return s.Sentence == number }); at >= 0 {
				e.Edits[i].query = finder.Ask(&e.sentences[at], e.rows[from:to], index-from)
			}
		}
	}
}

// shown returns the first count essays of the draw in input order, and the examples that their edits refer to.
func (s *sample) shown(count int) ([]*sampledEssay, [][3]string) {
	essays := append([]*sampledEssay{}, s.essays[:count]...)
	table, indexes, bytes := [][3]string{}, map[examples.Example]int{}, 0
	for _, e := range essays {
		for i := range e.Edits {
			edit := &e.Edits[i]
			if edit.Examples = nil; edit.query == nil || bytes > maxExampleBytes {
				continue
			}
			for _, example := range edit.query.Examples() {
				if _, known := indexes[example]; !known {
					indexes[example] = len(table)
					table = append(table, [3]string{example.Before, example.Phrase, example.After})
					bytes += len(example.Before) + len(example.Phrase) + len(example.After)
				}
				edit.Examples = append(edit.Examples, indexes[example])
			}
		}
	}
	slices.SortFunc(essays, func(a, b *sampledEssay) int { return a.position - b.position })
	return essays, table
}
