package ingest

import (
	"errors"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/m2"
)

var errNotM2 = errors.New(`the line is neither a sentence ("S …") nor an annotation ("A …")`)

func (s *source) readM2(text *textStream) error {
	in, run := newLines(text), &givenRun{source: s, format: "m2"}
	for raw, ok := in.next(); ok; raw, ok = in.next() {
		if isBlank(raw) || strings.HasPrefix(raw, "A ") {
			continue
		}
		line, problem := text.toUTF8(raw)
		words, number := strings.Fields(line[:min(len(line), maxTextBytes)]), in.taken
		switch {
		case len(line) > maxTextBytes:
			problem = errTooLong
		case problem == nil && (len(words) == 0 || words[0] != "S"):
			problem = errNotM2
		}
		var err error
		if problem != nil {
			err = run.reject(number, problem, raw)
		} else {
			err = run.add(number, words[1:], run.readAnnotations(line, in, text))
		}
		if err != nil {
			return err
		}
	}
	return run.finish(in)
}

// readAnnotations takes the A lines below a sentence. It returns none if they cannot be read, and the sentence is then unchecked.
func (g *givenRun) readAnnotations(sentence string, in *lines, text *textStream) []m2.Annotation {
	var block strings.Builder
	for line, ok := in.peek(0); ok && strings.HasPrefix(line, "A "); line, ok = in.peek(0) {
		if line = in.take(1); block.Len() <= maxRecordBytes {
			block.WriteString("\n" + line)
		}
	}
	if block.Len() == 0 {
		return []m2.Annotation{{}}
	}
	g.annotated = true
	if annotations, err := text.toUTF8(block.String()); err == nil && block.Len() <= maxRecordBytes {
		if read, err := m2.Read(strings.NewReader(sentence + annotations)); err == nil && len(read) == 1 {
			return read[0].Annotations
		}
	}
	g.source.note(misfitNote)
	return nil
}

// addAnnotations places the edits of the sentence that is about to be added.
func (g *givenRun) addAnnotations(words []string, annotations []m2.Annotation) {
	starts := []int32{int32(g.size)}
	for i, word := range words {
		starts = append(starts, starts[i]+int32(len(word)+len(" ")))
	}
	g.reference.SentenceAnnotators = append(g.reference.SentenceAnnotators, int32(len(annotations)))
	for _, annotation := range annotations {
		for _, edit := range annotation.Edits {
			placed := essay.ReferenceEdit{Type: edit.Type, Annotator: strconv.Itoa(annotation.Annotator)}
			placed.Start, placed.End = starts[edit.Start], starts[edit.End]-1
			before, after := "", ""
			if edit.Start == len(words) {
				placed.Start, before = placed.End, " "
			} else if edit.Start == edit.End {
				placed.End, after = placed.Start, " "
			}
			for _, correction := range edit.Corrections {
				if correction != "" {
					correction = before + correction + after
				}
				placed.Corrections = append(placed.Corrections, correction)
			}
			g.reference.Edits = append(g.reference.Edits, placed)
		}
	}
}
