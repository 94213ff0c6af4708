package encoder

import (
	"cmp"
	"slices"
	"strings"

	"github.com/emend-nlp/emend/internal/ml/matrix"
	"github.com/emend-nlp/emend/internal/nlp/correct/labels"
)

const (
	// Standards is the number of a language's corpora, from the first, whose correctors' verdicts a Place gives.
	Standards = 2
	// Words are chosen only where an edit needs one with this probability, since that costs a seventh of a whole reading.
	minWordNeed = 0.02
	// A word or a type is listed if it has more than this share.
	minShare = 0.004
	maxWords = 12
	maxTypes = 6
)

// Place is what a corrector might do to a word, and to the gap before it.
type Place struct {
	// Steps has the probability of each of the Description's steps. It is nil at the end of a sentence.
	Steps []float32
	// Missing is the probability that words are missing before this one, and MissingSeveral that more than one is.
	Missing, MissingSeveral float32
	// Wrong is the probability of any edit here.
	Wrong [Standards]float32
	// Each of these lists is sorted, the likeliest first, and assumes that there is such an edit.
	Types, Replacements, Insertions []Choice
}

// Doubt returns the probability of any step but keeping the word, which is always the first.
func (p *Place) Doubt() float32 {
	if p.Steps == nil {
		return 0
	}
	return 1 - p.Steps[0]
}

// StepChance returns the probability of a step by its name.
func (d *Description) StepChance(p *Place, step string) float32 {
	if at := slices.Index(d.Steps, step); at >= 0 && p.Steps != nil {
		return p.Steps[at]
	}
	return 0
}

// TypeChance returns the probability that an error at a place has a type.
func (d *Description) TypeChance(p *Place, name string) float32 {
	for _, c := range p.Types {
		if d.Types[c.Index] == name {
			return c.Probability
		}
	}
	return 0
}

// findEdits fills the places of the pass in hand.
func (r *reader) findEdits() {
	width, count := r.Config.Width, len(r.places)
	r.inputs.Reshape(1, 3*width)
	r.project(&r.spare, r.heads.editHidden, count, 3*width, func(i int) []float32 {
		p, row := r.places[i], r.inputs.Row(0)
		p.pool(row, r.top)
		p.pool(row[width:], r.middle)
		copy(row[2*width:], r.top.Row(p.first-1))
		return row
	})
	found := make([]Place, count)
	// The first standard comes last, so that its hidden layer is left for the words.
	for standard := Standards - 1; standard >= 0; standard-- {
		r.scoreEdits(found, standard)
	}
	var replaced, inserted []int
	for i := range found {
		if r.StepChance(&found[i], labels.Replace) >= minWordNeed {
			replaced = append(replaced, i)
		}
		if found[i].Missing >= minWordNeed {
			inserted = append(inserted, i)
		}
	}
	r.scoreWords(replaced, inserted)
	for i, at := range replaced {
		found[at].Replacements = r.replacements(r.scores.Row(i), r.places[at].word)
	}
	for i, at := range inserted {
		scores := r.scores.Row(len(replaced) + i)
		matrix.Add(scores, r.heads.insertBias)
		found[at].Insertions = likeliest(scores, matrix.Exponentiate(scores), maxWords)
	}
	for _, p := range r.pieces {
		// The next piece of a long sentence overwrites this one's end.
		copy(p.sentence.Places[p.from:], found[p.at:][:p.words+1])
	}
}

func (r *reader) scoreEdits(found []Place, standard int) {
	corpus, hidden, size := r.corpora[min(standard, len(r.corpora)-1)], r.HeadWidth, r.editScores()
	r.hidden.Reshape(len(found), hidden)
	r.project(&r.scores, r.heads.editScores, len(found), hidden, func(i int) []float32 {
		row := r.hidden.Row(i)
		copy(row, r.spare.Row(i))
		matrix.Add(row, r.heads.hiddenShifts[corpus*hidden:][:hidden])
		matrix.GELU(row)
		return row
	})
	for i := range found {
		scores := r.scores.Row(i)
		for j, shift := range r.heads.scoreShifts[corpus*size:][:size] {
			scores[j] += shift
		}
		next := func(count int) (probabilities []float32) {
			probabilities, scores = scores[:count], scores[count:]
			matrix.Softmax(probabilities)
			return probabilities
		}
		steps, gaps, wrong, types := next(len(r.Steps)), next(gapKinds), next(verdicts), next(len(r.Types))
		p := &found[i]
		if p.Wrong[standard] = wrong[1]; standard > 0 {
			continue
		}
		p.Missing, p.MissingSeveral = gaps[1]+gaps[2], gaps[2]
		if r.ids[r.places[i].first] != r.Separator {
			p.Steps = slices.Clone(steps)
		}
		if wrong[1] >= minWordNeed {
			p.Types = likeliest(types, 1, maxTypes)
		}
	}
}

// scoreWords gives r.scores a row for each replaced place, and then for each insertion, in one reading of the words' weights.
func (r *reader) scoreWords(replaced, inserted []int) {
	width := r.Config.Width
	r.project(&r.spare, r.heads.masked, len(replaced), width, func(i int) []float32 {
		return r.top.Row(r.places[replaced[i]].first)
	})
	r.project(&r.vectors, r.heads.replace, len(replaced), r.HeadWidth, func(i int) []float32 { return r.hidden.Row(replaced[i]) })
	for i := range replaced {
		row := r.spare.Row(i)
		matrix.GELU(row)
		r.heads.maskedNorm.Normalize(row, r.Config.Epsilon)
		matrix.Add(row, r.vectors.Row(i))
	}
	r.project(&r.vectors, r.heads.insert, len(inserted), r.HeadWidth, func(i int) []float32 { return r.hidden.Row(inserted[i]) })
	r.project(&r.scores, r.heads.words, len(replaced)+len(inserted), width, func(i int) []float32 {
		if i < len(replaced) {
			return r.spare.Row(i)
		}
		return r.vectors.Row(i - len(replaced))
	})
}

func (r *reader) replacements(scores []float32, word string) []Choice {
	matrix.Add(scores, r.heads.replaceBias)
	// A word cannot replace itself.
	if own, listed := r.wordPlaces[word]; listed {
		scores[own] = matrix.Impossible
	} else if own, listed := r.wordPlaces[strings.ToLower(word)]; listed {
		scores[own] = matrix.Impossible
	}
	return likeliest(scores, matrix.Exponentiate(scores), maxWords)
}

// likeliest returns the greatest weights, as shares of their total.
func likeliest(weights []float32, total float32, most int) (choices []Choice) {
	floor, whole := minShare*total, len(weights)/matrix.Lanes*matrix.Lanes
	for i := range matrix.Above(weights[:whole], floor) {
		choices = append(choices, Choice{int32(i), weights[i] / total})
	}
	for i := whole; i < len(weights); i++ {
		if weights[i] > floor {
			choices = append(choices, Choice{int32(i), weights[i] / total})
		}
	}
	slices.SortStableFunc(choices, func(a, b Choice) int { return cmp.Compare(b.Probability, a.Probability) })
	return choices[:min(len(choices), most)]
}
