// Package fce reads corrected essays in the JSON Lines of the BEA 2019 release of FCE, which Write & Improve shares.
package fce

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"unicode/utf8"
)

// TypeNonWord is FCE's type for a misspelling that is no word.
const TypeNonWord = "S"

const (
	maxLineBytes = 64 << 20
	lineShape    = `{"id": ..., "text": ..., "edits": [[annotator, [[start, end, correction, type]]]]}`
)

// spellingType matches FCE's misspellings, confusions, inflections and derivations. ID is an idiom, not an inflection.
var spellingType = regexp.MustCompile(`^(SX?|I[^D]|D.)$`)

// Essay is one line of a file.
type Essay struct {
	// ID is not unique as written: the answers of one exam script share it. Read makes it so.
	ID string
	// User names the writer, in a corpus that has several essays by each.
	User  string
	L1    string
	Text  string
	Marks []Mark
	// complete is set when the line has both a text and a list of edits, even an empty one.
	complete bool
}

// Mark is an error that an examiner marked, at code points of the essay's text.
type Mark struct {
	Start, End int
	// Correction is nil when the error was marked but not corrected.
	Correction *string
	Type       string
	// Annotator counts the essay's annotators from 0, in the order of the line.
	Annotator int
}

// IsSpelling tells whether the spelling measure counts the mark.
func (m Mark) IsSpelling() bool { return spellingType.MatchString(m.Type) }

// Read parses a gold file, in which every essay must have a text and edits. It adds the essay's place to each ID.
// Its errors name the line, and leave the file's name to the caller.
func Read(r io.Reader) ([]Essay, error) {
	var essays []Essay
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLineBytes)
	for number := 1; lines.Scan(); number++ {
		line := bytes.TrimSpace(bytes.TrimPrefix(lines.Bytes(), []byte("\uFEFF")))
		if len(line) == 0 {
			continue
		}
		essay, err := Parse(line)
		if err == nil && !essay.complete {
			err = withCure(errors.New("text or edits is missing"))
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		essay.ID = fmt.Sprintf("%s#%d", essay.ID, len(essays))
		essays = append(essays, essay)
	}
	return essays, lines.Err()
}

// Parse reads one line. An essay without edits has no marks.
func Parse(line []byte) (Essay, error) {
	var row struct {
		ID, UserID, L1 json.RawMessage
		Text           *string
		Edits          [][2]json.RawMessage // annotator, marks
	}
	if err := json.Unmarshal(line, &row); err != nil {
		return Essay{}, withCure(err)
	}
	essay := Essay{ID: label(row.ID), User: label(row.UserID), L1: label(row.L1), complete: row.Text != nil && row.Edits != nil}
	if row.Text != nil {
		essay.Text = *row.Text
	}
	for annotator, annotation := range row.Edits {
		if err := essay.addMarks(annotator, annotation[1]); err != nil {
			return Essay{}, withCure(err)
		}
	}
	return essay, nil
}

func (e *Essay) addMarks(annotator int, list json.RawMessage) error {
	var marks []json.RawMessage
	if err := json.Unmarshal(list, &marks); err != nil {
		return err
	}
	length := utf8.RuneCountInString(e.Text)
	for _, raw := range marks {
		m := Mark{Annotator: annotator}
		if err := json.Unmarshal(raw, &[]any{&m.Start, &m.End, &m.Correction, &m.Type}); err != nil {
			return err
		}
		if m.Start < 0 || m.Start > m.End || m.End > length {
			return fmt.Errorf("the edit %s is outside the text's %d characters", raw, length)
		}
		e.Marks = append(e.Marks, m)
	}
	return nil
}

// label reads a string, or a number as it was written.
func label(raw json.RawMessage) string {
	var text string
	if json.Unmarshal(raw, &text) != nil {
		return string(raw)
	}
	return text
}

func withCure(err error) error { return fmt.Errorf("%w; write %s", err, lineShape) }

// SpellingInput is the text that the spelling measure is run on: every error
// that is not a spelling error is already corrected.
func (e *Essay) SpellingInput() string {
	text, _ := e.Corrected(func(m Mark) bool { return !m.IsSpelling() })
	return text
}

// Corrected makes the chosen corrections, and returns the other marks with their offsets in the result.
func (e *Essay) Corrected(chosen func(Mark) bool) (string, []Mark) {
	var out []rune
	var left []Mark
	text, done := []rune(e.Text), 0
	for _, m := range e.Marks {
		if !chosen(m) {
			m.Start, m.End = m.Start+len(out)-done, m.End+len(out)-done
			left = append(left, m)
		} else if m.Correction != nil && m.Start >= done {
			out = append(append(out, text[done:m.Start]...), []rune(*m.Correction)...)
			done = m.End
		}
	}
	return string(append(out, text[done:]...)), left
}
