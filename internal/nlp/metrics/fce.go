package metrics

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
)

// Essay is a gold essay in the format of the BEA release of FCE.
type Essay struct {
	// ID is the file's id with the row's number, since a script's answers share one.
	ID    string
	Text  string
	Marks []Mark
}

// Mark is an error that an examiner marked, at code points of the essay's text.
type Mark struct {
	Start, End int
	// Correction is nil when the error was marked but not corrected.
	Correction *string
	Type       string
}

// spellingType matches FCE's misspellings, confusions, inflections and derivations. ID is an idiom, not an inflection.
var spellingType = regexp.MustCompile(`^(SX?|I[^D]|D.)$`)

const (
	nonWordType  = "S"
	maxLineBytes = 64 << 20
)

// ReadFCE parses one essay a line. Its errors name the line, and leave the file's name to the caller.
func ReadFCE(r io.Reader) ([]Essay, error) {
	var essays []Essay
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLineBytes)
	for number := 1; lines.Scan(); number++ {
		line := bytes.TrimSpace(bytes.TrimPrefix(lines.Bytes(), []byte("\uFEFF")))
		if len(line) == 0 {
			continue
		}
		essay, err := parseEssay(line, len(essays))
		if err != nil {
			return nil, fmt.Errorf(`line %d: %w; write {"id": ..., "text": ..., "edits": [[annotator, [[start, end, correction, type]]]]}`, number, err)
		}
		essays = append(essays, essay)
	}
	return essays, lines.Err()
}

func parseEssay(line []byte, position int) (Essay, error) {
	var row struct {
		ID    json.RawMessage
		Text  *string
		Edits [][2]json.RawMessage
	}
	if err := json.Unmarshal(line, &row); err != nil {
		return Essay{}, err
	}
	if row.Text == nil || row.Edits == nil {
		return Essay{}, errors.New("text or edits is missing")
	}
	id := string(row.ID)
	_ = json.Unmarshal(row.ID, &id) // an id that is a number stays as written
	essay, length := Essay{ID: fmt.Sprintf("%s#%d", id, position), Text: *row.Text}, len([]rune(*row.Text))
	for _, annotation := range row.Edits {
		var marks []json.RawMessage
		if err := json.Unmarshal(annotation[1], &marks); err != nil {
			return Essay{}, err
		}
		for _, raw := range marks {
			var m Mark
			if err := json.Unmarshal(raw, &[]any{&m.Start, &m.End, &m.Correction, &m.Type}); err != nil {
				return Essay{}, err
			}
			if m.Start < 0 || m.Start > m.End || m.End > length {
				return Essay{}, fmt.Errorf("the edit %s is outside the text's %d characters", raw, length)
			}
			essay.Marks = append(essay.Marks, m)
		}
	}
	return essay, nil
}

// SpellingInput is the text that the spelling measure is run on: every error
// that is not a spelling error is already corrected.
func (e *Essay) SpellingInput() string {
	text, _ := e.corrected(func(m Mark) bool { return !spellingType.MatchString(m.Type) })
	return text
}

// corrected makes the chosen corrections, and returns the other marks with their offsets in the result.
func (e *Essay) corrected(chosen func(Mark) bool) (string, []Mark) {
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
