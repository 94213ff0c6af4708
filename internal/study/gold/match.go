package gold

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/usererr"
	"github.com/emend-nlp/emend/internal/data/output"
	"github.com/emend-nlp/emend/schemas"
)

// isInk tells whether a character survives a spreadsheet and a tokeniser. Texts are compared by those alone.
func isInk(r rune) bool {
	return !unicode.IsSpace(r) && !unicode.IsControl(r) && !letters.IsInvisible(r) && r != unicode.ReplacementChar
}

// inkOf keeps one character for each that is ink.
func inkOf(text string) []rune {
	ink := make([]rune, 0, len(text))
	for _, r := range text {
		if r > unicode.MaxASCII && isInk(r) || r == '`' {
			r = []rune(letters.Plain(string(r)))[0]
		}
		if unicode.Is(unicode.Pd, r) { // any dash
			r = '-'
		}
		if isInk(r) {
			ink = append(ink, r)
		}
	}
	return ink
}

// openingLength is how many characters find the pieces with which an essay may start.
const openingLength = 24

// matcher finds, for an essay, the piece or the run of sentences that has its text.
type matcher struct {
	pieces    []piece
	ink       [][]rune
	byOpening map[string][]int
	used      []bool
}

func match(ctx context.Context, folder *output.Folder, pieces []piece) (map[string]corrections, error) {
	m := matcher{pieces: pieces, byOpening: map[string][]int{}, used: make([]bool, len(pieces))}
	for i := range pieces {
		ink := inkOf(pieces[i].text)
		opening := string(ink[:min(len(ink), openingLength)])
		m.ink, m.byOpening[opening], m.used[i] = append(m.ink, ink), append(m.byOpening[opening], i), len(ink) == 0
	}
	found := map[string]corrections{}
	for d, err := range folder.DocumentsWithoutTokens(ctx) {
		if err != nil {
			return nil, err
		}
		if first, end := m.find(inkOf(d.Text)); end > first {
			found[strings.Clone(d.DocID)] = m.take(d, first, end)
		}
	}
	if i := slices.Index(m.used, false); i >= 0 {
		start := []rune(pieces[i].text)
		return nil, usererr.Errorf("--gold %s: no essay of the run has the text that starts %q; "+
			"leave the written text as it was, give whole essays once each, and name the folder that they were drawn from",
			pieces[i].place, string(start[:min(len(start), 2*openingLength)]))
	}
	return found, nil
}

func (m *matcher) find(ink []rune) (first, end int) {
	for length := min(len(ink), openingLength); length > 0; length-- {
		for _, first := range m.byOpening[string(ink[:length])] {
			rest, end := ink, first
			for len(rest) > 0 && end < len(m.pieces) && m.continues(rest, first, end) {
				rest, end = rest[len(m.ink[end]):], end+1
			}
			if len(rest) == 0 {
				return first, end
			}
		}
	}
	return 0, 0
}

func (m *matcher) continues(rest []rune, first, next int) bool {
	ink, follows := m.ink[next], next == first || m.pieces[first].isSentence && m.pieces[next].isSentence
	return follows && (!m.used[next] || len(ink) == 0) && slices.Equal(ink, rest[:min(len(rest), len(ink))])
}

// take moves the pieces' edits onto the document's own text.
func (m *matcher) take(d *output.Document, first, end int) (c corrections) {
	text := []rune(d.Text)
	var places []int32 // of each character of ink
	for i, r := range text {
		if isInk(r) {
			places = append(places, int32(i))
		}
	}
	before := 0
	for i := first; i < end; i++ {
		p := &m.pieces[i]
		for _, edit := range p.edits {
			from := before + len(inkOf(p.text[:edit.Start]))
			to := from + len(inkOf(edit.In(p.text)))
			row := schemas.ReferenceEdit{
				DocID: d.DocID, Type: edit.Type, Annotator: edit.Annotator, Corrected: len(edit.Corrections) > 0,
			}
			// What holds no ink goes before the next word, unless it was written against the last one.
			against := edit.Start > 0 && p.text[edit.Start-1] > ' '
			if from == to && from > 0 && (against || from == len(places)) {
				row.CharStart, row.CharEnd = places[from-1]+1, places[from-1]+1
			} else if row.CharStart, row.CharEnd = places[from], places[from]; to > from {
				row.CharEnd = places[to-1] + 1
			}
			row.Original, row.Alternatives = string(text[row.CharStart:row.CharEnd]), edit.Corrections
			if row.Replacement = row.Original; row.Corrected {
				row.Replacement = edit.Corrections[0]
			}
			row.Sentence = sentenceAt(d.Sentences, row.CharStart)
			c.edits = append(c.edits, row)
		}
		before, c.annotators, m.used[i] = before+len(m.ink[i]), max(c.annotators, p.annotators), true
	}
	slices.SortStableFunc(c.edits, func(a, b schemas.ReferenceEdit) int { return cmp.Compare(a.CharStart, b.CharStart) })
	return c
}

func sentenceAt(sentences []schemas.Sentence, offset int32) (number int32) {
	for i := range sentences {
		if i == 0 || sentences[i].CharStart <= offset {
			number = sentences[i].Sentence
		}
	}
	return number
}
