package estonian

import (
	"fmt"
	"html"
	"regexp"
	"strings"

	"github.com/emend-nlp/emend/internal/core/tokenize"
	"github.com/emend-nlp/emend/internal/data/corrected"
	"github.com/emend-nlp/emend/internal/data/recipe"
)

// extract finds a learner's text and its first correction.
var extract = regexp.MustCompile(`<original>([^<]*)</original>\s*<correction>([^<]*)</correction>`)

// readExtracts reads a file laid out like the Tartu L2 corpus, as runs of neighbouring sentences.
func readExtracts(path string) ([]corrected.Essay, error) {
	var text strings.Builder
	if err := recipe.Lines(path, func(line string) error { _, err := text.WriteString(line + "\n"); return err }); err != nil {
		return nil, err
	}
	var sentences []corrected.Sentence
	for i, pair := range extract.FindAllStringSubmatch(text.String(), -1) {
		e, err := corrected.FromTexts(html.UnescapeString(pair[1]), html.UnescapeString(pair[2]), &tokenize.Rules{})
		if err != nil {
			return nil, fmt.Errorf("%s, extract %d: %w", path, i+1, err)
		}
		sentences = append(sentences, e.Sentences...)
	}
	if len(sentences) == 0 {
		return nil, fmt.Errorf("%s has no <original> followed by a <correction>; "+
			"name a file laid out like the Tartu L2 corpus", path)
	}
	return corrected.Runs(sentences), nil
}
