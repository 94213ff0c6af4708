package estonian

import (
	"fmt"
	"html"
	"regexp"
	"strings"

	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/m2"
	"github.com/emend-nlp/emend/internal/data/recipe"
	"github.com/emend-nlp/emend/internal/nlp/spell/respell"
)

func readLearners(job recipe.Job, in *ingredients) (all []respell.Corrected, err error) {
	for _, name := range in.LearnerM2 {
		text, err := readAll(job.Path(name))
		if err != nil {
			return nil, err
		}
		sentences, err := m2.Read(strings.NewReader(text))
		if err != nil {
			return nil, fmt.Errorf("%s, %w", job.Path(name), err)
		}
		for _, s := range sentences {
			meant := m2.Apply(s.Tokens, s.Annotations[0].Edits)
			all = append(all, respell.Corrected{Written: plain(s.Tokens), Meant: plain(meant)})
		}
	}
	for _, name := range in.LearnerXML {
		text, err := readAll(job.Path(name))
		if err != nil {
			return nil, err
		}
		extracts := extract.FindAllStringSubmatch(text, -1)
		if len(extracts) == 0 {
			return nil, fmt.Errorf("%s has no <original> followed by a <correction>; "+
				"name a file laid out like the Tartu L2 corpus", job.Path(name))
		}
		for _, pair := range extracts {
			all = append(all, respell.Corrected{Written: tokens(pair[1]), Meant: tokens(pair[2])})
		}
	}
	return all, nil
}

// extract finds a learner's text and its first correction.
var extract = regexp.MustCompile(`<original>([^<]*)</original>\s*<correction>([^<]*)</correction>`)

func readAll(path string) (string, error) {
	var text strings.Builder
	err := recipe.Lines(path, func(line string) error {
		text.WriteString(line + "\n")
		return nil
	})
	return text.String(), err
}

func tokens(text string) (words []string) {
	text = html.UnescapeString(text)
	for _, token := range new(tokenize.Rules).Tokens(text) {
		words = append(words, token.In(text))
	}
	return plain(words)
}

func plain(words []string) []string {
	out := make([]string, len(words))
	for i, word := range words {
		out[i] = letters.Plain(word)
	}
	return out
}
