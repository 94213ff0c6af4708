package ingest

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/data/m2"
)

// runSentences is the most sentences that one document takes from a file without document marks.
// Neighbouring sentences are evidence for the engine, and short documents spread over workers.
const runSentences = 200

// givenRun gathers sentences whose words the input has fixed into documents.
type givenRun struct {
	source *source
	format string
	// marked is set once the file has marked a document, which then stays whole. Its id is id.
	marked    bool
	id        string
	line      int
	sentences [][]string
	size      int
	reference essay.Reference
	// annotated is set once the file has shown a correction, or that a sentence needs none.
	annotated bool
}

// add takes a sentence, and what each of its annotators made of it.
func (g *givenRun) add(line int, words []string, annotations []m2.Annotation) error {
	size := 0
	for _, word := range words {
		size += len(word) + 1
	}
	if len(words) == 0 || g.size+size > maxTextBytes || !g.marked && len(g.sentences) == runSentences {
		if err := g.flush(); err != nil {
			return err
		}
	}
	if len(g.sentences) == 0 {
		g.line = line
	}
	if len(words) > 0 {
		g.addAnnotations(words, annotations)
	}
	g.sentences, g.size = append(g.sentences, words), g.size+size
	if len(words) == 0 {
		return g.flush() // an empty sentence is a document of its own, so that it keeps its line in an export
	}
	return nil
}

func (g *givenRun) flush() error {
	if len(g.sentences) == 0 {
		return nil
	}
	record := &Record{Position: atLine(g.line), ID: g.id, Sentences: g.sentences, Metadata: map[string]string{GivenKey: g.format}}
	if record.Text = record.Essay().Text; g.annotated {
		record.Reference = g.reference
	}
	g.sentences, g.size, g.reference = nil, 0, essay.Reference{}
	return g.source.record(record)
}

func (g *givenRun) reject(line int, reason error, raw string) error {
	if err := g.flush(); err != nil {
		return err
	}
	return g.source.reject(atLine(line), reason, raw)
}

func (g *givenRun) finish(in *lines) error {
	if err := g.flush(); err != nil {
		return err
	}
	return in.failure()
}

// conlluSentence is the block of lines being read.
type conlluSentence struct {
	line    int
	words   []string
	raw     strings.Builder
	problem error
}

func (s *source) readCoNLLU(text *textStream) error {
	in, run := newLines(text), &givenRun{source: s, format: "conllu"}
	sentence := &conlluSentence{}
	end := func() error {
		done := sentence
		sentence = &conlluSentence{}
		if done.problem != nil {
			return run.reject(done.line, done.problem, done.raw.String())
		} else if len(done.words) > 0 {
			return run.add(done.line, done.words, nil)
		}
		return nil
	}
	for line, ok := in.next(); ok; line, ok = in.next() {
		// A comment or a first word ends a sentence too, should the blank line be missing.
		starts := strings.HasPrefix(line, "#") || strings.HasPrefix(line, "1\t") || strings.HasPrefix(line, "1-")
		if isBlank(line) || len(sentence.words) > 0 && starts {
			if err := end(); err != nil {
				return err
			}
		}
		if comment, isComment := strings.CutPrefix(line, "#"); isComment {
			if key, id, _ := strings.Cut(comment, "="); fold(key) == "newdoc" || fold(key) == "newdocid" {
				if err := run.flush(); err != nil {
					return err
				}
				run.marked, run.id = true, printable(strings.TrimSpace(id))
			}
		} else if !isBlank(line) {
			sentence.add(in.taken, line, text)
		}
	}
	if err := end(); err != nil {
		return err
	}
	return run.finish(in)
}

func (c *conlluSentence) add(number int, line string, text *textStream) {
	if c.line == 0 {
		c.line = number
	}
	if c.raw.Len()+len(line) > maxRecordBytes {
		c.problem = errTooBig
		return
	}
	c.raw.WriteString(line)
	c.raw.WriteByte('\n')
	id, rest, _ := strings.Cut(line, "\t")
	form, _, _ := strings.Cut(rest, "\t")
	form, err := text.toUTF8(strings.Trim(form, " "))
	_, notNumber := strconv.Atoi(id)
	switch {
	case c.problem != nil:
	case form == "" || strings.Trim(id, "0123456789.-") != "":
		c.problem = fmt.Errorf("line %d does not start with a word's number, a tab and the word", number)
	case err != nil:
		c.problem = err
	case notNumber == nil: // a range (1-2) or an empty node (1.1) is no word
		c.words = append(c.words, form)
	}
}
