// Package m2 reads gold corrections in the M2 format of the CoNLL and BEA shared tasks.
package m2

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// Sentence is an S line with its A lines.
type Sentence struct {
	Tokens []string
	// Annotations has one entry for each annotator, by rising number, and is never empty.
	Annotations []Annotation
	// Line is the number of the S line in its file.
	Line int
}

// Annotation is one annotator's edits to a sentence, in the file's order. It has none after a "noop".
type Annotation struct {
	Annotator int
	Edits     []Edit
}

// Edit replaces Tokens[Start:End].
type Edit struct {
	Start, End int
	// Type is the error type. An UNK edit marks an error without mending it: its correction is the original.
	Type string
	// Corrections lists the accepted replacements, at least one, each as space-separated tokens. A deletion is "".
	Corrections []string
}

const (
	maxLineBytes = 64 << 20
	editFields   = 6
)

// Read parses an M2 file. Its errors name the line, and leave the file's name to the caller.
func Read(r io.Reader) ([]Sentence, error) {
	var sentences []Sentence
	var offsets []int
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLineBytes)
	for number := 1; lines.Scan(); number++ {
		line := strings.TrimSpace(strings.TrimPrefix(lines.Text(), "\uFEFF"))
		switch kind, rest, _ := strings.Cut(line, " "); {
		case line == "" || kind == "I":
		case kind == "S":
			sentences = append(sentences, Sentence{Tokens: strings.Fields(rest), Line: number})
			offsets = tokenOffsets(rest)
		case kind == "A" && len(sentences) > 0:
			if err := sentences[len(sentences)-1].add(rest, offsets); err != nil {
				return nil, fmt.Errorf("line %d: %w", number, err)
			}
		default:
			return nil, fmt.Errorf("line %d: M2 has a sentence after \"S \" and then its edits after \"A \"; "+
				"mend or remove this line", number)
		}
	}
	for i := range sentences {
		if sentences[i].Annotations == nil {
			sentences[i].Annotations = []Annotation{{}}
		}
	}
	return sentences, lines.Err()
}

// tokenOffsets maps the file's offsets to those of Tokens. They differ in files made with spaCy,
// where extra white space is a token of its own and so shows as a gap of three spaces or more.
func tokenOffsets(sentence string) []int {
	offsets, tokens := []int{0}, 0
	for i, part := range strings.Split(sentence, "   ") {
		words := strings.Fields(part)
		if i > 0 && len(words) > 0 {
			offsets = append(offsets, tokens)
		}
		for range words {
			tokens++
			offsets = append(offsets, tokens)
		}
	}
	return offsets
}

func (s *Sentence) add(line string, offsets []int) error {
	malformed := errors.New("write an edit as \"A START END|||TYPE|||CORRECTION|||REQUIRED|||-NONE-|||ANNOTATOR\"")
	fields := strings.Split(line, "|||")
	if len(fields) < editFields {
		return malformed
	}
	from, to, _ := strings.Cut(strings.TrimSpace(fields[0]), " ")
	start, startErr := strconv.Atoi(from)
	end, endErr := strconv.Atoi(strings.TrimSpace(to))
	annotator, annotatorErr := strconv.Atoi(strings.TrimSpace(fields[len(fields)-1]))
	if errors.Join(startErr, endErr, annotatorErr) != nil {
		return malformed
	}
	at, known := slices.BinarySearchFunc(s.Annotations, annotator, func(a Annotation, n int) int { return a.Annotator - n })
	if !known {
		s.Annotations = slices.Insert(s.Annotations, at, Annotation{Annotator: annotator})
	}
	if fields[1] == "noop" || start < 0 || end < 0 {
		return nil
	}
	if start > end || end >= len(offsets) {
		return fmt.Errorf("the edit spans tokens %d to %d of a sentence that has %d; mend its offsets", start, end, len(s.Tokens))
	}
	corrections := strings.Split(fields[2], "||")
	for i, correction := range corrections {
		if corrections[i] = strings.Join(strings.Fields(correction), " "); corrections[i] == "-NONE-" {
			corrections[i] = ""
		}
	}
	if onBlanks := start < end && offsets[start] == offsets[end]; !onBlanks || corrections[0] != "" {
		edit := Edit{Start: offsets[start], End: offsets[end], Type: fields[1], Corrections: corrections}
		s.Annotations[at].Edits = append(s.Annotations[at].Edits, edit)
	}
	return nil
}

// Apply returns the tokens with each edit's first correction made. An edit that overlaps an earlier one is skipped.
func Apply(tokens []string, edits []Edit) []string {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int {
		if a.Start != b.Start {
			return a.Start - b.Start
		}
		return a.End - b.End
	})
	var corrected []string
	done := 0
	for _, edit := range edits {
		if edit.Start >= done {
			corrected = append(append(corrected, tokens[done:edit.Start]...), strings.Fields(edit.Corrections[0])...)
			done = edit.End
		}
	}
	return append(corrected, tokens[done:]...)
}
