package metrics

import (
	"fmt"
	"slices"
	"unicode"

	"github.com/emend-nlp/emend/internal/core/tabulate"
	"github.com/emend-nlp/emend/internal/data/fce"
)

// flaggedFrom is the error probability from which a token counts as found wrong.
const flaggedFrom = 0.5

// Detection scores error_probability against the words and marks that FCE's examiners changed, or inserted something before.
// The run is over the essays as written. It reads the documents and tokens tables.
func Detection(gold []fce.Essay, rows *tabulate.Rows) (Scores, []Tenth, error) {
	if len(rows.Documents) != len(gold) {
		return Scores{}, nil, fmt.Errorf("the run has %d documents and the gold has %d", len(rows.Documents), len(gold))
	}
	var total Counts
	var claims calibration
	tokens := rows.Tokens
	for i := range gold {
		units := wordsAndMarks([]rune(gold[i].Text))
		wrong, probabilities := make([]bool, len(units)), make([]float64, len(units))
		for _, mark := range gold[i].Marks {
			first, end := touched(units, mark.Start, mark.End)
			for unit := first; unit < end; unit++ {
				wrong[unit] = true
			}
		}
		for ; len(tokens) > 0 && tokens[0].DocID == rows.Documents[i].DocID; tokens = tokens[1:] {
			first, end := touched(units, int(tokens[0].CharStart), int(tokens[0].CharEnd))
			for unit := first; unit < end && tokens[0].ErrorProbability != nil; unit++ {
				probabilities[unit] = max(probabilities[unit], *tokens[0].ErrorProbability)
			}
		}
		for unit, probability := range probabilities {
			flagged := probability >= flaggedFrom
			total = total.plus(Counts{count(flagged && wrong[unit]), count(flagged), count(wrong[unit])})
			claims.add(probability, wrong[unit])
		}
	}
	return total.scores(), claims.table(), nil
}

func wordsAndMarks(text []rune) (units []word) {
	words := splitWords(text)
	for at := 0; at < len(text); at++ {
		if len(words) > 0 && words[0].start == at {
			units, at, words = append(units, words[0]), words[0].end-1, words[1:]
		} else if !unicode.IsSpace(text[at]) {
			units = append(units, word{start: at, end: at + 1})
		}
	}
	return units
}

// touched returns the range of units that a span overlaps. An insertion falls on the unit after it.
func touched(units []word, start, end int) (first, last int) {
	first, _ = slices.BinarySearchFunc(units, start+1, func(unit word, place int) int { return unit.end - place })
	for last = min(first+1, len(units)); last < len(units) && units[last].start < end; {
		last++
	}
	return first, last
}
