// Package edited reads edited text for training: a paragraph a line, a blank line after each document.
package edited

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/recipe"
)

// Source is one file of native text, as a recipe names it.
type Source struct {
	File string `toml:"file"`
	// Weight says how near the text is to learners' genres, with 1 for an encyclopedia.
	Weight float64 `toml:"weight"`
}

// Part is one of the three shares into which every source is cut.
type Part int

// Models learn from Train. The ranker takes Tune as text with no errors. Test is only for measuring.
const (
	Train Part = iota
	Tune
	Test
)

const (
	// A passage is a document, or this many lines of a long one.
	passageLines = 40
	// Of this many passages, one goes to Tune and one to Test.
	heldOutPeriod = 100
	// The places of those two in the period.
	tunePlace, testPlace = 7, 57
)

// Passages calls visit with each passage of one part of a file. It reads only every step-th of them.
func Passages(path string, part Part, step int, visit func(text string)) error {
	var lines []string
	passages, inPart := 0, 0
	flush := func() {
		if len(lines) == 0 {
			return
		}
		passages++
		belongs := Train
		if place := passages % heldOutPeriod; place == tunePlace {
			belongs = Tune
		} else if place == testPlace {
			belongs = Test
		}
		if belongs == part {
			if inPart%step == 0 {
				visit(strings.Join(lines, "\n\n"))
			}
			inPart++
		}
		lines = lines[:0]
	}
	err := recipe.Lines(path, func(line string) error {
		if line != "" {
			lines = append(lines, line)
		}
		if line == "" || len(lines) == passageLines {
			flush()
		}
		return nil
	})
	flush()
	return err
}

// Sentences calls visit with the words of each sentence that Passages gives, after letters.Plain.
// The slice is reused between calls.
func Sentences(path string, part Part, step int, rules *tokenize.Rules, visit func(words []string)) error {
	var words []string
	return Passages(path, part, step, func(text string) {
		for _, sentence := range rules.Split(text) {
			words = words[:0]
			for _, token := range sentence.Tokens {
				words = append(words, letters.Plain(token.In(text)))
			}
			visit(words)
		}
	})
}
