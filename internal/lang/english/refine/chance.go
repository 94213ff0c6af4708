package refine

import (
	"strings"

	"github.com/emend-nlp/emend/internal/core/essay"
	"github.com/emend-nlp/emend/internal/core/letters"
	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
	"github.com/emend-nlp/emend/internal/nlp/encoder"
)

// chanceOf returns the encoder's probability that meant belongs in place of old, whose first word has the place at.
// Where that takes two steps, it is the lower of their probabilities, since each nearly implies the other.
func chanceOf(d *encoder.Description, places []encoder.Place, old []essay.Word, at int, meant []string) float32 {
	share := func(choices []encoder.Choice, word string) float32 {
		for _, c := range choices {
			if strings.EqualFold(strings.TrimSpace(d.Words[c.Index]), letters.Plain(word)) {
				return c.Probability
			}
		}
		return 0
	}
	step := func(i int, name string) float32 { return d.StepChance(&places[at+i], name) }
	replaces := func(i int, word string) float32 {
		return step(i, labels.Replace) * share(places[at+i].Replacements, word)
	}
	inserts := func(i int, word string) float32 { return places[at+i].Missing * share(places[at+i].Insertions, word) }
	switch {
	case len(old) == 1 && len(meant) == 1:
		return replaces(0, meant[0])
	case len(old) == 1 && len(meant) == 2: // "there" for "they 're"
		return max(min(replaces(0, meant[0]), inserts(1, meant[1])), min(inserts(0, meant[0]), replaces(0, meant[1])))
	case len(old) == 2 && len(meant) == 1 && strings.EqualFold(old[0].Norm+old[1].Norm, meant[0]):
		return step(0, labels.Join)
	case len(old) == 2 && len(meant) == 1: // "it 's" for "its"
		return max(min(replaces(0, meant[0]), step(1, labels.Delete)), min(step(0, labels.Delete), replaces(1, meant[0])))
	}
	return 0
}
